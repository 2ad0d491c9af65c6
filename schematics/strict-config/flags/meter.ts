import { availableParallelism } from 'node:os';
import type { Flag } from '../../../src/config/flag';
import type { Finding } from '../../../src/model/finding';
import type { CheckResult } from '../../../src/model/result';
import { passIfEmpty } from '../../../src/ngtsc/program-config';
import { groupBy, uniqueBy } from '../../../src/util/collections';
import { UserError } from '../../../src/util/user-error';
import type { Program } from '../../../src/workspace/programs';
import type { ProjectFiles } from '../../../src/workspace/project-files';
import { runCompiler } from '../../shared/run-compiler';
import type { Draft } from './draft';
import { keyOf } from './search';

const MAX_WORKERS = 2;

/**
 * Finds the errors that a draft adds to the current tsconfigs. Each program is compiled once for
 * each distinct set of flags.
 */
export class Meter {
  private readonly results = new Map<string, Promise<CheckResult>>();

  constructor(
    private readonly files: ProjectFiles,
    private readonly programs: readonly Program[],
    private readonly flags: readonly Flag[],
    private readonly today: Draft,
  ) {}

  /** The highest number of compiler runs for any one program. */
  get runs(): number {
    const states = groupBy(this.results.keys(), (state) => state.slice(0, state.lastIndexOf(':')));
    return Math.max(0, ...[...states.values()].map(({ length }) => length));
  }

  /** Finds the errors that a draft adds, in all the programs whose settings it changes. */
  async newErrors(draft: Draft): Promise<Finding[]> {
    const queue = this.programs.filter(
      (program) => this.stateOf(draft, program) !== this.stateOf(this.today, program),
    );
    const found: Finding[] = [];
    const work = async (): Promise<void> => {
      for (let program; (program = queue.shift());) {
        const errors = errorsOf(await this.compile(draft, program));
        const old = errors.length > 0 ? await this.compile(this.today, program) : undefined;
        if (old && old.incomplete.length > 0 && program.role === 'build') {
          throw this.cannotMeasure(program, old);
        }
        const known = new Set(old && errorsOf(old).map(keyOf));
        found.push(...errors.filter((error) => !known.has(keyOf(error))));
      }
    };
    await Promise.all(Array.from({ length: Math.min(MAX_WORKERS, availableParallelism()) }, work));
    return uniqueBy(found, keyOf);
  }

  /**
   * Returns a key for a program and the flags that are on in it. `strict` always counts as on,
   * because only its members have an effect.
   */
  private stateOf(draft: Draft, program: Program): string {
    return `${program.tsConfig}:${this.flags.map((flag) => Number(flag.name === 'strict' || draft.isOn(flag, program))).join('')}`;
  }

  private compile(draft: Draft, program: Program): Promise<CheckResult> {
    const state = this.stateOf(draft, program);
    const result = this.results.get(state) ?? this.start(draft, program);
    this.results.set(state, result);
    return result;
  }

  private async start(draft: Draft, program: Program): Promise<CheckResult> {
    const edits = [...draft.edited].map(([file, json]): [string, string] => [
      file,
      JSON.stringify(json),
    ]);
    // Angular's flags cannot change TypeScript's errors, so only the templates need a new check.
    const skipsSources =
      draft !== this.today &&
      this.flags.every(
        (flag) =>
          flag.section !== 'compilerOptions' ||
          draft.isOn(flag, program) === this.today.isOn(flag, program),
      );
    const job = { kind: skipsSources ? 'compile-templates' : 'compile' } as const;
    const run = runCompiler(
      this.files,
      program.tsConfig,
      program.build,
      job,
      Object.fromEntries(edits),
    );
    const result = await (program.role === 'build' ? run : run.catch(passIfEmpty));
    if (result.incomplete.length > 0 && errorsOf(result).length === 0) {
      throw this.cannotMeasure(program, result);
    }
    return result;
  }

  private cannotMeasure({ tsConfig }: Program, { incomplete }: CheckResult): UserError {
    return new UserError(
      tsConfig,
      `flags cannot be measured, because the compiler stops early. ${incomplete.join(' ')}`,
      'Fix that first, or pass --flags=none. Nothing was changed.',
    );
  }
}

function errorsOf({ findings }: CheckResult): Finding[] {
  return findings.filter(({ severity }) => severity === 'error');
}
