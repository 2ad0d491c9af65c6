import type { Location } from '../model/finding';
import { resolvePath } from '../util/files/paths';
import { readText } from '../util/files/text';
import { type Paint, toPrintable } from './terminal';

const MAX_WIDTH = 120;
/** How many characters to keep before the flagged span when a long line is cut. */
const CONTEXT_BEFORE_SPAN = 40;

/** Returns one line of a workspace file. Line numbers start at 1. */
export type SourceLineReader = (file: string, line: number) => string | undefined;

export function createSourceLineReader(workspaceRoot: string): SourceLineReader {
  const files = new Map<string, string[]>();
  return (file, line) => {
    let lines = files.get(file);
    if (!lines) {
      // Split at the line breaks that TypeScript recognizes, since findings use its line numbers.
      lines = readText(resolvePath(workspaceRoot, file))?.split(/\r\n|[\n\r\u2028\u2029]/) ?? [];
      files.set(file, lines);
    }
    return lines[line - 1];
  };
}

/** Formats a location and its first line with the span underlined, as Angular's builder does. */
export function formatCodeFrame(
  location: Location,
  readLine: SourceLineReader,
  paint: Paint,
): string[] {
  const heading = `    ${toPrintable(location.file)}:${location.line}:${location.column}:`;
  const source = readLine(location.file, location.line);
  if (source === undefined) {
    return [heading];
  }
  const start = location.column - 1;
  const end = location.endLine === location.line ? location.endColumn - 1 : source.length;
  const from = source.length > MAX_WIDTH ? Math.max(0, start - CONTEXT_BEFORE_SPAN) : 0;
  const to = from + MAX_WIDTH;
  const toDisplayText = (text: string): string => toPrintable(text).replaceAll('\t', '  ');
  const before = (from > 0 ? '…' : '') + toDisplayText(source.slice(from, start));
  const flagged = toDisplayText(source.slice(start, Math.min(end, to)));
  const after =
    toDisplayText(source.slice(Math.min(end, to), to)) + (source.length > to ? '…' : '');
  const number = String(location.line);
  const underline = paint('green', flagged ? '~'.repeat(flagged.length) : '^');
  return [
    heading,
    `      ${number} │ ${before}${paint('green', flagged)}${after}`,
    `      ${' '.repeat(number.length)} ╵ ${' '.repeat(before.length)}${underline}`,
  ];
}
