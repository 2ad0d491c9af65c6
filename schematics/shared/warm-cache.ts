import { isDeepStrictEqual } from 'node:util';
import { parse } from 'jsonc-parser';
import type { Snapshot } from '../../src/cache/snapshot';
import { SnapshotStore } from '../../src/cache/store';
import type { Overlay, ProgramRequest } from '../../src/model/request';
import { getRelativePath } from '../../src/util/files/paths';
import { TrackedFiles } from '../../src/util/files/tracked-files';
import { runOnExit } from './on-exit';

interface PendingSnapshot {
  readonly snapshot: Snapshot;
  readonly request: ProgramRequest;
  readonly cacheFolder: string;
  /** The schematic's edits, which the check saw before they were written. */
  readonly overlay: Overlay;
}

/** Saves a schematic's check to the cache, so that the user's first check compiles nothing. */
export function saveToCacheOnExit(item: PendingSnapshot): void {
  runOnExit(() => saveIfWritten(item));
}

function saveIfWritten({ snapshot, request, cacheFolder, overlay }: PendingSnapshot): void {
  const disk = new TrackedFiles();
  const states = { ...snapshot.states };
  for (const [file, text] of Object.entries(overlay).filter(([name]) => name in states)) {
    const written = disk.read(file);
    const name = getRelativePath(request.workspaceRoot, file);
    // The CLI runs Prettier on what a schematic wrote. In a tsconfig, that can only move a finding.
    const isOnlyFormatted =
      file.endsWith('.json') &&
      isDeepStrictEqual(parse(written ?? ''), parse(text)) &&
      !snapshot.generalFindings.some((finding) => finding.file === name);
    if (written !== text && !isOnlyFormatted) {
      return;
    }
    states[file] = disk.hash(file);
  }
  new SnapshotStore(cacheFolder, request).save({ ...snapshot, states });
}
