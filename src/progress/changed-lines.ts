const LINE_FEED = 10;
const BLOCK_SIZES = [32_768, 2_048, 128];

/**
 * Finds the lines that differ between two texts, with how many more of each the second text has.
 * It is right for any two texts, and fast for sorted ones: it skips equal blocks without decoding them.
 */
export function findChangedLines(before: Buffer, after: Buffer): Map<string, number> {
  const counts = new Map<string, number>();
  const count = (line: string, change: number): void => {
    const sum = (counts.get(line) ?? 0) + change;
    if (sum === 0 || line === '') {
      counts.delete(line);
    } else {
      counts.set(line, sum);
    }
  };
  let [i, j] = [0, 0];
  while (i < before.length || j < after.length) {
    const equal = measureEqualLines(before, i, after, j);
    [i, j] = [i + equal, j + equal];
    const [oldEnd, newEnd] = [findLineEnd(before, i), findLineEnd(after, j)];
    const oldLine = i < before.length ? before.toString('utf8', i, oldEnd).trimEnd() : undefined;
    const newLine = j < after.length ? after.toString('utf8', j, newEnd).trimEnd() : undefined;
    if (oldLine !== undefined && (newLine === undefined || oldLine <= newLine)) {
      count(oldLine, -1);
      i = oldEnd;
    }
    if (newLine !== undefined && (oldLine === undefined || newLine <= oldLine)) {
      count(newLine, 1);
      j = newEnd;
    }
  }
  return counts;
}

function findLineEnd(text: Buffer, start: number): number {
  return text.indexOf(LINE_FEED, start) + 1 || text.length;
}

/** Returns the length of some whole lines that are equal in both texts, from two line starts. */
function measureEqualLines(a: Buffer, i: number, b: Buffer, j: number): number {
  const limit = Math.min(a.length - i, b.length - j);
  let length = 0;
  for (const size of BLOCK_SIZES) {
    while (
      length + size <= limit &&
      a.compare(b, j + length, j + length + size, i + length, i + length + size) === 0
    ) {
      length += size;
    }
  }
  return length === 0 ? 0 : Math.max(0, a.lastIndexOf(LINE_FEED, i + length - 1) + 1 - i);
}
