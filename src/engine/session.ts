import { existsSync } from 'node:fs';
import * as path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { findOwningSources, listRootFiles } from '../cache/affected';
import type { Snapshot } from '../cache/snapshot';
import type { SnapshotStore } from '../cache/store';
import { ineffectiveTemplateGuard } from '../checks/built-in/ineffective-template-guard';
import { type CheckSet, loadChecks, createCheckSet } from '../checks/plugins';
import { findCompilers } from '../config/versions';
import { hashEmittedOutput } from '../fixes/verify/hash-output';
import type { Check } from '../model/check';
import type { EmitHashesByFile } from '../model/emit-hashes';
import type { Finding } from '../model/finding';
import type { Inspection, Job, Overlay, ProgramRequest, Partition } from '../model/request';
import type { CheckResult } from '../model/result';
import type { HostState } from '../ngtsc/host';
import { convertViewEngineLibraries } from '../ngtsc/ngcc';
import { type ProgramConfig, readProgramConfig } from '../ngtsc/program-config';
import { ParsedFiles } from '../ngtsc/parsed-files';
import type { Toolchain } from '../ngtsc/toolchain';
import { directiveGuards } from '../typing/directive-guards';
import { createPlainTemplatesCheck } from '../typing/plain-templates';
import { getRelativePath, resolvePath, toPosix } from '../util/files/paths';
import {
  type FileStates,
  isListingKey,
  TrackedFiles,
  getWatchedPath,
} from '../util/files/tracked-files';
import { UserError } from '../util/user-error';
import { Inspector } from './incremental/inspector';
import { checkNamedFiles } from './incremental/named-files-run';
import { updateSnapshot, updateSnapshotWhileTyping } from './incremental/update';
import { openProgram } from './open-program';
import { checkPartition, checkShard, type PartitionResult } from './parallel/partition-run';
import type { WorkerSettings } from './protocol';
import { listSources, toCheckResult } from './result';
import type { Run } from './run';
import { checkProgramWithFixes, checkWholeProgram } from './whole-run';

export interface SessionOptions extends Pick<
  WorkerSettings,
  'isReadOnly' | 'expectsUnfinishedEdits'
> {
  /** Whether `run` will be called again. */
  readonly willRunAgain?: boolean | undefined;
  readonly store?: SnapshotStore | undefined;
  /** The snapshot of an earlier session, to continue from. */
  readonly earlier?: Snapshot | undefined;
  /** The files that earlier sessions of this thread have parsed. */
  readonly parsedFiles?: ParsedFiles;
  /** Checks to run instead of the checks that the tsconfig enables. */
  readonly onlyChecks?: readonly Check[] | undefined;
}

/** Checks one program repeatedly, and redoes only the work that changes have made necessary. */
export class CompilerSession {
  /** The source files that the last call checked. */
  checkedFiles: readonly string[] = [];
  /** Whether the last call avoided a whole run. */
  wasPartial = false;
  /** The snapshot of the last complete run. */
  snapshot: Snapshot | undefined;
  private readonly state: HostState;
  private last: { readonly states: FileStates; readonly result: CheckResult } | undefined;
  private readonly parsedFiles: ParsedFiles;
  private hasRunNgcc = false;
  /** The parsed configuration. It is cleared whenever the disk may have changed. */
  private config: ProgramConfig | undefined;
  private readonly inspector: Inspector;
  private readonly loadedModuleHashes = new Map<string, string>();

  constructor(
    private readonly toolchain: Toolchain,
    private request: ProgramRequest,
    private readonly options: SessionOptions = {},
  ) {
    this.parsedFiles = options.parsedFiles ?? new ParsedFiles();
    this.state = { inputs: new TrackedFiles(), sourceFiles: this.parsedFiles.files };
    this.inspector = new Inspector(toolchain, this.state.sourceFiles);
    this.snapshot = options.earlier ?? options.store?.load();
    this.state.inputs.overlay = request.overlay ?? {};
  }

  /** Lists the paths on which the last result depends. */
  listInputPaths(): string[] {
    return Object.keys(this.last?.states ?? this.state.inputs.states).map(getWatchedPath);
  }

  readConfig(): ProgramConfig {
    return (this.config ??= readProgramConfig(this.toolchain, this.request, this.state.inputs));
  }

  /**
   * Runs a job. If nothing has changed, it returns the same result object as the previous call.
   *
   * @param overlay Replaces the request's overlay, for this and all later runs.
   */
  run(
    job: Job = { kind: 'check' },
    overlay = this.request.overlay,
    onProgress: Run['onProgress'] = () => undefined,
  ): CheckResult {
    return (
      this.runIncrementally(job, overlay, onProgress) ??
      this.commitSnapshot(this.runWhole(job, onProgress), job)
    );
  }

