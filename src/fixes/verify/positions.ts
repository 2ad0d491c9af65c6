import type { Location } from '../../model/finding';
import type { TextOf } from './edit-set';

/** Converts the lines and columns of findings to offsets, for one version of the files' texts. */
export class Positions {
  private readonly lineStarts = new Map<string, number[]>();

  constructor(readonly textOf: TextOf) {}

  startOf({ file, line, column }: Location): number {
    return this.lineStart(file, line) + column - 1;
  }

  endOf({ file, endLine, endColumn }: Location): number {
    return this.lineStart(file, endLine) + endColumn - 1;
  }

  /** Returns the text of the lines from `from` to `to`, both included. */
  lines(file: string, from: number, to: number): string {
    return this.textOf(file).slice(
      this.lineStart(file, Math.max(1, from)),
      this.lineStart(file, to + 1),
    );
  }

  private lineStart(file: string, line: number): number {
    let starts = this.lineStarts.get(file);
    if (!starts) {
      starts = [
        0,
        ...[...this.textOf(file).matchAll(/\r\n|[\n\r\u2028\u2029]/g)].map(
          (match) => match.index + match[0].length,
        ),
      ];
      this.lineStarts.set(file, starts);
    }
    return starts[line - 1] ?? this.textOf(file).length;
  }
}
