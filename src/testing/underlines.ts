import type { Location } from '../model/finding';

const UNDERLINE = /^\s*~[~\s]*$/;

/** Returns a case's text without the lines of `~` that mark the expected findings. */
export function withoutUnderlines(text: string): string {
  return text
    .split('\n')
    .filter((line) => !UNDERLINE.test(line))
    .join('\n');
}

/** Returns the text with a line of `~` added under the first line of each finding. */
export function underlined(text: string, findings: readonly Location[]): string {
  return text
    .split('\n')
    .flatMap((line, index) => {
      const own = findings.filter((finding) => finding.line === index + 1);
      const marks = own.map(
        ({ column, endLine, endColumn }) =>
          ' '.repeat(column - 1) +
          '~'.repeat(Math.max(1, (endLine > index + 1 ? line.length + 1 : endColumn) - column)),
      );
      return [line, ...marks];
    })
    .join('\n');
}