  /**
   * Tries to run a job by reusing the last snapshot. Returns undefined if a whole run is needed.
   *
   * @param isDiskUnchanged Whether the workspace's files on disk are known to be unchanged.
   */
  runIncrementally(
    job: Job,
    overlay: Overlay | undefined,
    onProgress: Run['onProgress'],
    isDiskUnchanged = false,
  ): CheckResult | undefined {
    const { inputs } = this.state;
    const last = job.kind === 'fix' ? undefined : this.last;
    this.request = { ...this.request, overlay: overlay ?? this.request.overlay };
    this.last = undefined;
    [this.checkedFiles, this.wasPartial] = [[], true];
    const currentOverlay = this.request.overlay ?? {};
    // The watcher does not cover node_modules. Looking for changes there can wait until a file is
    // saved or changes on disk.
    if (isDiskUnchanged && isKeystroke(inputs.overlay, currentOverlay)) {
      inputs.replaceOverlay(currentOverlay);
    } else {
      this.resetFileStates();
      inputs.overlay = currentOverlay;
    }
    if (last && inputs.listChangesSince(last.states).length === 0) {
      return (this.last = last).result;
    }
    if (last?.result.incomplete.length !== 0) {
      // Module resolutions from a discarded run may be wrong for the snapshot's files.
      this.state.resolutions = undefined;
    }
    const { snapshot } = this;
    if (!snapshot || this.request.shard || needsWholeRun(job, snapshot)) {
      return undefined;
    }
    if (job.kind === 'fix' && job.only) {
      const files = job.only.map((file) => resolvePath(this.request.workspaceRoot, file));
      const partialSnapshot = checkNamedFiles(this.prepare(job, onProgress), snapshot, files);
      return partialSnapshot.incomplete.length === 0 &&
        partialSnapshot.generalFindings.length === snapshot.generalFindings.length
        ? toCheckResult(partialSnapshot)
        : undefined;
    }
    const next = this.update(snapshot, job, onProgress);
    return next && this.commitSnapshot(next, job);
  }

  /** Records a snapshot as the latest run, and returns its result. */
  commitSnapshot(next: Snapshot, job: Job): CheckResult {
    if (next.incomplete.length === 0) {
      this.snapshot = next;
    }
    const sources = job.kind === 'fix' && {
      sources: listSources(next, this.request.workspaceRoot),
    };
    this.last = { states: next.states, result: { ...toCheckResult(next), ...sources } };
    return this.last.result;
  }

  /** Returns how many milliseconds each file took in the last partitioned run. */
  getCheckTimes(): Record<string, number> {
    return Object.fromEntries(
      Object.entries(this.snapshot?.files ?? {}).flatMap(([file, { cost }]) =>
        cost === undefined ? [] : [[file, cost]],
      ),
    );
  }

  /** Returns the findings of an inspection, or none before the first complete run. */
  inspect(inspection: Inspection): Finding[] {
    return this.snapshot ? this.inspector.inspect(inspection, this.request, this.snapshot) : [];
  }

  /**
   * Emits some files with an overlay applied. After a complete run, it loads only what they need.
   */
  emit(overlay: Overlay, only: readonly string[] | undefined): EmitHashesByFile {
    const { snapshot, toolchain } = this;
    const request = { ...this.request, overlay };
    const names = only?.map((file) => resolvePath(request.workspaceRoot, file));
    const roots = snapshot && names && listRootFiles(snapshot, findOwningSources(snapshot, names));
    const opened = openProgram(toolchain, request, this.parsedFiles, roots);
    return opened ? hashEmittedOutput(opened.program, request, only) : {};
  }

  /** Writes the last complete run to the cache, for later processes. */
  save(): void {
    if (this.snapshot) {
      this.options.store?.save(this.snapshot);
    }
  }

  private prepare(job: Job, onProgress: Run['onProgress']): Run {
    const { toolchain, request, state, options } = this;
    const config = this.readConfig();
    this.parsedFiles.keepCompatible(toolchain.ts, config.options);
    const fixedChecks =
      job.kind === 'type-templates'
        ? [ineffectiveTemplateGuard, directiveGuards, createPlainTemplatesCheck(job.directiveFile)]
        : options.onlyChecks;
    const checks = fixedChecks
      ? createCheckSet(fixedChecks)
      : loadChecks(toolchain.ts, config.settings);
    this.trackLoadedModules(checks);
    const recordsDependencies = options.willRunAgain === true || options.store !== undefined;
    return {
      toolchain,
      request,
      job,
      config,
      checks,
      state,
      onProgress,
      recordsDependencies,
    };
  }

