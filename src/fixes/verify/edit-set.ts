import type { FileEdit, Finding, Retyping } from '../../model/finding';
import { groupBy, uniqueBy } from '../../util/collections';
import { spliceAll } from '../../util/files/splice';
import { compareText } from '../../util/words';

export interface Edit extends FileEdit {
  /** The keys of earlier edits that it has taken in. */
  readonly replaces?: readonly string[];
}

/** A finding and the edits that are to fix it. */
export interface Candidate {
  readonly finding: Finding;
  readonly edits: readonly Edit[];
  /** Whether they claim to change types only. */
  readonly isSafe: boolean;
  readonly retypes?: readonly Retyping[] | undefined;
}

/** Gives the text of a file, by its path in the workspace. */
export type TextOf = (file: string) => string;

export const keyOfEdit = ({ file, start, end, text }: FileEdit): string =>
  `${file}:${start}:${end}:${text}`;

const isUnionMember = ({ text }: FileEdit): boolean => /^ \| (null|undefined)$/.test(text);
const isListItem = ({ text }: FileEdit): boolean => /^(\w+,\s+|\r?\n[^]*)$/.test(text);

/** Two new items of a list or a union can go in at one place. Two `imports:` properties cannot. */
function collide(a: FileEdit, b: FileEdit): boolean {
  if (a.start !== a.end || b.start !== b.end) {
    return a.start < b.end && b.start < a.end && keyOfEdit(a) !== keyOfEdit(b);
  }
  return (
    a.start === b.start &&
    a.text !== b.text &&
    ![isListItem, isUnionMember].some((is) => is(a) && is(b))
  );
}

/** Fixes that fit together. An edit that several make, as in a shared template, is made once. */
export class EditSet {
  /** Without those that overlap an earlier one, which wait for the next pass. */
  readonly candidates: readonly Candidate[];
  /** Each edit once, in the order in which they stand. */
  readonly byFile = new Map<string, Edit[]>();

  constructor(wanted: readonly Candidate[]) {
    const made = new Set<string>();
    this.candidates = wanted.filter((candidate) => {
      const edits = uniqueBy(candidate.edits, keyOfEdit).filter(
        (edit) => !made.has(keyOfEdit(edit)),
      );
      const replaced = new Set(edits.flatMap(({ replaces = [] }) => replaces));
      const kept = (file: string): Edit[] =>
        (this.byFile.get(file) ?? []).filter(
          (edit) => replaced.size === 0 || !replaced.has(keyOfEdit(edit)),
        );
      if (edits.some((edit) => kept(edit.file).some((other) => collide(edit, other)))) {
        return false;
      }
      groupBy(edits, ({ file }) => file).forEach((own, file) =>
        this.byFile.set(file, [...kept(file), ...own]),
      );
      edits.forEach((edit) => made.add(keyOfEdit(edit)));
      return true;
    });
    this.byFile.forEach((edits) =>
      edits.sort(
        (a, b) =>
          a.start - b.start ||
          a.end - b.end ||
          (isUnionMember(a) ? compareText(a.text, b.text) : 0),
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

  /**
   * Turns edits to the new text of a file into edits to the old. One that touches an edit of this
   * set takes that in.
   */
  rebase(file: string, edits: readonly FileEdit[], newText: string): Edit[] {
    let growth = 0;
    const ranges = [
      ...(this.byFile.get(file) ?? []).map((old) => {
        const start = old.start + growth;
        growth += old.text.length - (old.end - old.start);
        return { start, end: old.end + growth, old: [old], fresh: [] };
      }),
      ...edits.map((edit) => ({ ...edit, old: [], fresh: [edit] })),
    ].sort((a, b) => a.start - b.start);
    const runs: { start: number; end: number; old: Edit[]; fresh: FileEdit[] }[] = [];
    for (const { start, end, old, fresh } of ranges) {
      const last = runs.at(-1);
      if (last && start <= last.end) {
        last.end = Math.max(last.end, end);
        last.old.push(...old);
        last.fresh.push(...fresh);
      } else {
        runs.push({ start, end, old: [...old], fresh: [...fresh] });
      }
    }
    growth = 0;
    return runs.flatMap(({ start, end, old, fresh }): Edit[] => {
      const before = growth;
      old.forEach((edit) => (growth += edit.text.length - (edit.end - edit.start)));
      const text = spliceAll(newText, fresh, start, end);
      const replaces = old.flatMap((edit) => [keyOfEdit(edit), ...(edit.replaces ?? [])]);
      return fresh.length > 0
        ? [{ file, start: start - before, end: end - growth, text, replaces }]
        : [];
    });
  }
}
