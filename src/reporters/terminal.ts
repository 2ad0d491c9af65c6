import { inspect } from 'node:util';

/**
 * The destination of messages. `info` is standard output; `warn` and `error` are standard error.
 */
export interface Logger {
  info(message: string): void;
  warn(message: string): void;
  error(message: string): void;
}

export type Style = 'bold' | 'dim' | 'red' | 'green' | 'yellow';
/** Applies a style to a text, or returns the text unchanged if colour is off. */
export type Paint = (style: Style, text: string) => string;

export const paintWithoutColor: Paint = (_style, text) => text;

/**
 * Creates a `Paint` that colours text if the stream is a terminal that supports colour. `NO_COLOR`
 * and `FORCE_COLOR` override that detection.
 */
export function createPaint(stream: { isTTY?: boolean }, env: NodeJS.ProcessEnv): Paint {
  const forced = env['FORCE_COLOR'];
  const isCapable = stream.isTTY === true && env['TERM'] !== 'dumb';
  const isWanted = forced === undefined ? isCapable : !['0', 'false'].includes(forced);
  if (env['NO_COLOR'] || !isWanted) {
    return paintWithoutColor;
  }
  // Write the escape codes by hand, because `util.styleText` needs Node.js 20.
  return (style, text) => {
    const [on = 0, off = 0] = inspect.colors[style] ?? [];
    return `\x1b[${on}m${text}\x1b[${off}m`;
  };
}

/**
 * Replaces control and bidirectional formatting characters, so that text from the user's project
 * cannot move the cursor, change colours or reorder the text after it.
 */
export function toPrintable(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, '\uFFFD');
}

/** Returns a printable text without line breaks. */
export function toOneLine(text: string): string {
  return toPrintable(text.replace(/[\r\n\u2028\u2029]\s*/g, ' '));
}
