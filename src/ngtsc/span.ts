import type * as ts from 'typescript';

/** A span of a source file or template. */
export interface FileSpan {
  readonly file: ts.SourceFile;
  readonly start: number;
  readonly end: number;
}

export function getDiagnosticSpan({
  file,
  start = 0,
  length = 0,
}: Pick<ts.Diagnostic, 'file' | 'start' | 'length'>): FileSpan | undefined {
  return file && { file, start, end: start + length };
}

/**
 * Returns the index of the last item that starts at or before `offset`, or -1. The items must be
 * sorted by their start.
 */
export function findLastIndexByStart<T>(
  items: readonly T[],
  offset: number,
  getStart: (item: T) => number,
): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (getStart(items[middle] as T) <= offset) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low - 1;
}

/**
 * Maps a span of a computed template, such as `template: TEMPLATE`, which has no file, into the
 * component's file. If that file contains the template's text, the span is placed there. Otherwise
 * the span of the `template` expression is returned.
 */
export function mapSpanToComponent({ file, start, end }: FileSpan, expression: FileSpan): FileSpan {
  const offset = expression.file.text.indexOf(file.text);
  return offset < 0
    ? expression
    : { file: expression.file, start: offset + start, end: offset + end };
}
