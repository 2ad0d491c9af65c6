import type { FileEdit, Finding } from '../../model/finding';
import { groupBy, uniqueBy } from '../../util/collections';
import { spliceAll } from '../../util/files/splice';

/** A finding and the edits that are to fix it. */
export interface Candidate {
  readonly finding: Finding;
  readonly edits: readonly FileEdit[];
  /** Whether they claim to change types only. */
  readonly isSafe: boolean;
}

/** Gives the text of a file, by its path in the workspace. */
export type TextOf = (file: string) => string;

const keyOf = ({ start, end, text }: FileEdit): string => `${start}:${end}:${text}`;

/** Two new items of a list can go in at one place. Two `imports:` properties cannot. */
function collide(a: FileEdit, b: FileEdit): boolean {
  const areInsertions = a.start === a.end && b.start === b.end;
  const isListItem = ({ text }: FileEdit): boolean => /^(\w+,\s+|\r?\n[^]*)$/.test(text);
  return (
    keyOf(a) !== keyOf(b) &&
    (areInsertions
      ? a.start === b.start && !(isListItem(a) && isListItem(b))
      : a.start < b.end && b.start < a.end)
  );
}

/** Fixes that fit together. An edit that several make, as in a shared template, is made once. */
export class EditSet {
  /** Without those that overlap an earlier one, which wait for the next pass. */
  readonly candidates: readonly Candidate[];
  private readonly byFile = new Map<string, FileEdit[]>();

  constructor(wanted: readonly Candidate[]) {
    this.candidates = wanted.filter(({ edits }) => {
      if (edits.some((edit) => this.byFile.get(edit.file)?.some((other) => collide(edit, other)))) {
        return false;
      }
      groupBy(edits, ({ file }) => file).forEach((own, file) =>
        this.byFile.set(file, [...(this.byFile.get(file) ?? []), ...own]),
      );
      return true;
    });
    this.byFile.forEach((edits, file) =>
      this.byFile.set(
        file,
        uniqueBy(edits, keyOf).sort((a, b) => a.start - b.start || a.end - b.end),
      ),
    );
  }

  /** The new text of each file that changes. */
  apply(textOf: TextOf): Map<string, string> {
    return new Map([...this.byFile].map(([file, edits]) => [file, spliceAll(textOf(file), edits)]));
  }

  /** Where an offset of the new text was in the old. One inside an edit is at its start. */
  offsetBefore(file: string, offset: number): number {
    let growth = 0;
    for (const { start, end, text } of this.byFile.get(file) ?? []) {
      if (offset - growth < start) {
        break;
      }
      if (offset - growth < start + text.length) {
        return start;
      }
      growth += text.length - (end - start);
    }
    return offset - growth;
  }
}
