/** An edit that replaces a range of a text. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Applies splices, which must not overlap, and returns the text from `start` to `end`. */
export function spliceAll(
  text: string,
  splices: readonly Splice[],
  start = 0,
  end = text.length,
): string {
  let result = '';
  let offset = start;
  for (const splice of [...splices].sort((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(offset, splice.start) + splice.text;
    offset = splice.end;
  }
  return result + text.slice(offset, end);
}

export function insertAt(offset: number, text: string): Splice {
  return { start: offset, end: offset, text };
}
