import { distance } from 'fastest-levenshtein';

/** Formats a number with its noun: `1 error`, `1,204 errors`. */
export function formatCount(amount: number, singular: string, plural = `${singular}s`): string {
  return `${amount.toLocaleString('en-US')} ${amount === 1 ? singular : plural}`;
}

/** Formats names as `"a", "b"`, or returns `none` for an empty list. */
export function formatQuotedList(names: Iterable<string>): string {
  return [...names].map((name) => `"${name}"`).join(', ') || 'none';
}

/** Orders by code unit, so that sorted output is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Lays rows out in aligned columns. Numbers are aligned to the right. */
export function formatTable(
  rows: readonly (readonly (string | number)[])[],
  indent = '  ',
): string[] {
  const formatCell = (cell: string | number): string => cell.toLocaleString('en-US');
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, formatCell(cell).length)));
  }
  return rows.map((row) => {
    const cells = row.map((cell, i) =>
      typeof cell === 'number'
        ? formatCell(cell).padStart(widths[i] ?? 0)
        : cell.padEnd(widths[i] ?? 0),
    );
    return (indent + cells.join('  ')).trimEnd();
  });
}

/** Quotes one argument, if necessary, for a command that the user may paste into a shell. */
export function quoteShellArgument(word: string, platform: string = process.platform): string {
  if (/^[\w+=:./-][\w@+=:./-]*$/.test(word)) {
    return word;
  }
  // cmd.exe has no single quotes, and PowerShell expands `$` between double ones.
  return platform !== 'win32'
    ? `'${word.replaceAll("'", `'\\''`)}'`
    : /[$`]/.test(word)
      ? `'${word.replaceAll("'", "''")}'`
      : `"${word.replaceAll('"', '""')}"`;
}

/** Finds the candidate that `word` is most likely a misspelling of. */
export function findNearestWord(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let limit = Math.min(3, Math.ceil(word.length / 3)) + 1;
  for (const candidate of candidates) {
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < limit) {
      [best, limit] = [candidate, edits];
    }
  }
  return best;
}

/** Returns a hint such as ` Did you mean 'label'?`, or `''` if no candidate is close. */
export function formatDidYouMean(word: string, candidates: Iterable<string>): string {
  const nearest = findNearestWord(word, candidates);
  return nearest === undefined ? '' : ` Did you mean '${nearest}'?`;
}
