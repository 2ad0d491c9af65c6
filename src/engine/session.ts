import * as path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { affectedBy, isSameProgram } from '../cache/affected';
import { type Answers, Inputs, isListing, watchedPathOf } from '../util/files/tracked-files';
import { resultOf, type Snapshot } from '../cache/snapshot';
import type { Store } from '../cache/store';
import type { Check } from '../model/check';
import { type CheckSet, loadChecks, onlyThese } from '../checks/plugins';
import { findCompilers } from '../config/versions';
import { relativePath, toPosix } from '../util/files/paths';
import type { CheckResult } from '../model/finding';
import { UserError } from '../util/user-error';
import { analyse, type Job } from './analysis';
import type { HostState } from '../ngtsc/host';
import { outlineOf } from '../cache/outline';
import { type ProgramConfig, readProgramConfig } from '../ngtsc/program-config';
import type { ProgramRequest, Progress } from '../model/request';
import { isGlobalFile } from '../ngtsc/syntax';
import type { Toolchain } from '../ngtsc/toolchain';
import { typingChecks } from '../typing/typing-checks';

export interface SessionOptions {
  /** Whether `check` will be called again. */
  readonly isRepeated?: boolean | undefined;
  readonly store?: Store | undefined;
  /** Checks to run in place of those that the tsconfig asks for. */
  readonly onlyChecks?: readonly Check[] | undefined;
}

/** Checks one program, again and again, redoing only what has changed. */
export class CompilerSession {
  /** The source files that the last call checked. */
  checked: readonly string[] = [];
  private readonly state: HostState = { inputs: new Inputs(), sourceFiles: new Map() };
  /** The last run that saw everything. */
  private snapshot: Snapshot | undefined;
  private last: { readonly answers: Answers; readonly result: CheckResult } | undefined;
  private chain: ProgramConfig['chain'] | undefined;
  private readonly pluginDigests = new Map<string, string>();

  constructor(
    private readonly toolchain: Toolchain,
    private request: ProgramRequest,
    private readonly options: SessionOptions = {},
  ) {
    this.snapshot = options.store?.load();
  }

  /** The paths on which the last result depends. */
  inputPaths(): string[] {
    return Object.keys(this.state.inputs.answers).map(watchedPathOf);
  }

  readConfig(): ProgramConfig {
    return readProgramConfig(this.toolchain, this.request, this.state.inputs);
  }

  /**
   * Gives the very same result object as last time when nothing has changed.
   *
   * @param changes What differs in the request from now on, such as the overlay.
   */
  check(
    onProgress: (progress: Progress) => void = () => undefined,
    changes: Partial<ProgramRequest> = {},
  ): CheckResult {
    const { inputs } = this.state;
    const { last, snapshot } = this;
    this.request = { ...this.request, ...changes };
    this.last = undefined;
    this.checked = [];
    inputs.overlay = this.request.overlay ?? {};
    inputs.reset();
    if (last && inputs.changesSince(last.answers).length === 0) {
      return (this.last = last).result;
    }
    const next = (snapshot && this.update(snapshot, onProgress)) ?? this.runWhole(onProgress);
    if (next.incomplete.length === 0) {
      this.snapshot = next;
    }
    this.last = {
      answers: next.answers,
      result: resultOf(next),
    };
    return this.last.result;
  }

  /** Keeps the last complete run for later processes. */
  save(): void {
    if (this.snapshot) {
      this.options.store?.save(this.snapshot);
    }
  }

  private jobFor(onProgress: Job['onProgress']): Job {
    const { toolchain, request, state, options } = this;
    const config = this.readConfig();
    if (!isDeepStrictEqual(this.chain, config.chain)) {
      // A source file keeps what the binder made of it, and that depends on the options.
      state.sourceFiles.clear();
      this.chain = config.chain;
    }
    const only = request.typingDirective
      ? typingChecks(request.typingDirective)
      : options.onlyChecks;
    const checks = only ? onlyThese(only) : loadChecks(config.settings);
    this.noteTools(checks);
    return {
      toolchain,
      request,
      config,
      checks,
      state,
      onProgress,
      isKept: options.isRepeated === true || options.store !== undefined,
    };
  }

  /** The compilers and the plugins are inputs too. A loaded module cannot be loaded anew. */
  private noteTools({ files }: CheckSet): void {
    const { inputs } = this.state;
    for (const file of [
      ...files,
      ...Object.values(findCompilers(path.dirname(this.request.tsConfig))).map(toPosix),
    ]) {
      const digest = inputs.digest(file);
      if ((this.pluginDigests.get(file) ?? digest) !== digest) {
        throw new UserError(
          relativePath(this.request.workspaceRoot, file),
          'it has changed since it was loaded.',
          'Start the command again.',
        );
      }
      this.pluginDigests.set(file, digest);
    }
    // Under pnpm, an upgrade leaves the old copy in place and moves a link.
    ['@angular/compiler-cli', 'typescript'].forEach((name) =>
      inputs.digest(`${this.request.workspaceRoot}/node_modules/${name}/package.json`),
    );
  }

  /** Gives `undefined` where only a whole run can tell. */
  private update(snapshot: Snapshot, onProgress: Job['onProgress']): Snapshot | undefined {
    const { ts } = this.toolchain;
    const { inputs } = this.state;
    // What a folder of sources holds matters only through the root files.
    const changes = inputs
      .changesSince(snapshot.answers)
      .filter((key) => !isListing(key) || key.includes('/@types'));
    const job = this.jobFor(onProgress);
    if (!isDeepStrictEqual(snapshot.rootNames, job.config.rootNames) || this.request.wantsFixes) {
      return undefined;
    }
    if (changes.length === 0) {
      return { ...snapshot, answers: inputs.answers };
    }
    const selection = affectedBy(
      snapshot,
      changes,
      this.request.workspaceRoot,
      (name, { resources }) => {
        const file = ts.createSourceFile(
          name,
          inputs.read(name) ?? '',
          ts.ScriptTarget.ES2022,
          true,
        );
        return isGlobalFile(ts, file)
          ? undefined
          : outlineOf(
              ts,
              file,
              resources.map((resource) => inputs.read(resource) ?? ''),
              snapshot.hasDroppable,
            );
      },
    );
    const next = selection && analyse(job, { snapshot, selection });
    const holds =
      next?.isDivisible &&
      next.incomplete.length === 0 &&
      next.general.length === snapshot.general.length &&
      isSameProgram(snapshot, next);
    this.checked = [...(selection?.files ?? [])];
    return holds ? next : undefined;
  }

  private runWhole(onProgress: Job['onProgress']): Snapshot {
    this.state.inputs.reset();
    this.state.resolutions = undefined;
    const job = this.jobFor(onProgress);
    job.onProgress({ phase: 'reading files' });
    const next = analyse(job);
    this.checked = Object.keys(next.files).filter((name) => next.files[name]?.isSource);
    return next;
  }
}
