import * as path from 'node:path';
import { groupBy } from '../../util/collections';
import { compareText } from '../../util/words';
import type { CandidateFix } from './edit-set';
import type { ProgramVerifier, VerificationResult } from './program-verifier';
import { FixSelection } from './selection';
import type { FixTrial, FormatFile } from './trial';

/** A patch ends at the next folder once it has this many files, and at the next file at the most. */
const [ENOUGH_FILES, MAX_FILES] = [25, 35];

/** The kinds of safe fix, from the quickest to review to the slowest. Unsafe fixes follow by code. */
const SAFE_KINDS = ['override', 'brackets', 'nullish', 'types', 'other'] as const;
export type PatchKind = (typeof SAFE_KINDS)[number] | 'unsafe' | 'dependent';

/** One step from the original files towards the files with every fix. */
export interface Patch {
  readonly kind: PatchKind;
  /** The fixes that this step adds. */
  readonly fixes: readonly CandidateFix[];
  /** The formatted texts after this step and all before it. */
  readonly trial: FixTrial;
  /** The results for these texts, in the order of the programs. */
  readonly results: readonly VerificationResult[];
}

/**
 * Divides verified fixes into steps, by kind and then by folder. The programs are checked after
 * each step. A fix that causes a finding without the fixes of a later step moves to a last step.
 */
export async function divideIntoPatches(
  all: FixTrial,
  verifiers: readonly ProgramVerifier[],
  format: FormatFile | undefined,
  onStep: (step: string) => void,
): Promise<Patch[]> {
  const groups = [
    ...groupFixes(all.candidates),
    { kind: 'dependent', fixes: all.candidates } as const,
  ];
  const patches: Patch[] = [];
  for (const [index, { kind, fixes }] of groups.entries()) {
    onStep(`checking patch ${Math.min(index + 1, groups.length - 1)} of ${groups.length - 1}`);
    const earlier = patches.at(-1)?.trial.candidates ?? [];
    const [isEarlier, isWanted] = [new Set(earlier), new Set([...earlier, ...fixes])];
    // The order is kept, because a later fix may have been merged with the edits of an earlier one.
    const selection = new FixSelection(
      all.withFixes(all.candidates.filter((fix) => isWanted.has(fix))),
    );
    const listAdded = (): CandidateFix[] =>
      selection.trial.candidates.filter((fix) => !isEarlier.has(fix));
    while (listAdded().length > 0) {
      const trial = await selection.trial.format(format);
      const results: VerificationResult[] = [];
      for (const verifier of verifiers) {
        const result = await verifier.verify(trial, {});
        results.push(result);
        await selection.revertFailingFixes(verifier, result, earlier);
      }
      if (results.every(({ hasFailed }) => !hasFailed)) {
        patches.push({ kind, fixes: listAdded(), trial, results });
        break;
      }
    }
  }
  return patches;
}

function getKind({ finding, isSafe, retypes }: CandidateFix): PatchKind {
  if (!isSafe) {
    return 'unsafe';
  }
  if (retypes) {
    return retypes.every(({ kind }) => kind) ? 'nullish' : 'types';
  }
  return /^TS411[4-6]$/.test(finding.code)
    ? 'override'
    : finding.code === 'TS4111'
      ? 'brackets'
      : 'other';
}

function groupFixes(candidates: readonly CandidateFix[]): Pick<Patch, 'kind' | 'fixes'>[] {
  const getOrder = (fix: CandidateFix): string =>
    fix.isSafe ? String(SAFE_KINDS.findIndex((kind) => kind === getKind(fix))) : fix.finding.code;
  return [...groupBy(candidates, getOrder)]
    .sort(([a], [b]) => compareText(a, b))
    .flatMap(([, fixes]) => divideByFolder(fixes))
    .map((fixes) => ({ kind: getKind(fixes[0] as CandidateFix), fixes }));
}

function divideByFolder(fixes: readonly CandidateFix[]): CandidateFix[][] {
  const byFile = [...groupBy(fixes, ({ finding }) => finding.file)].sort(
    ([a], [b]) => compareText(path.posix.dirname(a), path.posix.dirname(b)) || compareText(a, b),
  );
  const groups: CandidateFix[][] = [];
  let [edited, lastFolder] = [new Set<string>(), ''];
  for (const [file, fileFixes] of byFile) {
    const folder = path.posix.dirname(file);
    if (groups.length === 0 || edited.size >= (folder === lastFolder ? MAX_FILES : ENOUGH_FILES)) {
      groups.push([]);
      edited = new Set();
    }
    groups.at(-1)?.push(...fileFixes);
    fileFixes.flatMap(({ edits }) => edits).forEach((edit) => edited.add(edit.file));
    lastFolder = folder;
  }
  return groups;
}
