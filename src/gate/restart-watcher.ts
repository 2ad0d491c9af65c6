import { statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { findFilesByName } from '../util/files/paths';
import { Watcher } from '../util/files/watcher';
import type { GateOptions } from './options';

/** Matches sources, templates and the files that configure the compiler. */
const INPUT_FILE = /\.([cm]?[jt]sx?|html)$|^(tsconfig.*|package(-lock)?)\.json$/;

/**
 * Watches the workspace after a worker has died, because the worker's own watcher died with it. It
 * waits until a file has really changed: the same input would probably end the next worker too.
 */
export class RestartWatcher {
  private watcher: Watcher | undefined;
  private checkStartTime = Date.now();

  constructor(
    private readonly options: GateOptions,
    private readonly onChange: () => void,
  ) {}

  /** Stops watching, because a check begins, and that starts a new worker. */
  onCheckStarted(): void {
    this.checkStartTime = Date.now();
    this.close();
  }

  onWorkerDied(): void {
    this.close();
    const changeTimes = this.readChangeTimes();
    // The worker may have read a file before an edit that was made while it ran.
    const now = Date.now();
    if ([...changeTimes.values()].some((time) => time > this.checkStartTime && time <= now)) {
      this.onChange();
    }
    this.watcher = new Watcher(() => {
      if (!isDeepStrictEqual(this.readChangeTimes(), changeTimes)) {
        this.onChange();
      }
    }, this.options.poll);
    this.watcher.watch([this.options.request.tsConfig, ...changeTimes.keys()]);
  }

  close(): void {
    this.watcher?.close();
    this.watcher = undefined;
  }

  /** Returns when each file last changed. A worker that died has not said which files it read. */
  private readChangeTimes(): Map<string, number> {
    const { workspaceRoot, outputFile } = this.options;
    const times = new Map<string, number>();
    for (const file of findFilesByName(workspaceRoot, INPUT_FILE)) {
      if (file !== outputFile) {
        times.set(file, readChangeTime(file));
      }
    }
    return times;
  }
}

function readChangeTime(file: string): number {
  try {
    return Math.floor(statSync(file).ctimeMs);
  } catch {
    // The file has just been deleted, or it is a broken link.
    return 0;
  }
}
