import { getFlagLabel } from '../config/blame';
import { findFlagByName, hasSharedCodes } from '../config/presets';
import { getCodeFamily, isCompilerCode } from '../model/code-families';
import { extractWords, type Identity } from '../model/identity';
import type { ChangeReason, Debt } from '../model/progress';
import { groupBy } from '../util/collections';

/** A finding that a baseline accepts. Its path starts at the repository's root. */
export interface AcceptedFinding extends Identity {
  readonly file: string;
  readonly code: string;
}

/** What the comments at the top of a baseline say. Format 1 has neither. */
export interface Settings {
  readonly enforced?: readonly string[] | undefined;
  readonly compilers?: string | undefined;
}

/** The change that one commit made to one baseline. */
export interface BaselineChange {
  /** The index of the baseline. */
  readonly baseline: number;
  /** Absent if the file did not exist before, or does not exist afterwards. */
  readonly before: Settings | undefined;
  readonly after: Settings | undefined;
  readonly changesTsConfig: () => boolean;
  /** The findings that came or went, each with a key that is the same in every baseline. */
  readonly findings: readonly { key: string; finding: AcceptedFinding; count: number }[];
}

/** One finding that came or went. */
interface Movement {
  readonly finding: AcceptedFinding;
  readonly sign: 1 | -1;
  readonly reason: ChangeReason;
}

export const getFlag = ({ file, code, ...identity }: AcceptedFinding): string =>
  getFlagLabel({ file, code, message: '', identity });

/** Counts what some baselines accept, commit by commit. A finding that several have counts once. */
export class Ledger {
  readonly total = { errors: 0, assertions: 0 };
  private readonly findings = new Map<string, { finding: AcceptedFinding; counts: number[] }>();
  private readonly countsByCode = new Map<string, number>();

  constructor(private readonly assertionCodes: readonly string[]) {}

  getKind({ code }: AcceptedFinding): keyof Debt {
    return this.assertionCodes.includes(code) ? 'assertions' : 'errors';
  }

  listFindings(): AcceptedFinding[] {
    return [...this.findings.values()].flatMap(({ finding, counts }) =>
      Array<AcceptedFinding>(getMax(counts)).fill(finding),
    );
  }

  /** Applies the changes of one commit. Returns what came or went, apart from what only moved. */
  apply(changes: readonly BaselineChange[]): Movement[] {
    const movements = changes.flatMap((change) =>
      change.findings.flatMap(({ key, finding, count }) => {
        const counts = this.findings.get(key)?.counts ?? [];
        this.findings.set(key, { finding, counts });
        const before = getMax(counts);
        counts[change.baseline] = (counts[change.baseline] ?? 0) + count;
        const difference = getMax(counts) - before;
        const reason =
          count > 0 ? this.explainAdded(finding, change) : explainRemoved(finding, change);
        return Array<Movement>(Math.abs(difference)).fill({
          finding,
          sign: count > 0 ? 1 : -1,
          reason,
        });
      }),
    );
    for (const { finding, sign } of movements) {
      this.total[this.getKind(finding)] += sign;
      this.countsByCode.set(finding.code, (this.countsByCode.get(finding.code) ?? 0) + sign);
    }
    return this.markAsserted(dropMoves(movements));
  }

  /** Marks the errors that went, and the assertions that came, in a file that has both. */
  private markAsserted(movements: readonly Movement[]): Movement[] {
    const isErrorGone = ({ finding, reason }: Movement): boolean =>
      reason === 'paid' && isCompilerCode(finding.code);
    const isNewAssertion = ({ finding, sign }: Movement): boolean =>
      sign > 0 && this.getKind(finding) === 'assertions';
    const listFiles = (test: (movement: Movement) => boolean): Set<string> =>
      new Set(movements.filter(test).map(({ finding }) => finding.file));
    const [withAssertions, withFewerErrors] = [listFiles(isNewAssertion), listFiles(isErrorGone)];
    return movements.map((item) =>
      (isErrorGone(item) && withAssertions.has(item.finding.file)) ||
      (item.reason === 'accepted' && isNewAssertion(item) && withFewerErrors.has(item.finding.file))
        ? { ...item, reason: 'asserted' }
        : item,
    );
  }

  private explainAdded(
    finding: AcceptedFinding,
    { before, after, changesTsConfig }: BaselineChange,
  ): ChangeReason {
    if (!before) {
      return 'recorded';
    }
    const isFromNewFlag =
      before.enforced && after?.enforced
        ? needsOneOf(finding, after.enforced, before.enforced)
        : !this.countsByCode.get(finding.code) && changesTsConfig();
    const isUpgrade = before.compilers !== undefined && before.compilers !== after?.compilers;
    return isFromNewFlag ? 'newFlag' : isUpgrade ? 'upgrade' : 'accepted';
  }
}

function getMax(counts: readonly number[]): number {
  return counts.reduce((max, count) => Math.max(max, count), 0);
}

function explainRemoved(finding: AcceptedFinding, { before, after }: BaselineChange): ChangeReason {
  return !after ||
    (before?.enforced && after.enforced && needsOneOf(finding, before.enforced, after.enforced))
    ? 'turnedOff'
    : 'paid';
}

/** Whether a finding comes from one of the flags or checks that `names` has and `others` lacks. */
function needsOneOf(
  finding: AcceptedFinding,
  names: readonly string[],
  others: readonly string[],
): boolean {
  const extra =
    names.join() === others.join() ? [] : names.filter((name) => !others.includes(name));
  // A flag can also cause errors whose codes belong to other flags, as noUncheckedIndexedAccess does.
  return isCompilerCode(finding.code)
    ? extra.some((name) => {
        const flag = findFlagByName(name);
        return (
          flag && (name === getFlag(finding) || hasSharedCodes(flag) || name === 'strictNullChecks')
        );
      })
    : extra.includes(finding.code);
}

/** Leaves out each pair of a finding that went and one that came, if they are the same finding. */
function dropMoves(movements: readonly Movement[]): readonly Movement[] {
  // A moved finding keeps its text. One whose text was edited keeps its file and its scope.
  const keys: ((finding: AcceptedFinding) => string)[] = [
    ({ text }) => extractWords(text),
    ({ file, scope }) => `${file} ${scope}`,
  ];
  return keys.reduce(
    (rest, getKey) =>
      rest.some(({ sign }) => sign > 0) && rest.some(({ sign }) => sign < 0)
        ? [
            ...groupBy(
              rest,
              ({ finding }) => `${getCodeFamily(finding.code)} ${getKey(finding)}`,
            ).values(),
          ].flatMap((group) => {
            const [came, went] = [
              group.filter(({ sign }) => sign > 0),
              group.filter(({ sign }) => sign < 0),
            ];
            return [...came.slice(went.length), ...went.slice(came.length)];
          })
        : rest,
    movements,
  );
}
