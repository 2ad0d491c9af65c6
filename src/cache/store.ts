import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import * as path from 'node:path';
import { readNgStrictBuildId } from '../config/versions';
import type { ProgramRequest } from '../model/request';
import { hashContent } from '../util/hash';
import { walkUpFolders, toPosix } from '../util/files/paths';
import type { FileStates } from '../util/files/tracked-files';
import { writeAtomically } from '../util/files/write-atomically';
import type { Snapshot } from './snapshot';

/** A cache file that has not been written for this long belongs to settings no longer in use. */
const MAX_AGE_MS = 30 * 24 * 60 * 60 * 1000;

/**
 * Keeps a program's snapshot on disk. A failure here only costs time, and never changes a result.
 */
export class SnapshotStore {
  private readonly file: string;
  /**
   * The workspace root and its ancestors, each as the start of a JSON string. The cache file has
   * placeholders for them, so that it stays valid if the checkout moves.
   */
  private readonly folders: readonly string[];

  constructor(
    folder: string,
    request: ProgramRequest,
    private readonly isReadOnly = false,
  ) {
    this.folders = [...walkUpFolders(request.workspaceRoot)]
      .slice(0, -1)
      .map((name) => JSON.stringify(toPosix(name)).slice(0, -1));
    this.file = path.join(
      folder,
      `${hashContent(this.replaceFoldersWithPlaceholders(JSON.stringify([readNgStrictBuildId(), request])))}.json`,
    );
  }

  /**
   * Reads the snapshot. Returns undefined if it is missing, corrupt or not wanted.
   *
   * @param isWanted Receives the file states before the rest of the file is parsed.
   */
  load(isWanted: (states: FileStates) => boolean = () => true): Snapshot | undefined {
    try {
      // Create the folder now, so that this run sees the same folders as the next run will.
      if (!this.isReadOnly) {
        mkdirSync(path.dirname(this.file), { recursive: true });
      }
      const bytes = readFileSync(this.file);
      const body = bytes.subarray(bytes.indexOf('\n') + 1);
      const end = body.indexOf('\n');
      const states = this.parse(body.subarray(0, end)) as FileStates;
      return isWanted(states) && bytes.indexOf(`${hashContent(body)}\n`) === 0
        ? { ...(this.parse(body.subarray(end)) as Omit<Snapshot, 'states'>), states }
        : undefined;
    } catch {
      return undefined;
    }
  }

  /**
   * Writes three lines: a hash of the other two, the file states, and the rest of the snapshot. It
   * also deletes expired cache files.
   */
  save({ states, ...rest }: Snapshot): void {
    if (this.isReadOnly) {
      return;
    }
    try {
      const body = this.replaceFoldersWithPlaceholders(
        `${JSON.stringify(states)}\n${JSON.stringify(rest)}`,
      );
      writeAtomically(this.file, `${hashContent(body)}\n${body}`);
      for (const other of readdirSync(path.dirname(this.file)).map((name) =>
        path.join(path.dirname(this.file), name),
      )) {
        if (Date.now() - statSync(other).mtimeMs > MAX_AGE_MS) {
          rmSync(other, { recursive: true });
        }
      }
    } catch {
      // The folder is read-only, or another run changed it at the same time.
    }
  }

  private parse(line: Buffer): unknown {
    return JSON.parse(
      line
        .toString()
        .replace(/"\0(\d+)\0/g, (_match, depth: string) => this.folders[Number(depth)] ?? '"'),
    );
  }

  /**
   * Replaces each of `folders` with a placeholder: its index between two NUL characters. JSON never
   * contains a raw NUL, so a placeholder cannot be mistaken for data.
   */
  private replaceFoldersWithPlaceholders(json: string): string {
    const escaped = this.folders.map((folder) => folder.replace(/[^\w/]/g, '\\$&'));
    // `(?!)` never matches. It keeps the group from being empty if there are no folders.
    return json.replace(
      new RegExp(`(?:${[...escaped, '(?!)'].join('|')})(?=[/"|])`, 'g'),
      (folder) => `"\0${this.folders.indexOf(folder)}\0`,
    );
  }
}
