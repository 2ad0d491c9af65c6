import { diffChars } from 'diff';
import type { FileEdit, Finding } from '../../model/finding';
import { groupBy, memoize } from '../../util/collections';
import { type CandidateFix, EditSet, getEditKey, toOffsetBeforeEdits } from './edit-set';
import { FilePositions } from './positions';

/** Returns the edited text of a file as the workspace's formatter prints it. */
export type FormatFile = (file: string, text: string) => Promise<string>;

/**
 * A "trial" is one set of fixes, applied in memory to the original files so that the compiler can
 * check the result. A trial never changes. To revert fix B from a trial of A, B and C, the search
 * creates a new trial of A and C.
 */
export class FixTrial {
  /** The edited text of each file that the fixes change. */
  readonly texts: ReadonlyMap<string, string>;
  readonly positions: FilePositions;
  private readonly unformattedTexts: ReadonlyMap<string, string>;

  /** @param formattedTexts The texts after the edits and the formatter, if that has run. */
  constructor(
    readonly edits: EditSet,
    readonly originalPositions: FilePositions,
    formattedTexts?: ReadonlyMap<string, string>,
  ) {
    this.unformattedTexts = edits.apply(originalPositions.getText);
    this.texts = formattedTexts ?? this.unformattedTexts;
    this.positions = new FilePositions(
      (file) => this.texts.get(file) ?? originalPositions.getText(file),
    );
  }

  get candidates(): readonly CandidateFix[] {
    return this.edits.candidates;
  }

  /** Returns a trial of other fixes to the same original files. */
  withFixes(candidates: readonly CandidateFix[]): FixTrial {
    return new FixTrial(new EditSet(candidates), this.originalPositions);
  }

  /** Returns a trial of the same fixes whose texts are formatted. It cannot `rebase` a fix. */
  async format(formatFile: FormatFile | undefined): Promise<FixTrial> {
    const texts = new Map<string, string>();
    for (const [file, text] of this.texts) {
      texts.set(file, formatFile ? await formatFile(file, text) : text);
    }
    return new FixTrial(this.edits, this.originalPositions, texts);
  }

  /** Maps an offset in this trial's text of a file back to the original text. */
  toOriginalOffset(file: string, offset: number): number {
    return this.edits.toOriginalOffset(
      file,
      toOffsetBeforeEdits(this.listFormattingEdits(file), offset),
    );
  }

  /** Converts a fix that was proposed for this trial's texts into a fix for the original texts. */
  rebase(candidate: CandidateFix, originalFinding: Finding): CandidateFix {
    const { edits, positions } = this;
    const rebased = [...groupBy(candidate.edits, ({ file }) => file)].flatMap(
      ([file, fileEdits]) =>
        this.texts.has(file) ? edits.rebase(file, fileEdits, positions.getText(file)) : fileEdits,
    );
    const replaced = new Set(rebased.flatMap((edit) => edit.replaces ?? []));
    // If the fix was merged with earlier fixes, it is safe only if they are, and it is reverted
    // together with their changes.
    const mergedFixes = edits.candidates.filter(
      (other) => replaced.size > 0 && other.edits.some((edit) => replaced.has(getEditKey(edit))),
    );
    const retypes = candidate.retypes?.map((item) => ({
      ...item,
      offset: edits.toOriginalOffset(item.file, item.offset),
      declaredAt: edits.toOriginalOffset(item.file, item.declaredAt),
    }));
    const isSameDeclaration = ({
      file,
      declaredAt,
    }: {
      file: string;
      declaredAt: number;
    }): boolean =>
      retypes?.some((item) => item.file === file && item.declaredAt === declaredAt) === true;
    return {
      finding: originalFinding,
      edits: rebased,
      isSafe: candidate.isSafe && mergedFixes.every(({ isSafe }) => isSafe),
      retypes: retypes && [
        ...retypes,
        ...mergedFixes.flatMap((other) => other.retypes ?? []).filter(isSameDeclaration),
      ],
    };
  }

  /** Returns the line in the original file of a finding in this trial's texts. */
  getOriginalLine(finding: Finding): number {
    const offset = this.toOriginalOffset(finding.file, this.positions.getStartOffset(finding));
    return this.originalPositions.getText(finding.file).slice(0, offset).split('\n').length;
  }

  /** Returns a key that identifies a finding across trials: its file, code and original offset. */
  getLocationKey(finding: Finding): string {
    const offset = this.toOriginalOffset(finding.file, this.positions.getStartOffset(finding));
    return `${finding.file}\t${finding.code}\t${offset}`;
  }

  private readonly listFormattingEdits = memoize((file: string): FileEdit[] => {
    const [before = '', after = ''] = [this.unformattedTexts.get(file), this.texts.get(file)];
    let start = 0;
    return (before === after ? [] : diffChars(before, after)).flatMap(
      ({ value, added, removed }) => {
        const edit = {
          file,
          start,
          end: start + (added ? 0 : value.length),
          text: added ? value : '',
        };
        start = edit.end;
        return added || removed ? edit : [];
      },
    );
  });
}
