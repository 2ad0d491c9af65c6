import * as path from 'node:path';
import { readTsConfigChain } from '../config/tsconfig-chain';
import { installedVersions, untestedVersionWarning } from '../config/versions';
import { CompilerClient } from '../engine/client';
import type { ProgramRequest } from '../model/request';
import type { CheckResult } from '../model/result';
import type { Verdict } from '../model/verdict';
import { ProgressLine } from '../reporters/progress';
import { report } from '../reporters/report';
import type { Logger } from '../reporters/terminal';
import { undoUnfinishedWrite } from '../util/files/journal';
import { readText } from '../util/files/text';
import { UserError } from '../util/user-error';
import { Wakeup } from '../util/wakeup';
import { judgeAndRevise, loadBaseline } from './baseline-keeper';
import { fixAndJudge } from './fix-and-judge';
import type { GateOptions } from './options';

/** A finished check that has not been reported yet. */
export type Outcome = { readonly verdict: Verdict; readonly seconds: number } | UserError;

/** The strict check from options to report, once or in watch mode. */
export class Gate {
  /** Is notified when a file may have changed, and on `close`. */
  readonly wakeup = new Wakeup();
  readonly progress = new ProgressLine(process.stderr);
  private readonly compiler: CompilerClient;
  private lastSeen: readonly (CheckResult | string | undefined)[] = [];
  private lastError: string | undefined;
  private closed = false;
  private readonly others = new Set<CompilerClient>();

  constructor(
    readonly options: GateOptions,
    private readonly logger: Logger,
  ) {
    const { request, isBackground, cacheFolder } = options;
    const extraFiles = options.baseline === undefined ? [] : [options.baseline];
    const watch = options.watch ? { extraFiles, poll: options.poll } : undefined;
    this.compiler = new CompilerClient(
      { request, watch, isBackground, cacheFolder },
      {
        onProgress: (progress) => !options.isBackground && this.progress.update(progress),
        onTouched: this.wakeup.notify,
      },
    );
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
    loadBaseline(this.options);
    const untested = untestedVersionWarning(installedVersions(path.dirname(tsConfig)));
    for (const warning of [...this.options.warnings, ...(untested ? [untested] : [])]) {
      this.logger.warn(warning);
    }
    if (!this.options.fix) {
      await this.compiler.prepare();
    }
  }

  /** Gives `undefined` when there is no news since the last call, or the gate has been closed. */
  async check(): Promise<Outcome | undefined> {
    const start = performance.now();
    try {
      if (this.options.fix) {
        const verdict = await fixAndJudge(
          this.options,
          this.options.fix,
          (request) => this.clientFor(request),
          () => this.closed,
        );
        return this.closed ? undefined : { verdict, seconds: (performance.now() - start) / 1000 };
      }
      const result = await this.compiler.run({ kind: 'check' });
      const { baseline, watch } = this.options;
      const seen = [result, watch && baseline ? readText(baseline) : undefined];
      const isSame = !this.lastError && seen.every((item, i) => item === this.lastSeen[i]);
      if (isSame || this.closed) {
        return undefined;
      }
      const verdict = judgeAndRevise(result, this.options);
      [this.lastSeen, this.lastError] = [seen, undefined];
      return { verdict, seconds: (performance.now() - start) / 1000 };
    } catch (error) {
      if (!(error instanceof UserError)) {
        throw error;
      }
      const isRepeat = error.message === this.lastError;
      this.lastError = error.message;
      return isRepeat || this.closed ? undefined : error;
    } finally {
      this.progress.stop();
    }
  }

  /** Prints an outcome, and says whether it passed. In watch mode, bad input is only a failure. */
  report(outcome: Outcome): boolean {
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
  async *outcomes(): AsyncGenerator<Outcome> {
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
      for await (const outcome of this.outcomes()) {
        yield this.report(outcome);
      }
    } finally {
      await this.close();
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    this.progress.stop();
    this.wakeup.notify();
    await Promise.all([this.compiler, ...this.others].map((client) => client.close()));
  }

  /** A compiler for another program, which `close` stops too. */
  private clientFor(request: ProgramRequest): CompilerClient | undefined {
    if (this.closed) {
      return undefined;
    }
    const client = new CompilerClient(
      { request, watch: undefined, isRepeated: request === this.options.request },
      { onProgress: () => this.progress.update({ phase: 'verifying fixes' }) },
    );
    this.others.add(client);
    return client;
  }
}
