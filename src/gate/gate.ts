import * as path from 'node:path';
import { CompilerClient } from '../compiler/client';
import { readTsConfigChain } from '../config/tsconfig-chain';
import { installedVersions, untestedVersionWarning } from '../config/versions';
import type { CheckResult } from '../findings/finding';
import type { Verdict } from '../findings/verdict';
import { ProgressLine } from '../reporters/progress';
import { report } from '../reporters/report';
import type { Logger } from '../reporters/terminal';
import { UserError } from '../user-error';
import { Bell } from './bell';
import { judge } from './judge';
import type { GateOptions } from './options';

/** A finished check that has not been reported yet. */
export type Outcome = { readonly verdict: Verdict; readonly seconds: number } | UserError;

/** The strict check from options to report, once or in watch mode. */
export class Gate {
  /** Rings when a file may have changed, and on `close`. */
  readonly bell = new Bell();
  readonly progress = new ProgressLine(process.stderr);
  private readonly compiler: CompilerClient;
  private lastSeen: CheckResult | string | undefined;
  private closed = false;

  constructor(
    readonly options: GateOptions,
    private readonly logger: Logger,
  ) {
    const watch = options.watch ? { extraFiles: [], poll: options.poll } : undefined;
    this.compiler = new CompilerClient(
      { request: options.request, watch },
      { onProgress: (progress) => this.progress.update(progress), onTouched: this.bell.ring },
    );
  }

  isClosed(): boolean {
    return this.closed;
  }

  /** Throws a `UserError` for bad input, before anything is built or written. */
  async prepare(): Promise<void> {
    const { workspaceRoot, tsConfig } = this.options.request;
    readTsConfigChain(workspaceRoot, tsConfig);
    const warning = untestedVersionWarning(installedVersions(path.dirname(tsConfig)));
    if (warning) {
      this.logger.warn(warning);
    }
    await this.compiler.prepare();
  }

  /** Gives `undefined` when there is no news since the last call, or the gate has been closed. */
  async check(): Promise<Outcome | undefined> {
    const start = performance.now();
    try {
      const result = await this.compiler.check();
      return this.isNews(result)
        ? { verdict: judge(result, this.options), seconds: (performance.now() - start) / 1000 }
        : undefined;
    } catch (error) {
      if (!(error instanceof UserError)) {
        throw error;
      }
      return this.isNews(error.message) ? error : undefined;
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

  /** Checks once or, in watch mode, after each change until closed. Yields whether each passed. */
  async *run(): AsyncGenerator<boolean> {
    try {
      await this.prepare();
      while (!this.closed) {
        const outcome = await this.check();
        if (outcome) {
          yield this.report(outcome);
        }
        if (!this.options.watch) {
          return;
        }
        await this.bell.wait();
      }
    } finally {
      await this.close();
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    this.progress.stop();
    this.bell.ring();
    await this.compiler.close();
  }

  private isNews(seen: CheckResult | string): boolean {
    const isNew = seen !== this.lastSeen && !this.closed;
    this.lastSeen = seen;
    return isNew;
  }
}
