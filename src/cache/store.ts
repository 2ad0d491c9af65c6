import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import * as path from 'node:path';
import { readNgStrictBuildId } from '../config/versions';
import type { ProgramRequest } from '../model/request';
import { hashContent } from '../util/hash';
import { walkUpFolders, toPosix } from '../util/files/paths';
import { type FileStates, getWatchedPath } from '../util/files/tracked-files';
import { writeAtomically } from '../util/files/write-atomically';
import type { Snapshot } from './snapshot';

/** A cache file that has not been written for this long belongs to settings no longer in use. */
const MAX_AGE_MS = 30 * 24 * 60 * 60 * 1000;

/** The parts of a snapshot that quote the user's code. Their paths are already relative. */
interface SavedReports extends Pick<Snapshot, 'generalFindings'> {
  /** The findings and comments of each record, in the order of the records. */
  readonly files: object[];
}

/**
 * Keeps a program's snapshot on disk. A failure here only costs time, and never changes a result.
 */
export class SnapshotStore {
  private readonly file: string;
  /**
   * The workspace root and its ancestors, each as the start of a JSON string. In the paths of the
   * run's files they are saved as placeholders, so that the cache stays valid if the checkout moves.
   */
  private readonly workspacePrefixes: readonly string[];

  constructor(
    folder: string,
    request: ProgramRequest,
    private readonly isReadOnly = false,
  ) {
    this.workspacePrefixes = [...walkUpFolders(request.workspaceRoot)]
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
      const states = this.parseWithRealFolders(body.subarray(0, end)) as FileStates;
      if (!isWanted(states) || bytes.indexOf(`${hashContent(body)}\n`) !== 0) {
        return undefined;
      }
      const [rest, reports] = this.parseWithRealFolders(body.subarray(end)) as [
        Snapshot,
        SavedReports,
      ];
      Object.values(rest.files).forEach((record, index) =>
        Object.assign(record, reports.files[index]),
      );
      return { ...rest, states, generalFindings: reports.generalFindings };
    } catch {
      return undefined;
    }
  }

  /**
   * Writes three lines: a hash of the other two, the file states, and the rest of the snapshot. It
   * also deletes expired cache files.
   */
  save(snapshot: Snapshot): void {
    if (this.isReadOnly) {
      return;
    }
    try {
      const body = this.serialise(snapshot);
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

  private serialise({ states, files, generalFindings, ...rest }: Snapshot): string {
    const dependencies: Record<string, object> = {};
    const reports: SavedReports = { generalFindings, files: [] };
    for (const [file, record] of Object.entries(files)) {
      const { findings, hidden, unreported, suppressions, blindSpots, ...others } = record;
      dependencies[file] = others;
      reports.files.push({ findings, hidden, unreported, suppressions, blindSpots });
    }
    // Routes, selectors and the checks' questions hold users' text too, so only a string that names
    // a file of the run counts as a path.
    const paths = new Set(
      [
        ...Object.keys(states).flatMap((key) =>
          states[key] === 'folder' ? [] : getWatchedPath(key),
        ),
        ...rest.rootNames,
        ...rest.builtNames,
      ].map((file) => JSON.stringify(file).slice(0, -1)),
    );
    const relocatable = this.replaceFoldersWithPlaceholders(
      JSON.stringify({ ...rest, files: dependencies }),
      // The path ends the string, or is followed by `#` and the name of a declaration.
      (text) => paths.has(text) || paths.has(text.replace(/#[^#]*$/, '')),
    );
    return `${this.replaceFoldersWithPlaceholders(JSON.stringify(states))}\n[${relocatable},${JSON.stringify(reports)}]`;
  }

  private parseWithRealFolders(line: Buffer): unknown {
    return JSON.parse(
      line
        .toString()
        .replace(
          /"\0(\d+)\0/g,
          (_match, depth: string) => this.workspacePrefixes[Number(depth)] ?? '"',
        ),
    );
  }

  /**
   * Replaces each of `workspacePrefixes` with a placeholder: its index between two NUL characters. JSON never
   * contains a raw NUL, so a placeholder cannot be mistaken for data.
   *
   * @param isPath Receives the JSON string that starts with the folder, without its closing quote.
   */
  private replaceFoldersWithPlaceholders(
    json: string,
    isPath: (text: string) => boolean = () => true,
  ): string {
    const escaped = this.workspacePrefixes.map((folder) => folder.replace(/[^\w/]/g, '\\$&'));
    // `(?!)` never matches. It keeps the group from being empty if there are no folders.
    return json.replace(
      new RegExp(`(?:${[...escaped, '(?!)'].join('|')})(?=[/"|])(?=([^"\\\\]*))`, 'g'),
      (folder, rest: string) =>
        isPath(folder + rest) ? `"\0${this.workspacePrefixes.indexOf(folder)}\0` : folder,
    );
  }
}
