import type * as ts from 'typescript';

/** A span of a source file or template. */
export interface FileSpan {
  readonly file: ts.SourceFile;
  readonly start: number;
  readonly end: number;
}

export function spanOf({
  file,
  start = 0,
  length = 0,
}: Pick<ts.Diagnostic, 'file' | 'start' | 'length'>): FileSpan | undefined {
  return file && { file, start, end: start + length };
}

/** The index of the last item that starts at or before `offset`, or -1. */
export function lastStartingBy<T>(
  items: readonly T[],
  offset: number,
  startOf: (item: T) => number,
): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (startOf(items[middle] as T) <= offset) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low - 1;
}

/**
 * A computed template has no file. A span of it is shown at the template's text where that stands
 * in the component's file, and else at the `template` expression.
 */
export function spanInComponent({ file, start, end }: FileSpan, expression: FileSpan): FileSpan {
  const offset = expression.file.text.indexOf(file.text);
  return offset < 0
    ? expression
    : { file: expression.file, start: offset + start, end: offset + end };
}
