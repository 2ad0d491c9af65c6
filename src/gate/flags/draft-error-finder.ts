import { availableParallelism } from 'node:os';
import { FLAGS } from '../../config/catalogue';
import type { Finding } from '../../model/finding';
import type { Job, Overlay } from '../../model/request';
import type { CheckResult } from '../../model/result';
import { passIfEmpty } from '../../ngtsc/program-config';
import { groupBy, uniqueBy } from '../../util/collections';
import { UserError } from '../../util/user-error';
import type { ProjectProgram } from '../../workspace/programs';
import type { TsConfigDraft } from './draft';
import { getErrorKey } from './search';

const MAX_WORKERS = 2;

/**
 * Finds the errors that a draft adds to the current tsconfigs. Each program is compiled once for
 * each distinct set of flags.
 */
export class DraftErrorFinder {
  private readonly results = new Map<string, Promise<CheckResult>>();

  constructor(
    private readonly programs: readonly ProjectProgram[],
    private readonly currentConfig: TsConfigDraft,
    private readonly runCompiler: (
      program: ProjectProgram,
      job: Job,
      overlay: Overlay,
    ) => Promise<CheckResult>,
  ) {}

  /** The highest number of compiler runs for any one program. */
  get maxRunCount(): number {
    const states = groupBy(this.results.keys(), (state) => state.slice(0, state.lastIndexOf(':')));
    return Math.max(0, ...[...states.values()].map(({ length }) => length));
  }

  /** Finds the errors that a draft adds, in all the programs whose settings it changes. */
  async findNewErrors(draft: TsConfigDraft): Promise<Finding[]> {
    const queue = this.programs.filter(
      (program) =>
        this.getStateKey(draft, program) !== this.getStateKey(this.currentConfig, program),
    );
    const found: Finding[] = [];
    const drainQueue = async (): Promise<void> => {
      for (let program; (program = queue.shift());) {
        const errors = listErrors(await this.compile(draft, program));
        const currentResult =
          errors.length > 0 ? await this.compile(this.currentConfig, program) : undefined;
        if (currentResult && currentResult.incomplete.length > 0 && program.role === 'build') {
          throw this.createCannotMeasureError(program, currentResult);
        }
        const existingErrorKeys = new Set(
          currentResult && listErrors(currentResult).map(getErrorKey),
        );
        found.push(...errors.filter((error) => !existingErrorKeys.has(getErrorKey(error))));
      }
    };
    await Promise.all(
      Array.from({ length: Math.min(MAX_WORKERS, availableParallelism()) }, drainQueue),
    );
    return uniqueBy(found, getErrorKey);
  }

  /**
   * Returns a key for a program and the flags that are on in it. `strict` always counts as on,
   * because only its members have an effect.
   */
  private getStateKey(draft: TsConfigDraft, program: ProjectProgram): string {
    const flags = FLAGS.filter(
      ({ section }) => !program.skipsTemplates || section === 'compilerOptions',
    );
    return `${program.tsConfig}:${flags.map((flag) => Number(flag.name === 'strict' || draft.isOn(flag, program))).join('')}`;
  }

  private compile(draft: TsConfigDraft, program: ProjectProgram): Promise<CheckResult> {
    const state = this.getStateKey(draft, program);
    const result = this.results.get(state) ?? this.startCompile(draft, program);
    this.results.set(state, result);
    return result;
  }

  private async startCompile(draft: TsConfigDraft, program: ProjectProgram): Promise<CheckResult> {
    const edits = [...draft.edited].map(([file, json]): [string, string] => [
      file,
      JSON.stringify(json),
    ]);
    // Angular's flags cannot change TypeScript's errors, so only the templates need a new check.
    const skipsSources =
      draft !== this.currentConfig &&
      FLAGS.every(
        (flag) =>
          flag.section !== 'compilerOptions' ||
          draft.isOn(flag, program) === this.currentConfig.isOn(flag, program),
      );
    const job = { kind: skipsSources ? 'compile-templates' : 'compile' } as const;
    const run = this.runCompiler(program, job, Object.fromEntries(edits));
    const result = await (program.role === 'build' ? run : run.catch(passIfEmpty));
    if (result.incomplete.length > 0 && listErrors(result).length === 0) {
      throw this.createCannotMeasureError(program, result);
    }
    return result;
  }

  private createCannotMeasureError(
    { tsConfig }: ProjectProgram,
    { incomplete }: CheckResult,
  ): UserError {
    return new UserError(
      tsConfig,
      `flags cannot be measured, because the compiler stops early. ${incomplete.join(' ')}`,
      'Fix that first, or run strict-config with --flags=none. Nothing was changed.',
    );
  }
}

function listErrors({ findings }: CheckResult): Finding[] {
  return findings.filter(({ severity }) => severity === 'error');
}
