import {
  type Baseline,
  EMPTY_BASELINE,
  parseBaseline,
  readBaseline,
} from '../baseline/baseline-file';
import { compareWithBaseline } from '../baseline/compare';
import { PRUNE_POLICY, reviseBaseline, type Revision, UPDATE_POLICY } from '../baseline/revise';
import type { Finding } from '../model/finding';
import type { CheckResult } from '../model/result';
import type { Verdict } from '../model/verdict';
import { formatAdded } from '../reporters/text';
import { getRelativePath } from '../util/files/paths';
import { TrackedFiles } from '../util/files/tracked-files';
import { writeIfChanged } from '../util/files/write-atomically';
import { assertSizeWithinLimit } from '../util/limits';
import { UserError } from '../util/user-error';
import { formatCount } from '../util/words';
import { judge } from './judge';
import type { GateOptions } from './options';

/**
 * Reads the baseline named in the options, or returns `undefined` if none is named. A missing file
 * is an error, unless the baseline is being updated.
 */
export function loadBaseline(options: GateOptions): Baseline | undefined {
  const { baseline: file, workspaceRoot } = options;
  if (file === undefined) {
    return undefined;
  }
  const name = getRelativePath(workspaceRoot, file);
  assertSizeWithinLimit('baseline', name, new TrackedFiles().getSize(file));
  const baseline = readBaseline(workspaceRoot, file);
  if (!baseline && options.baselineAction !== 'update') {
    throw new UserError(
      name,
      'the baseline does not exist.',
      `Restore it from version control, or record one: ${options.checkCommand} --update-baseline`,
    );
  }
  return baseline ?? EMPTY_BASELINE;
}

/**
 * Updates or prunes the baseline if the options say so, then judges the result against it.
 *
 * @param onAdded Receives each finding that an update adds to the baseline.
 */
export function judgeAndRevise(
  result: CheckResult,
  options: GateOptions,
  onAdded?: (finding: Finding) => void,
): Verdict {
  const baseline = loadBaseline(options);
  const { baseline: file, baselineAction, workspaceRoot } = options;
  if (!baseline || !file || !baselineAction) {
    return judge(result, options, baseline);
  }
  const name = getRelativePath(workspaceRoot, file);
  if (result.incomplete.length > 0) {
    return addNotes(judge(result, options, baseline), [`${name} was left as it is.`]);
  }
  const comparison = compareWithBaseline(result, baseline, options.request);
  const policy =
    baselineAction === 'prune'
      ? PRUNE_POLICY
      : options.accepts
        ? { ...PRUNE_POLICY, accepts: options.accepts }
        : UPDATE_POLICY;
  const { text, ...revision } = reviseBaseline(baseline, comparison, result.coverage, policy);
  const isChanged =
    text !== undefined && writeIfChanged(file, { text, encoding: baseline.encoding });
  const verdict = judge(result, options, text === undefined ? baseline : parseBaseline(text, name));
  const revisionNotes = isChanged ? describeRevision(revision, name) : [`${name} is up to date.`];
  revision.added.forEach((finding) => onAdded?.(finding));
  return addNotes(verdict, revisionNotes);
}

export function addNotes(verdict: Verdict, notes: readonly string[]): Verdict {
  return { ...verdict, notes: [...verdict.notes, ...notes] };
}

/** Returns the lines that tell the user what an update or a prune changed in the baseline. */
function describeRevision(
  { added, droppedCount, hiddenCount }: Omit<Revision, 'text'>,
  name: string,
): string[] {
  const changes = [
    ...(added.length > 0 ? [`added ${formatCount(added.length, 'finding')}`] : []),
    ...(droppedCount > 0 ? [`dropped ${formatCount(droppedCount, 'fixed finding')}`] : []),
    ...(hiddenCount ? [`dropped ${formatCount(hiddenCount, 'hidden finding')}`] : []),
  ];
  return [
    ...formatAdded(added),
    `Wrote ${name}${changes.length > 0 ? `: ${changes.join(', ')}` : ''}.`,
  ];
}
