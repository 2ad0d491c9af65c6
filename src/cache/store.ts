import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import * as path from 'node:path';
import { ownBuild } from '../config/versions';
import type { ProgramRequest } from '../model/request';
import { digestOf } from '../util/digest';
import { ancestors, toPosix } from '../util/files/paths';
import type { FileStates } from '../util/files/tracked-files';
import { writeAtomically } from '../util/files/write-atomically';
import type { Snapshot } from './snapshot';

/** A file that no run has written for this long belongs to settings that are gone. */
const MAX_AGE_MS = 30 * 24 * 60 * 60 * 1000;

/** Keeps a program's snapshot on disk. Any fault here costs time, and never a verdict. */
export class Store {
  private readonly file: string;
  /** The workspace and the folders above it as JSON spells them, so that a checkout can move. */
  private readonly folders: readonly string[];

  constructor(
    folder: string,
    request: ProgramRequest,
    private readonly isReadOnly = false,
  ) {
    this.folders = [...ancestors(request.workspaceRoot)]
      .slice(0, -1)
      .map((name) => JSON.stringify(toPosix(name)).slice(0, -1));
    this.file = path.join(
      folder,
      `${digestOf(this.portable(JSON.stringify([ownBuild(), request])))}.json`,
    );
  }

  /** @param isWanted Is asked before the bulk of the file is parsed. */
  load(isWanted: (states: FileStates) => boolean = () => true): Snapshot | undefined {
    try {
      // Made now, so that the run sees the workspace's folders as the next one will.
      if (!this.isReadOnly) {
        mkdirSync(path.dirname(this.file), { recursive: true });
      }
      const bytes = readFileSync(this.file);
      const body = bytes.subarray(bytes.indexOf('\n') + 1);
      const end = body.indexOf('\n');
      const states = this.parse(body.subarray(0, end)) as FileStates;
      return isWanted(states) && bytes.indexOf(`${digestOf(body)}\n`) === 0
        ? { ...(this.parse(body.subarray(end)) as Omit<Snapshot, 'states'>), states }
        : undefined;
    } catch {
      return undefined;
    }
  }

  /** Writes three lines: a digest of the others, the states, and the rest. */
  save({ states, ...rest }: Snapshot): void {
    if (this.isReadOnly) {
      return;
    }
    try {
      const body = this.portable(`${JSON.stringify(states)}\n${JSON.stringify(rest)}`);
      writeAtomically(this.file, `${digestOf(body)}\n${body}`);
      for (const other of readdirSync(path.dirname(this.file)).map((name) =>
        path.join(path.dirname(this.file), name),
      )) {
        if (Date.now() - statSync(other).mtimeMs > MAX_AGE_MS) {
          rmSync(other, { recursive: true });
        }
      }
    } catch {
      // A read-only folder, or another run that got there first.
    }
  }

  private parse(line: Buffer): unknown {
    return JSON.parse(
      line
        .toString()
        .replace(/"\0(\d+)\0/g, (_match, depth: string) => this.folders[Number(depth)] ?? '"'),
    );
  }

  /** JSON has no raw NUL, so these marks cannot be mistaken for data. */
  private portable(json: string): string {
    const escaped = this.folders.map((folder) => folder.replace(/[^\w/]/g, '\\$&'));
    return json.replace(
      new RegExp(`(?:${[...escaped, '(?!)'].join('|')})(?=[/"|])`, 'g'),
      (folder) => `"\0${this.folders.indexOf(folder)}\0`,
    );
  }
}
