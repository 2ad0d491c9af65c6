import * as path from 'node:path';
import { readTsConfigChain } from '../config/tsconfig-chain';
import { readInstalledVersions, getUntestedVersionWarning } from '../config/versions';
import { CompilerClient } from '../engine/client';
import { CompilerPool } from '../engine/compiler-pool';
import type { EmitHashesByFile } from '../model/emit-hashes';
import type { Finding } from '../model/finding';
import type { Inspection, Overlay, ProgramRequest } from '../model/request';
import { type CheckResult, NOTHING_CHECKED } from '../model/result';
import type { Verdict } from '../model/verdict';
import { passIfEmpty } from '../ngtsc/program-config';
import { preloadParsers } from '../ngtsc/toolchain';
import { formatFailures } from '../reporters/failures';
import { ProgressLine } from '../reporters/progress';
import { report } from '../reporters/report';
import type { Logger } from '../reporters/terminal';
import { toCrash } from '../util/crash';
import { undoUnfinishedWrite } from '../util/files/journal';
import { readText } from '../util/files/text';
import { resolveCommit } from '../util/git-changes';
import { UserError } from '../util/user-error';
import { Wakeup } from '../util/wakeup';
import { addNotes, judgeAndRevise, loadBaseline } from './apply-baseline';
import { fixAndJudge } from './fix/fix-and-judge';
import type { GateOptions } from './options';
import { warnOfBrokenBuild } from './ordinary-build';
import { createPlan } from './plan/plan';
import { RestartWatcher } from './restart-watcher';
import { createShardReport } from './shards';
import { addSpecVerdict } from './specs';
import { requireSameJavaScript } from './types-only';

/** The verdict of a check that has not been reported yet, or the bad input that stopped it. */
export type GateOutcome = { readonly verdict: Verdict; readonly seconds: number } | UserError;

/** What a check needs to know about the files that are open in an editor. */
export interface EditorState {
  /** The text of each file that has unsaved changes. */
  readonly overlay?: Overlay;
  /** Whether to skip the specs and web workers, because none of them is open. */
  readonly skipsSpecs?: boolean;
}

/** Runs the strict check, compares it with the baseline and reports it, once or in watch mode. */
export class Gate {
  /** Wakes the watch loop when a file may have changed, and on `close`. */
  readonly wakeup = new Wakeup();
  readonly progress = new ProgressLine(process.stderr);
  private readonly compiler: CompilerClient;
  private readonly specCompilers: readonly CompilerClient[];
  /** The results and baseline texts behind the last verdict, to detect that nothing changed. */
  private lastInputs: readonly (CheckResult | string | undefined)[] = [];
  private lastError: string | undefined;
  private closed = false;
  /** The workers for `--fix`, and for compiling under the ordinary tsconfig. */
  private readonly compilerPool = new CompilerPool(
    {},
    { maxIdleHeapMb: Infinity, youngHeapMb: 48 },
  );
  private readonly restartWatcher: RestartWatcher | undefined;

  constructor(
    readonly options: GateOptions,
    private readonly logger: Logger,
  ) {
    const cacheFolder = options.needsCauses || options.fix ? undefined : options.cacheFolder;
    const extraFiles = [options.baseline, options.specs.baseline].flatMap((file) => file ?? []);
    const watch = options.watch ? { extraFiles, poll: options.poll } : undefined;
    this.restartWatcher = watch && new RestartWatcher(options, this.wakeup.notify);
    const createCompiler = (request: ProgramRequest): CompilerClient =>
      new CompilerClient(
        { request, watch, cacheFolder, settings: options.workerSettings },
        {
          onProgress: (progress) => options.showsProgress && this.progress.update(progress),
          onFileChanged: this.wakeup.notify,
          onWorkerDied: () => this.restartWatcher?.onWorkerDied(),
        },
      );
    this.compiler = createCompiler(options.request);
    this.specCompilers = options.specs.requests.map(createCompiler);
  }

  isClosed(): boolean {
    return this.closed;
  }

