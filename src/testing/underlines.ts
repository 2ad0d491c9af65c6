import type { Location } from '../model/finding';

const UNDERLINE = /^\s*~[~\s]*$/;

/** Returns a case's text without the lines of `~` that mark the expected findings. */
export function removeUnderlines(text: string): string {
  return text
    .split('\n')
    .filter((line) => !UNDERLINE.test(line))
    .join('\n');
}

/** Returns the text with a line of `~` added under the first line of each finding. */
export function addUnderlines(text: string, findings: readonly Location[]): string {
  return text
    .split('\n')
    .flatMap((line, index) => {
      const lineFindings = findings.filter((finding) => finding.line === index + 1);
      const marks = lineFindings.map(
        ({ column, endLine, endColumn }) =>
          ' '.repeat(column - 1) +
          '~'.repeat(Math.max(1, (endLine > index + 1 ? line.length + 1 : endColumn) - column)),
      );
      return [line, ...marks];
    })
    .join('\n');
}
