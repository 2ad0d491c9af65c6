import type { Location } from '../model/finding';

const UNDERLINE = /^\s*~[~\s]*$/;

/** A case's text without the lines of `~` that mark what is expected. */
export function withoutUnderlines(text: string): string {
  return text
    .split('\n')
    .filter((line) => !UNDERLINE.test(line))
    .join('\n');
}

/** A text with a line of `~` under the first line of each finding. */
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