  /** Throws a `UserError` for bad input, before anything is built or written. */
  async prepare(): Promise<void> {
    const { workspaceRoot, tsConfig } = this.options.request;
    if (!this.options.fix?.isDryRun) {
      undoUnfinishedWrite(workspaceRoot).forEach((line) => this.logger.warn(line));
    }
    readTsConfigChain(workspaceRoot, tsConfig);
    if (this.options.typesOnlySince !== undefined) {
      resolveCommit(workspaceRoot, this.options.typesOnlySince);
    }
    loadBaseline(this.options);
    loadBaseline({ ...this.options, baseline: this.options.specs.baseline });
    const versionWarning = getUntestedVersionWarning(readInstalledVersions(path.dirname(tsConfig)));
    for (const warning of [...this.options.warnings, ...(versionWarning ? [versionWarning] : [])]) {
      this.logger.warn(warning);
    }
    if (!this.options.fix) {
      await this.compiler.prepare();
    }
  }

  /**
   * Runs one check without printing its report. Returns `undefined` if nothing has changed since
   * the last call, or if the gate has been closed.
   */
  async check({ overlay, skipsSpecs }: EditorState = {}): Promise<GateOutcome | undefined> {
    const start = performance.now();
    const onStep = (phase: string): void => this.progress.update({ phase });
    try {
      // Matching against the baseline may parse files.
      await preloadParsers(path.dirname(this.options.request.tsConfig));
      if (this.options.fix) {
        const verdict = await fixAndJudge(this.options, this.options.fix, {
          compilers: this.compilerPool,
          isCancelled: () => this.closed,
          onStep,
        });
        await this.compilerPool.close();
        const combinedVerdict = this.addSpecVerdictUnlessClosed(verdict, await this.checkSpecs());
        return this.closed
          ? undefined
          : { verdict: combinedVerdict, seconds: (performance.now() - start) / 1000 };
      }
      this.restartWatcher?.onCheckStarted();
      const result = await this.compiler.run(
        this.options.needsCauses
          ? { kind: 'explain', asserts: this.options.showsPlan }
          : { kind: 'check' },
        overlay,
      );
      const { shard } = this.options.request;
      // Only the last shard compiles the specs. `ng-strict merge` judges their results.
      const specResults =
        skipsSpecs || (shard && shard.index < shard.count - 1)
          ? []
          : await this.checkSpecs(overlay);
      const { baseline, specs, watch } = this.options;
      const inputs = [
        result,
        ...specResults,
        ...[baseline, specs.baseline].map((file) => (watch && file ? readText(file) : undefined)),
      ];
      const isUnchanged =
        !this.lastError &&
        inputs.length === this.lastInputs.length &&
        inputs.every((item, i) => item === this.lastInputs[i]);
      if (isUnchanged || this.closed) {
        return undefined;
      }
      const added: Finding[] = [];
      const onAdded = (finding: Finding): void => void added.push(finding);
      const buildVerdict = judgeAndRevise(result, applyOverlay(this.options, overlay), onAdded);
      const verdict = shard
        ? { ...buildVerdict, shard: createShardReport(this.options, shard, result, specResults) }
        : this.addSpecVerdictUnlessClosed(buildVerdict, specResults, overlay, onAdded);
      const notes = [
        ...formatFailures(verdict.findings, this.options.workspaceRoot),
        ...(await this.checkOrdinaryBuild(added, [result, ...specResults])),
      ];
      [this.lastInputs, this.lastError] = [inputs, undefined];
      const finalVerdict = await this.requireSameJavaScript(addNotes(verdict, notes), onStep);
      return {
        verdict: await this.addPlan(finalVerdict, onStep),
        seconds: (performance.now() - start) / 1000,
      };
    } catch (error) {
      if (!(error instanceof UserError)) {
        throw toCrash(error);
      }
      const isRepeat = error.message === this.lastError;
      this.lastError = error.message;
      return isRepeat || this.closed ? undefined : error;
    } finally {
      this.progress.stop();
    }
  }

  /**
   * Checks some files again, with the text that the last check saw: either to compute their slow
   * fixes, or to compile them under another tsconfig.
   */
  async inspect(inspection: Inspection): Promise<Finding[]> {
    const clients = [this.compiler, ...this.specCompilers];
    return (await Promise.all(clients.map((client) => client.inspect(inspection)))).flat();
  }

  /** Emits the files of the strict program that some sources and templates belong to. */
  emit(overlay: Overlay, only: readonly string[] | undefined): Promise<EmitHashesByFile> {
    return this.compiler.emit(overlay, only);
  }

