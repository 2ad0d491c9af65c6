import type { Flag } from '../../config/flag';
import { hasSharedCodes } from '../../config/presets';
import type { Finding } from '../../model/finding';
import { groupBy } from '../../util/collections';
import { findCausingFlag, type SplitFindingLine } from '../../config/blame';

/** Returns the errors that turning some flags on would add. Each new set costs a compiler run. */
export type TryFlags = (flags: readonly Flag[]) => Promise<readonly Finding[]>;

/** These two flags affect the errors of all other flags, so they are tried in separate runs. */
const STRICT_TEMPLATES = 'strictTemplates';
const STRICT_NULL_CHECKS = 'strictNullChecks';

const affectsOtherFlags = ({ name }: Flag): boolean =>
  name === STRICT_TEMPLATES || name === STRICT_NULL_CHECKS;
/** Whether a flag can cause errors that cannot be traced to it by their code. */
const isAmbiguous = (flag: Flag): boolean => affectsOtherFlags(flag) || hasSharedCodes(flag);

/**
 * Finds the flags that can be turned on without adding an error.
 *
 * Flags are tried in a few groups, and each error is traced to a flag by its code, message or
 * source text. A group is split only if an error cannot be traced. A last run verifies the result.
 */
export class FlagSearch {
  accepted: Flag[] = [];
  readonly errorsByFlag = new Map<Flag, readonly Finding[]>();
  private trustsBlame = true;

  /** @param candidateFlags The flags that are off, except `strict`, which only sets its members. */
  constructor(
    private readonly candidateFlags: readonly Flag[],
    private readonly tryFlags: TryFlags,
    private readonly splitLine: SplitFindingLine,
  ) {}

  async run(): Promise<void> {
    const tryRemainingFlags = (isInGroup: (flag: Flag) => boolean): Promise<void> =>
      this.tryGroup(
        this.candidateFlags.filter(
          (flag) =>
            !this.accepted.includes(flag) && !this.errorsByFlag.has(flag) && isInGroup(flag),
        ),
      );
    await tryRemainingFlags(
      (flag) => flag.section === 'compilerOptions' && !affectsOtherFlags(flag),
    );
    await tryRemainingFlags(
      (flag) => flag.name === STRICT_TEMPLATES || flag.section === 'extendedDiagnostics',
    );
    await tryRemainingFlags((flag) => flag.section === 'angularCompilerOptions');
    await tryRemainingFlags((flag) => flag.name === STRICT_NULL_CHECKS || !hasSharedCodes(flag));
    await tryRemainingFlags(() => true);

    const presumedClean = this.candidateFlags.filter((flag) => this.accepted.includes(flag));
    if ((await this.tryFlags(presumedClean)).length > 0) {
      this.trustsBlame = false;
      this.accepted = [];
      await this.tryGroup(presumedClean);
    }
  }

  /** Lists the prerequisites of a flag that are off and not accepted. */
  listMissingPrerequisites(flag: Flag): string[] {
    // A flag that `strictTemplates` turns on is harmless without its prerequisites.
    const isEnabledByUmbrella = this.accepted.some(
      ({ name }) => name === STRICT_TEMPLATES && name === flag.memberOf,
    );
    return (isEnabledByUmbrella ? [] : (flag.requires ?? [])).filter((name) =>
      this.candidateFlags.some((other) => other.name === name && !this.accepted.includes(other)),
    );
  }

  /** Drops the flags whose prerequisites are neither accepted nor in the group. */
  private filterByPrerequisites(group: readonly Flag[]): Flag[] {
    return group.filter((flag) =>
      this.listMissingPrerequisites(flag).every((name) =>
        group.some((other) => other.name === name),
      ),
    );
  }

  private async tryGroup(candidates: readonly Flag[]): Promise<void> {
    const group = this.filterByPrerequisites(candidates);
    // Leave out flags that are only presumed clean, or their errors would be blamed on this group.
    const baseFlags = this.accepted.filter(
      (flag) =>
        !this.trustsBlame ||
        affectsOtherFlags(flag) ||
        group.some(({ requires }) => requires?.includes(flag.name)),
    );
    const errors = group.length > 0 ? await this.tryFlags([...baseFlags, ...group]) : [];
    const blamed = groupBy(errors, (error) => findCausingFlag(error, group, this.splitLine));
    blamed.forEach((flagErrors, flag) => flag && this.errorsByFlag.set(flag, flagErrors));
    const unexplained = blamed.get(undefined) ?? [];
    const ambiguous = group.filter(isAmbiguous);
    const cause =
      ambiguous.length === 1 ? ambiguous[0] : ambiguous.find((flag) => blamed.has(flag));
    const unblamedFlags = group.filter((flag) => !blamed.has(flag));

    if (errors.length === 0 || (this.trustsBlame && unexplained.length === 0)) {
      this.accepted.push(...this.filterByPrerequisites(unblamedFlags));
    } else if (this.trustsBlame && cause) {
      this.errorsByFlag.set(cause, [...(blamed.get(cause) ?? []), ...unexplained]);
      this.accepted.push(
        ...this.filterByPrerequisites(unblamedFlags.filter((flag) => flag !== cause)),
      );
    } else if (unblamedFlags.length < group.length) {
      await this.tryGroup(unblamedFlags);
    } else {
      const flagsToSplit = ambiguous.length > 1 ? ambiguous : group;
      const firstHalf = flagsToSplit.slice(0, Math.ceil(flagsToSplit.length / 2));
      await this.tryGroup(firstHalf);
      await this.tryGroup(group.filter((flag) => !firstHalf.includes(flag)));
    }
  }
}

export function getErrorKey({ file, line, column, code }: Finding): string {
  return `${file}:${line}:${column}:${code}`;
}
