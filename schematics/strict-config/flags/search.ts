import { groupBy } from '../../../src/collections';
import type { Flag } from '../../../src/config/flag';
import type { Finding } from '../../../src/findings/finding';
import { blame, sharesCodes, type Surroundings } from './blame';

/** Gives the errors that turning some flags on would add. Each new set costs a compiler run. */
export type Trial = (flags: readonly Flag[]) => Promise<readonly Finding[]>;

/** It changes types everywhere, so it is tried after the flags whose errors it would blur. */
const NULL_CHECKS = 'strictNullChecks';

/**
 * Finds the flags that cost no error. Flags are tried together and an error is blamed by its code
 * or its look; only errors that could be anyone's make it split the group.
 */
export class FlagSearch {
  accepted: Flag[] = [];
  readonly costs = new Map<Flag, readonly Finding[]>();

  /**
   * @param open The flags that are off, but for `strict`, which is no more than its members.
   */
  constructor(
    private readonly open: readonly Flag[],
    private readonly trial: Trial,
    private readonly surroundings: Surroundings,
  ) {}

  async run(): Promise<void> {
    const inTemplates = (flag: Flag): boolean =>
      flag.section !== 'compilerOptions' && flag.name !== 'strictInjectionParameters';
    const isLate = (flag: Flag): boolean =>
      flag.memberOf !== 'strictTemplates' && this.needs(flag).includes(NULL_CHECKS);
    const isNullStep = (flag: Flag): boolean =>
      flag.name === NULL_CHECKS || (isLate(flag) && !sharesCodes(flag));
    const early = this.open.filter((flag) => !isLate(flag) && !isNullStep(flag));
    const steps = [
      early.filter((flag) => !inTemplates(flag)),
      early.filter(inTemplates),
      this.open.filter(isNullStep),
      this.open.filter((flag) => isLate(flag) && !isNullStep(flag)),
    ];
    for (const trustsBlame of [true, false]) {
      this.accepted = [];
      this.costs.clear();
      for (const step of steps) {
        await this.settle(step, trustsBlame);
      }
      if ((await this.trial(this.accepted)).length === 0) {
        return;
      }
    }
    // Unreachable unless the compiler's verdict changes between runs, as when a file is edited.
    this.accepted = [];
  }

  /** The prerequisites of a flag that are off and not accepted. */
  needs(flag: Flag): string[] {
    // A member of strictTemplates is harmless without them, and comes with its umbrella.
    const names = flag.memberOf === 'strictTemplates' ? [] : (flag.requires ?? []);
    return names.filter((name) =>
      this.open.some((other) => other.name === name && !this.accepted.includes(other)),
    );
  }

  /** Drops the flags whose prerequisites are neither accepted nor in the group. */
  private viable(group: readonly Flag[]): Flag[] {
    return group.filter((flag) =>
      this.needs(flag).every((name) => group.some((other) => other.name === name)),
    );
  }

  private async settle(candidates: readonly Flag[], trustsBlame: boolean): Promise<void> {
    const group = this.viable(candidates);
    const errors = group.length > 0 ? await this.trial([...this.accepted, ...group]) : [];
    const blamed = groupBy(errors, (error) => blame(error, group, this.surroundings));
    const unexplained = blamed.get(undefined) ?? [];
    blamed.forEach((own, flag) => flag && this.costs.set(flag, own));
    const rest = group.filter((flag) => !blamed.has(flag));
    const suspects = rest.filter((flag) => sharesCodes(flag) || flag.name === NULL_CHECKS);
    const culprit = group.find(
      (flag) => blamed.has(flag) && (flag.name === NULL_CHECKS || sharesCodes(flag)),
    );

    if (errors.length === 0 || (trustsBlame && unexplained.length === 0)) {
      this.accepted.push(...this.viable(rest));
    } else if (rest.length < group.length) {
      // What the blamed flags do not take with them is then the others' doing.
      await this.settle(rest, trustsBlame);
      const charged = new Set(rest.flatMap((flag) => this.costs.get(flag) ?? []).map(keyOf));
      const theirs = unexplained.filter((error) => !charged.has(keyOf(error)));
      if (culprit) {
        this.costs.set(culprit, [...(this.costs.get(culprit) ?? []), ...theirs]);
      }
    } else if (suspects.length === 1 && trustsBlame) {
      this.costs.set(suspects[0] as Flag, unexplained);
      this.accepted.push(...this.viable(rest.filter((flag) => flag !== suspects[0])));
    } else {
      const pool = suspects.length > 1 ? suspects : rest;
      const first = pool.slice(
        0,
        pool[0]?.name === 'strictTemplates' ? 1 : Math.ceil(pool.length / 2),
      );
      await this.settle(first, trustsBlame);
      await this.settle(
        rest.filter((flag) => !first.includes(flag)),
        trustsBlame,
      );
    }
  }
}

export function keyOf({ file, line, column, code }: Finding): string {
  return `${file}:${line}:${column}:${code}`;
}