  /**
   * Prints an outcome and returns whether it passed. Throws a `UserError` outcome, except in watch
   * mode, which logs it as a failure and keeps running.
   */
  report(outcome: GateOutcome): boolean {
    if (!(outcome instanceof UserError)) {
      report(outcome.verdict, outcome.seconds, this.options, this.logger);
      return outcome.verdict.success;
    }
    if (!this.options.watch) {
      throw outcome;
    }
    this.logger.error(outcome.message);
    return false;
  }

  /** Checks once or, in watch mode, after each change until closed. */
  async *streamOutcomes(): AsyncGenerator<GateOutcome> {
    while (!this.closed) {
      const outcome = await this.check();
      if (outcome) {
        yield outcome;
      }
      if (!this.options.watch) {
        return;
      }
      await this.wakeup.wait();
    }
  }

  /** Reports each outcome, and yields whether it passed. */
  async *run(): AsyncGenerator<boolean> {
    try {
      await this.prepare();
      for await (const outcome of this.streamOutcomes()) {
        yield this.report(outcome);
      }
    } finally {
      await this.close();
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    this.progress.stop();
    this.restartWatcher?.close();
    this.wakeup.notify();
    await Promise.all(
      [this.compiler, ...this.specCompilers, this.compilerPool].map((client) => client.close()),
    );
  }

  /**
   * Checks the spec and web worker programs one after another. Outside watch mode it closes the
   * previous compiler first, so that only one program is in memory at a time.
   */
  private async checkSpecs(overlay?: Overlay): Promise<CheckResult[]> {
    const results: CheckResult[] = [];
    for (const [index, client] of this.specCompilers.entries()) {
      if (!this.options.watch) {
        await (this.specCompilers[index - 1] ?? this.compiler).close();
      }
      results.push(
        this.closed
          ? NOTHING_CHECKED
          : await client.run({ kind: 'check' }, overlay).catch(passIfEmpty),
      );
    }
    return results;
  }

  /** Returns a warning if findings that were added to a baseline fail the ordinary build too. */
  private async checkOrdinaryBuild(
    added: readonly Finding[],
    results: readonly CheckResult[],
  ): Promise<string[]> {
    if (added.length === 0) {
      return [];
    }
    await this.closeStrictCompilers();
    const programs = [this.options.request, ...this.options.specs.requests].map(
      (request, index) => ({ request, result: results[index] ?? NOTHING_CHECKED }),
    );
    return this.closed ? [] : warnOfBrokenBuild(added, programs, this.compilerPool);
  }

  private async requireSameJavaScript(
    verdict: Verdict,
    onStep: (step: string) => void,
  ): Promise<Verdict> {
    const { options, compilerPool } = this;
    if (options.typesOnlySince === undefined) {
      return verdict;
    }
    await this.closeStrictCompilers();
    return this.closed
      ? verdict
      : requireSameJavaScript(verdict, options.typesOnlySince, options, compilerPool, onStep);
  }

  private async addPlan(verdict: Verdict, onStep: (step: string) => void): Promise<Verdict> {
    if (!this.options.showsPlan || verdict.incomplete.length > 0 || this.closed) {
      return verdict;
    }
    await this.closeStrictCompilers();
    return {
      ...verdict,
      plan: await createPlan(verdict.findings, this.options, {
        compilers: this.compilerPool,
        onStep,
      }),
    };
  }

  /** Frees the memory of the strict programs, before another program is loaded. */
  private async closeStrictCompilers(): Promise<void> {
    await Promise.all([this.compiler, ...this.specCompilers].map((client) => client.close()));
  }

  private addSpecVerdictUnlessClosed(
    verdict: Verdict,
    results: readonly CheckResult[],
    overlay?: Overlay,
    onAdded?: (finding: Finding) => void,
  ): Verdict {
    return this.closed
      ? verdict
      : addSpecVerdict(verdict, results, applyOverlay(this.options, overlay), onAdded);
  }
}

/** Adds unsaved texts to the options, because matching against the baseline also reads sources. */
function applyOverlay(options: GateOptions, overlay: Overlay | undefined): GateOptions {
  return overlay ? { ...options, request: { ...options.request, overlay } } : options;
}
