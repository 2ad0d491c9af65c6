import { getCodeFamily, isCompilerCode } from '../../model/code-families';
import type { Assertion, Finding } from '../../model/finding';
import { extractWords } from '../../model/identity';
import type { CheckResult } from '../../model/result';
import { formatCount } from '../../util/words';
import type { CandidateFix } from '../verify/edit-set';
import { listFindingFiles } from '../verify/new-finding-tracer';
import type { VerifiedProgram } from '../verify/program-verifier';
import type { FixTrial } from '../verify/trial';
import { UNRESOLVED_NAME } from './asserter';

/** The limit on rounds. One expression can need a round for each assertion that is nested in it. */
const MAX_ROUNDS = 20;
/** The errors that a true fix clears, without an assumption: `override`, `a['b']`, a stale comment. */
const PLAIN_FIX_CODES = /^TS(411[1456]|2578)$/;
/** The code for a cast between types that have nothing in common. */
const IMPOSSIBLE_CAST = 'TS2352';

/** An assertion that is being tried. */
export interface AssertionCandidate extends CandidateFix {
  /** Absent for a true fix. */
  readonly form: Assertion['form'] | undefined;
  /** Identifies the error and this way to clear it. */
  readonly key: string;
}

export interface AssertionPlan {
  readonly program: VerifiedProgram;
  /** Leaves out the errors that are not ours to clear, because they are there without the flags. */
  readonly dropOldErrors: (errors: readonly Finding[]) => Promise<Finding[]>;
  /** Leaves out what must not be written, such as an edit to a generated file. */
  readonly keepAllowed: (
    candidates: readonly AssertionCandidate[],
  ) => Promise<AssertionCandidate[]>;
  readonly findOutputChangingFixes: (trial: FixTrial) => Promise<CandidateFix[]>;
  /** The keys of the assertions that have failed. The rounds add to it. */
  readonly failedKeys: Set<string>;
  readonly onStep: (step: string) => void;
}

/** Returns a key for an error that stays the same when code near it is edited or formatted. */
export function getErrorKey({ file, code, identity }: Finding): string {
  const flagged = /«(.*)»/.exec(identity?.text ?? '')?.[1] ?? '';
  return [
    file,
    getCodeFamily(code),
    extractWords(identity?.scope ?? ''),
    extractWords(flagged),
  ].join('\t');
}

export function listCompilerErrors({ findings, coverage }: CheckResult): Finding[] {
  return [...findings, ...(coverage?.unreported ?? [])].filter(
    ({ code, severity }) => severity === 'error' && isCompilerCode(code),
  );
}

export function isAssertion(candidate: CandidateFix): candidate is AssertionCandidate {
  return 'form' in candidate && candidate.form !== undefined;
}

/** Lists the ways to clear an error, the narrowest first. */
export function listCandidates(finding: Finding): AssertionCandidate[] {
  const { code, fix, assertions = [] } = finding;
  const ways = PLAIN_FIX_CODES.test(code)
    ? fix?.isSafe
      ? [{ form: undefined, edits: fix.edits }]
      : []
    : assertions;
  return ways.map(({ form, edits }, index) => {
    const rank = ways.slice(0, index).filter((other) => other.form === form).length;
    return {
      finding,
      edits,
      isSafe: true,
      form,
      key: `${getErrorKey(finding)}\t${form ?? ''}${rank}`,
    };
  });
}

/**
 * Adds assertions to a trial until the errors in some files are gone, or have no assertion left. Each
 * round checks only the files that had errors in the last one. An assertion that does not compile, or
 * that changes the JavaScript, is taken out, and the next way to clear its error is tried.
 */
export class AssertionRounds {
  /** The errors that remain. */
  errors: readonly Finding[] = [];
  private lastAdded: readonly CandidateFix[] = [];

  constructor(
    private readonly plan: AssertionPlan,
    public trial: FixTrial,
  ) {}

  async run(files: readonly string[]): Promise<void> {
    let pending = files;
    for (let round = 1; pending.length > 0; round++) {
      const { program, onStep, dropOldErrors } = this.plan;
      onStep(`${program.name}: asserting in ${formatCount(pending.length, 'file')}`);
      const result = await program.compile(this.trial.texts, { only: pending, asserts: true });
      const errors = await dropOldErrors(listCompilerErrors(result));
      const checked = new Set([...pending, ...errors.map(({ file }) => file)]);
      this.errors = [
        ...this.errors.filter((error) => !listErrorFiles(error).some((file) => checked.has(file))),
        ...errors,
      ];
      const changed = await this.update(errors, round < MAX_ROUNDS);
      const reverted = changed.length > 0 ? [] : await this.revertOutputChanges();
      pending = [...new Set([...changed, ...reverted])];
    }
  }

