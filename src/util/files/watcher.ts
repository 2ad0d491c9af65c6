import { existsSync, type FSWatcher, watch } from 'node:fs';
import * as path from 'node:path';
import { walkUpFolders, isInNodeModules } from './paths';

const DEBOUNCE_MS = 30;
const FALLBACK_POLL_MS = 1000;

/**
 * Calls `onChange` when any of a set of paths may have changed. It watches their folders, because
 * editors replace a file when they save it, and because a new file may appear beside it.
 */
export class Watcher {
  private watchers: FSWatcher[] = [];
  private folders = new Set<string>();
  private debounceTimer: NodeJS.Timeout | undefined;
  private poller: NodeJS.Timeout | undefined;
  private hasSeenEvent = true;

  constructor(
    private readonly onChange: () => void,
    private readonly pollInterval: number | undefined,
  ) {}

  /** Watches these paths from now on. Like Angular's watcher, it leaves out node_modules. */
  watch(paths: Iterable<string>): void {
    if (this.pollInterval !== undefined || this.poller) {
      this.poller ??= setInterval(this.onChange, this.pollInterval);
      return;
    }
    const folders = new Set<string>();
    for (const folder of new Set([...paths].map((file) => path.dirname(file)))) {
      if (!isInNodeModules(folder)) {
        folders.add([...walkUpFolders(folder)].find(existsSync) ?? folder);
      }
    }
    // New watchers also cover a folder that was deleted and created again with the same name.
    const previous = this.watchers;
    this.watchers = [];
    for (const folder of folders) {
      try {
        this.watchers.push(watch(folder, this.notify).on('error', this.notify));
      } catch {
        // The system has run out of watches, or the folder has just been deleted.
        this.poller ??= setInterval(this.onChange, FALLBACK_POLL_MS);
      }
    }
    previous.forEach((watcher) => watcher.close());
    if ([...folders].some((folder) => !this.folders.has(folder))) {
      // An edit may have come between reading a file and watching it.
      this.notify();
    }
    this.folders = folders;
  }

  /** Whether no event has occurred since the last call. Always false while polling. */
  isUnchangedSinceLastCall(): boolean {
    const isDiskUnchanged = !this.hasSeenEvent && !this.poller;
    this.hasSeenEvent = false;
    return isDiskUnchanged;
  }

  close(): void {
    this.watchers.forEach((watcher) => watcher.close());
    clearTimeout(this.debounceTimer);
    clearInterval(this.poller);
  }

  private readonly notify = (): void => {
    this.hasSeenEvent = true;
    clearTimeout(this.debounceTimer);
    this.debounceTimer = setTimeout(this.onChange, DEBOUNCE_MS);
  };
}