  /**
   * Records the compilers and the plugins as inputs of the run. Throws if one of them has changed,
   * because a loaded module cannot be loaded again.
   */
  private trackLoadedModules({ files }: CheckSet): void {
    const { inputs } = this.state;
    for (const file of [
      ...files,
      ...Object.values(findCompilers(path.dirname(this.request.tsConfig))).map(toPosix),
    ]) {
      const digest = inputs.hash(file);
      if ((this.loadedModuleHashes.get(file) ?? digest) !== digest) {
        throw new UserError(
          getRelativePath(this.request.workspaceRoot, file),
          'it has changed since it was loaded.',
          'Start the command again.',
          'loaded-module-changed',
        );
      }
      this.loadedModuleHashes.set(file, digest);
    }
    // Under pnpm, an upgrade leaves the old copy in place and only changes a symlink.
    ['@angular/compiler-cli', 'typescript'].forEach((name) =>
      inputs.hash(`${this.request.workspaceRoot}/node_modules/${name}/package.json`),
    );
  }

  /** Brings a snapshot up to date. Returns undefined if a whole run is needed. */
  private update(
    snapshot: Snapshot,
    job: Job,
    onProgress: Run['onProgress'],
  ): Snapshot | undefined {
    const { inputs } = this.state;
    const keys = inputs.listChangesSince(snapshot.states).filter((key) => !isListingKey(key));
    const run = this.prepare(job, onProgress);
    const getRootFileLists = ({ rootNames, builtNames }: Snapshot | ProgramConfig): unknown => [
      rootNames,
      builtNames,
    ];
    if (
      keys.length === 0 &&
      isDeepStrictEqual(getRootFileLists(snapshot), getRootFileLists(run.config))
    ) {
      return { ...snapshot, states: inputs.states };
    }
    const { resolutions } = this.state;
    const update = this.options.expectsUnfinishedEdits
      ? updateSnapshotWhileTyping(run, snapshot, keys)
      : updateSnapshot(run, snapshot, keys);
    if (resolutions !== this.state.resolutions) {
      this.inspector.resetResolutions();
    }
    this.checkedFiles = [...(update?.files ?? [])].filter(
      (name) => update?.snapshot.files[name]?.isSource,
    );
    return update?.snapshot;
  }

  private resetFileStates(): void {
    this.config = undefined;
    this.state.inputs.reset();
    this.inspector.resetFileStates();
  }

  /** Prepares a run after clearing the recorded file states, so that it reads every file again. */
  private prepareWholeRun(job: Job, onProgress: Run['onProgress']): Run {
    this.wasPartial = false;
    this.resetFileStates();
    this.state.resolutions = undefined;
    this.inspector.resetResolutions();
    const run = this.prepare(job, onProgress);
    onProgress({ phase: 'reading files' });
    return run;
  }

  /** Checks one partition of the program, as one of several workers. */
  runPartition(job: Job, onProgress: Run['onProgress'], partition: Partition): PartitionResult {
    return checkPartition(this.prepareWholeRun(job, onProgress), partition);
  }

  runWhole(job: Job, onProgress: Run['onProgress']): Snapshot {
    const check = this.request.shard
      ? checkShard
      : job.kind === 'fix'
        ? checkProgramWithFixes
        : checkWholeProgram;
    const next = check(this.prepareWholeRun(job, onProgress));
    if (next.incomplete.length > 0 && !this.hasRunNgcc && !this.options.isReadOnly) {
      const tsConfig = this.request.bundler?.tsConfig ?? this.request.tsConfig;
      this.hasRunNgcc = convertViewEngineLibraries(
        this.toolchain,
        tsConfig,
        toCheckResult(next).findings,
      );
      if (this.hasRunNgcc) {
        return this.runWhole(job, onProgress);
      }
    }
    this.checkedFiles = Object.keys(next.files).filter((name) => next.files[name]?.isSource);
    return next;
  }
}

/**
 * Whether a job cannot reuse the snapshot. Proposing fixes and explaining findings need the flow
 * graph of the whole program. Also, a step of `--fix` may have left a snapshot that covers only
 * part of the program.
 */
function needsWholeRun(
  job: Job,
  { supportsIncrementalUpdate, generalFindings }: Snapshot,
): boolean {
  return job.kind === 'fix'
    ? (job.proposes === true && !job.only) ||
        !supportsIncrementalUpdate ||
        (job.only !== undefined && generalFindings.some(({ identity }) => identity))
    : job.kind === 'explain';
}

/**
 * Whether the overlay has changed only by typing: the unsaved text of existing source files or
 * templates differs, and no file has been saved.
 */
function isKeystroke(before: Overlay, after: Overlay): boolean {
  const changed = Object.keys(after).filter((file) => after[file] !== before[file]);
  return (
    Object.keys(before).every((file) => file in after) &&
    changed.length > 0 &&
    changed.every((file) => /\.([cm]?tsx?|html)$/.test(file) && existsSync(file))
  );
}