  /** Takes out what does not compile, and adds new assertions. Returns the files to check again. */
  private async update(errors: readonly Finding[], mayAdd: boolean): Promise<string[]> {
    const { trial } = this;
    const broken = new Set(errors.flatMap((error) => this.findBrokenAssertions(error)));
    const brokenFiles = new Set(listFiles([...broken]));
    const proposals = (mayAdd ? await this.choose(errors) : [])
      .filter((item) => !listFiles([item]).some((file) => brokenFiles.has(file)))
      .map((item) => ({ ...item, ...trial.rebase(item, item.finding) }));
    this.remove(broken);
    const { length } = this.trial.candidates;
    this.trial =
      proposals.length > 0 ? trial.withFixes([...this.trial.candidates, ...proposals]) : this.trial;
    this.lastAdded = this.trial.candidates.slice(length);
    return [...brokenFiles, ...(this.lastAdded.length > 0 ? listFiles(proposals) : [])];
  }

  /** Picks the narrowest assertion for each error. */
  private async choose(errors: readonly Finding[]): Promise<AssertionCandidate[]> {
    const { failedKeys, keepAllowed } = this.plan;
    const untried = errors.flatMap(listCandidates).filter(({ key }) => !failedKeys.has(key));
    const chosen = [
      ...new Map(
        (await keepAllowed(untried)).reverse().map((item) => [item.finding, item]),
      ).values(),
    ];
    // A new type for a declaration may clear other errors of its file, so those wait for a round.
    const changesType = ({ finding, edits }: AssertionCandidate): boolean =>
      finding.assertions?.some((item) => item.edits === edits && item.changesType) === true;
    const retypedFiles = new Set(listFiles(chosen.filter(changesType)));
    const isWaiting = ({ form, finding }: AssertionCandidate): boolean =>
      form !== undefined && finding.code !== 'TS2564';
    const getSize = ({ edits }: CandidateFix): number =>
      Math.max(...edits.map(({ start, end }) => end - start));
    const others = chosen.filter(
      (item) =>
        changesType(item) ||
        !isWaiting(item) ||
        !listFiles([item]).some((file) => retypedFiles.has(file)),
    );
    // A comment goes last, because any other edit to its file may move the error or clear it.
    const editedFiles = new Set(listFiles(others.filter(({ form }) => form !== 'comment')));
    return others
      .filter(({ form, finding }) => form !== 'comment' || !editedFiles.has(finding.file))
      .sort((a, b) => getSize(a) - getSize(b));
  }

  /** Finds the assertions whose own text has an error, such as a type that cannot be imported. */
  private findBrokenAssertions(error: Finding): CandidateFix[] {
    const { trial } = this;
    const { file, code, identity } = error;
    if (identity && code !== IMPOSSIBLE_CAST && !UNRESOLVED_NAME.test(code)) {
      return [];
    }
    // A cast that needs no parentheses is an edit at the end of its expression alone.
    const offsets = [
      trial.positions.getStartOffset(error),
      trial.positions.getEndOffset(error),
    ].map((offset) => trial.toOriginalOffset(file, offset));
    const inFile = this.lastAdded.filter(({ edits }) => edits.some((edit) => edit.file === file));
    const atError = inFile.filter(({ edits }) =>
      edits.some(({ start, end }) => offsets.some((offset) => start <= offset && offset <= end)),
    );
    // A syntax error can be reported far from its cause.
    return atError.length > 0 || identity ? atError : inFile;
  }

  private async revertOutputChanges(): Promise<string[]> {
    const rejected =
      this.trial.candidates.length > 0 ? await this.plan.findOutputChangingFixes(this.trial) : [];
    this.remove(new Set(rejected));
    return listFiles(rejected);
  }

  private remove(failed: ReadonlySet<CandidateFix>): void {
    if (failed.size > 0) {
      failed.forEach((item) => 'key' in item && this.plan.failedKeys.add(item.key as string));
      this.trial = this.trial.withFixes(this.trial.candidates.filter((item) => !failed.has(item)));
    }
  }
}

/** Lists the files that some fixes edit, and the files of their findings. */
export function listFiles(candidates: readonly CandidateFix[]): string[] {
  return candidates.flatMap(({ finding, edits }) => [
    ...listErrorFiles(finding),
    ...edits.map(({ file }) => file),
  ]);
}

/** Lists the file of an error and, for a template, the file of its component. */
export function listErrorFiles(error: Finding): string[] {
  return /\.[cm]?tsx?$/.test(error.file) ? [error.file] : listFindingFiles(error);
}
