import type { FileEdit, Finding, TypeChange } from '../../model/finding';
import { groupBy, uniqueBy } from '../../util/collections';
import { spliceAll } from '../../util/files/splice';
import { compareText } from '../../util/words';

export interface CandidateEdit extends FileEdit {
  /** The keys of the earlier edits that were merged into this edit, and that it replaces. */
  readonly replaces?: readonly string[];
}

/** A proposed fix that is yet to be verified: a finding, and the edits that should clear it. */
export interface CandidateFix {
  readonly finding: Finding;
  readonly edits: readonly CandidateEdit[];
  /** Whether the edits claim to change only types, and so to leave the JavaScript as it is. */
  readonly isSafe: boolean;
  /** The type changes that the edits make. New findings are traced back to these. */
  readonly retypes?: readonly TypeChange[] | undefined;
}

/** Returns the text of a file, given its path relative to the workspace. */
export type GetFileText = (file: string) => string;

export const getEditKey = ({ file, start, end, text }: FileEdit): string =>
  `${file}:${start}:${end}:${text}`;

const isUnionMember = ({ text }: FileEdit): boolean => /^ \| (null|undefined)$/.test(text);
/** Whether an edit inserts an item such as `NgIf, `, or text that starts on a new line. */
const isListItem = ({ text }: FileEdit): boolean => /^(\w+,\s+|\r?\n[^]*)$/.test(text);

/**
 * Whether two edits cannot both be applied. Two new items of a list or a union can be inserted at
 * the same offset, but other insertions, such as two `imports:` properties, cannot.
 */
function editsConflict(a: FileEdit, b: FileEdit): boolean {
  if (a.start !== a.end || b.start !== b.end) {
    return a.start < b.end && b.start < a.end && getEditKey(a) !== getEditKey(b);
  }
  return (
    a.start === b.start &&
    a.text !== b.text &&
    ![isListItem, isUnionMember].some((test) => test(a) && test(b))
  );
}

/**
 * Maps an offset in an edited text back to the text before some sorted edits. An offset inside an
 * edit maps to the start of that edit.
 */
export function toOffsetBeforeEdits(edits: readonly FileEdit[], offset: number): number {
  let growth = 0;
  for (const { start, end, text } of edits) {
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
 * A set of fixes that can be applied together. If several fixes make the same edit, as they do in a
 * template that two components share, the edit is made once.
 */
export class EditSet {
  /** The fixes in the set. A fix that conflicts with an earlier fix waits for the next pass. */
  readonly candidates: readonly CandidateFix[];
  /** The edits of each file, without duplicates and sorted by position. */
  readonly byFile = new Map<string, CandidateEdit[]>();

  constructor(proposedFixes: readonly CandidateFix[]) {
    const appliedKeys = new Set<string>();
    this.candidates = proposedFixes.filter((candidate) => {
      const edits = uniqueBy(candidate.edits, getEditKey).filter(
        (edit) => !appliedKeys.has(getEditKey(edit)),
      );
      const replaced = new Set(edits.flatMap(({ replaces = [] }) => replaces));
      const listKeptEdits = (file: string): CandidateEdit[] =>
        (this.byFile.get(file) ?? []).filter(
          (edit) => replaced.size === 0 || !replaced.has(getEditKey(edit)),
        );
      if (
        edits.some((edit) => listKeptEdits(edit.file).some((other) => editsConflict(edit, other)))
      ) {
        return false;
      }
      groupBy(edits, ({ file }) => file).forEach((fileEdits, file) =>
        this.byFile.set(file, [...listKeptEdits(file), ...fileEdits]),
      );
      edits.forEach((edit) => appliedKeys.add(getEditKey(edit)));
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

  /** Returns the new text of each file that changes. */
  apply(getText: GetFileText): Map<string, string> {
    return new Map(
      [...this.byFile].map(([file, edits]) => [file, spliceAll(getText(file), edits)]),
    );
  }

  /** Maps an offset in the edited text of a file back to the original text. */
  toOriginalOffset(file: string, offset: number): number {
    return toOffsetBeforeEdits(this.byFile.get(file) ?? [], offset);
  }

  /**
   * Converts edits to a file's edited text into edits to its original text. A new edit that touches
   * an edit of this set is merged with it. For example, if this set inserts `: User` and a new edit
   * appends ` | null`, the result is one edit that inserts `: User | null`.
   */
  rebase(file: string, edits: readonly FileEdit[], newText: string): CandidateEdit[] {
    let growth = 0;
    const ranges = [
      ...(this.byFile.get(file) ?? []).map((old) => {
        const start = old.start + growth;
        growth += old.text.length - (old.end - old.start);
        return { start, end: old.end + growth, old: [old], fresh: [] };
      }),
      ...edits.map((edit) => ({ ...edit, old: [], fresh: [edit] })),
    ].sort((a, b) => a.start - b.start);
    // Group the ranges that touch or overlap. Their offsets are in the edited text.
    const runs: { start: number; end: number; old: CandidateEdit[]; fresh: FileEdit[] }[] = [];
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
    return runs.flatMap(({ start, end, old, fresh }): CandidateEdit[] => {
      const growthBefore = growth;
      old.forEach((edit) => (growth += edit.text.length - (edit.end - edit.start)));
      const text = spliceAll(newText, fresh, start, end);
      const replaces = old.flatMap((edit) => [getEditKey(edit), ...(edit.replaces ?? [])]);
      return fresh.length > 0
        ? [{ file, start: start - growthBefore, end: end - growth, text, replaces }]
        : [];
    });
  }
}
