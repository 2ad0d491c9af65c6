import type { Location } from '../../model/finding';
import type { GetFileText } from './edit-set';

/** Converts the lines and columns of findings to offsets, for one version of the files' texts. */
export class FilePositions {
  private readonly lineStarts = new Map<string, number[]>();

  constructor(readonly getText: GetFileText) {}

  getStartOffset({ file, line, column }: Location): number {
    return this.getLineStart(file, line) + column - 1;
  }

  getEndOffset({ file, endLine, endColumn }: Location): number {
    return this.getLineStart(file, endLine) + endColumn - 1;
  }

  /** Returns the text of the lines from `from` to `to`, both included. */
  getLinesText(file: string, from: number, to: number): string {
    return this.getText(file).slice(
      this.getLineStart(file, Math.max(1, from)),
      this.getLineStart(file, to + 1),
    );
  }

  private getLineStart(file: string, line: number): number {
    let starts = this.lineStarts.get(file);
    if (!starts) {
      starts = [
        0,
        ...[...this.getText(file).matchAll(/\r\n|[\n\r\u2028\u2029]/g)].map(
          (match) => match.index + match[0].length,
        ),
      ];
      this.lineStarts.set(file, starts);
    }
    return starts[line - 1] ?? this.getText(file).length;
  }
}
