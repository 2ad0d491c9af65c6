import { inspect } from 'node:util';

/** Where messages go. `info` is standard output; the others are standard error. */
export interface Logger {
  info(message: string): void;
  warn(message: string): void;
  error(message: string): void;
}

export type Style = 'bold' | 'dim' | 'red' | 'green' | 'yellow';
export type Paint = (style: Style, text: string) => string;

export const plain: Paint = (_style, text) => text;

/** Colours text for a terminal that shows colour. `NO_COLOR` and `FORCE_COLOR` have the last word. */
export function paintFor(stream: { isTTY?: boolean }, env: NodeJS.ProcessEnv): Paint {
  const forced = env['FORCE_COLOR'];
  const isCapable = stream.isTTY === true && env['TERM'] !== 'dumb';
  const isWanted = forced === undefined ? isCapable : !['0', 'false'].includes(forced);
  if (env['NO_COLOR'] || !isWanted) {
    return plain;
  }
  // `styleText` needs Node.js 20.
  return (style, text) => {
    const [on = 0, off = 0] = inspect.colors[style] ?? [];
    return `\x1b[${on}m${text}\x1b[${off}m`;
  };
}

/** Keeps users' text from moving the cursor, changing colours or reordering what follows. */
export function printable(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, '\uFFFD');
}
