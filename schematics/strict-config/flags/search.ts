import type { Flag } from '../../../src/config/flag';
import { sharesCodes } from '../../../src/config/presets';
import type { Finding } from '../../../src/model/finding';
import { groupBy } from '../../../src/util/collections';
import { blame, type Surroundings } from './blame';

/** Returns the errors that turning some flags on would add. Each new set costs a compiler run. */
export type Trial = (flags: readonly Flag[]) => Promise<readonly Finding[]>;

/** These two flags affect the errors of all other flags, so they are tried in separate runs. */
const TEMPLATES = 'strictTemplates';
const NULL_CHECKS = 'strictNullChecks';

const isBroad = ({ name }: Flag): boolean => name === TEMPLATES || name === NULL_CHECKS;
/** Whether a flag can cause errors that cannot be traced to it by their code. */
const isAmbiguous = (flag: Flag): boolean => isBroad(flag) || sharesCodes(flag);

/**
 * Finds the flags that can be turned on without adding an error.
 *
 * Flags are tried in a few groups, and each error is traced to a flag by its code, message or
 * source text. A group is split only if an error cannot be traced. A last run verifies the result.
 */
export class FlagSearch {
  accepted: Flag[] = [];
  readonly costs = new Map<Flag, readonly Finding[]>();
  private trustsBlame = true;

  /** @param candidateFlags The flags that are off, except `strict`, which only sets its members. */
  constructor(
    private readonly open: readonly Flag[],
    private readonly trial: Trial,
    private readonly surroundings: Surroundings,
  ) {}

  async run(): Promise<void> {
    const step = (belongs: (flag: Flag) => boolean): Promise<void> =>
      this.tryGroup(
        this.open.filter(
          (flag) => !this.accepted.includes(flag) && !this.costs.has(flag) && belongs(flag),
        ),
      );
    await step((flag) => flag.section === 'compilerOptions' && !isBroad(flag));
    await step((flag) => flag.name === TEMPLATES || flag.section === 'extendedDiagnostics');
    await step((flag) => flag.section === 'angularCompilerOptions');
    await step((flag) => flag.name === NULL_CHECKS || !sharesCodes(flag));
    await step(() => true);

    const presumedClean = this.open.filter((flag) => this.accepted.includes(flag));
    if ((await this.trial(presumedClean)).length > 0) {
      this.trustsBlame = false;
      this.accepted = [];
      await this.tryGroup(presumedClean);
    }
  }

  /** Lists the prerequisites of a flag that are off and not accepted. */
  needs(flag: Flag): string[] {
    // A flag that `strictTemplates` turns on is harmless without its prerequisites.
    const comesAlong = this.accepted.some(
      ({ name }) => name === TEMPLATES && name === flag.memberOf,
    );
    return (comesAlong ? [] : (flag.requires ?? [])).filter((name) =>
      this.open.some((other) => other.name === name && !this.accepted.includes(other)),
    );
  }

  /** Drops the flags whose prerequisites are neither accepted nor in the group. */
  private viable(group: readonly Flag[]): Flag[] {
    return group.filter((flag) =>
      this.needs(flag).every((name) => group.some((other) => other.name === name)),
    );
  }

  private async tryGroup(candidates: readonly Flag[]): Promise<void> {
    const group = this.viable(candidates);
    // Leave out flags that are only presumed clean, or their errors would be blamed on this group.
    const context = this.accepted.filter(
      (flag) =>
        !this.trustsBlame ||
        isBroad(flag) ||
        group.some(({ requires }) => requires?.includes(flag.name)),
    );
    const errors = group.length > 0 ? await this.trial([...context, ...group]) : [];
    const blamed = groupBy(errors, (error) => blame(error, group, this.surroundings));
    blamed.forEach((own, flag) => flag && this.costs.set(flag, own));
    const unexplained = blamed.get(undefined) ?? [];
    const ambiguous = group.filter(isAmbiguous);
    const cause =
      ambiguous.length === 1 ? ambiguous[0] : ambiguous.find((flag) => blamed.has(flag));
    const rest = group.filter((flag) => !blamed.has(flag));

    if (errors.length === 0 || (this.trustsBlame && unexplained.length === 0)) {
      this.accepted.push(...this.viable(rest));
    } else if (this.trustsBlame && cause) {
      this.costs.set(cause, [...(blamed.get(cause) ?? []), ...unexplained]);
      this.accepted.push(...this.viable(rest.filter((flag) => flag !== cause)));
    } else if (rest.length < group.length) {
      await this.tryGroup(rest);
    } else {
      const pool = ambiguous.length > 1 ? ambiguous : group;
      const first = pool.slice(0, Math.ceil(pool.length / 2));
      await this.tryGroup(first);
      await this.tryGroup(group.filter((flag) => !first.includes(flag)));
    }
  }
}

export function keyOf({ file, line, column, code }: Finding): string {
  return `${file}:${line}:${column}:${code}`;
}
