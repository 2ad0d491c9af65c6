import * as fs from 'node:fs';
import * as path from 'node:path';
import { hashContent } from '../hash';
import { stripIrrelevantManifestFields } from './manifest';
import { getRelativePath, toPosix } from './paths';
import { decodeText } from './text';

/**
 * The results of a run's file system lookups. A key that is a plain path holds the hash of that
 * file's content. Other keys are a path plus one of the suffixes below.
 */
export type FileStates = Record<string, string>;

/** The suffix for whether a path is a file, a folder or missing. */
const KIND = '|kind';
/** The suffix for the hash of a folder's entries. */
const LISTING = '|listing';
/** The suffix for the names of a folder's subfolders. */
const FOLDERS = '|folders';
/** The suffix for a path's real path, with symbolic links resolved. */
const TARGET = '|target';
/** The suffix for the hash of the parts of a package.json that affect compilation. */
const MANIFEST = '|manifest';

/**
 * Whether a key is for the listing of a folder that `include` searches. Such a listing matters only
 * through the files that it adds to or removes from the program.
 */
export function isListingKey(key: string): boolean {
  return key.endsWith(LISTING);
}

/** Returns the path of a key that records whether the path exists, or what its real path is. */
export function getProbedPath(key: string): string | undefined {
  return /^(.*)\|(kind|target)$/s.exec(key)?.[1];
}

/** Returns a path whose parent folder must be watched to notice that a key's state has changed. */
export function getWatchedPath(key: string): string {
  return key.replace(/\|(kind|target|manifest)$/, '').replace(/\|(listing|folders)$/, '/*');
}

/** The sorted names of a folder's subfolders, and of its files that a tsconfig could select. */
export interface FolderEntries {
  readonly files: readonly string[];
  readonly directories: readonly string[];
}

/** Lists a folder. A path in `overlaid` counts as a file, even if neither it nor its folder exists. */
function readFolderEntries(folder: string, overlaid: readonly string[]): FolderEntries {
  const [files, directories] = [new Set<string>(), new Set<string>()];
  const prefix = folder.replace(/\/?$/, '/');
  for (const file of overlaid.filter((name) => name.startsWith(prefix))) {
    const [name = '', inner] = file.slice(prefix.length).split('/');
    (inner === undefined ? files : directories).add(name);
  }
  for (const entry of tryOrUndefined(() => fs.readdirSync(folder, { withFileTypes: true })) ?? []) {
    const target = entry.isSymbolicLink()
      ? tryOrUndefined(() => fs.statSync(path.join(folder, entry.name)))
      : entry;
    if (target?.isDirectory()) {
      directories.add(entry.name);
    } else if (target?.isFile()) {
      files.add(entry.name);
    }
  }
  const selectable = [...files].filter((name) => /\.([cm]?[jt]sx?|json)$/i.test(name));
  return { files: selectable.sort(), directories: [...directories].sort() };
}

function tryOrUndefined<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch {
    return undefined;
  }
}

/**
 * The file system as the compiler sees it. It records every lookup, so that a later run can repeat
 * the lookups to find out what has changed.
 */
export class TrackedFiles {
  states: FileStates = {};
  /** The texts to use instead of the files on disk, by path. */
  overlay: Readonly<Record<string, string>> = {};
  private readonly hashes = new Map<string, { readonly stamp: string; readonly hash: string }>();
  /** The file that was hashed last, kept so that reading it next needs no second disk access. */
  private lastHashed: { readonly file: string; readonly bytes: Buffer } | undefined;

  /** Clears the recorded lookups. The hashes of unmodified files stay cached. */
  reset(): void {
    this.states = {};
  }

  /**
   * Replaces the overlay, assuming that nothing on disk has changed. If that adds or removes a
   * file, all recorded lookups are cleared.
   */
  replaceOverlay(overlay: Readonly<Record<string, string>>): void {
    const changed = Object.keys({ ...this.overlay, ...overlay }).filter(
      (file) => overlay[file] !== this.overlay[file],
    );
    const allExistOnDisk = changed.every((file) => fs.existsSync(file));
    // Copy the states, because a snapshot may still refer to the old object.
    const states = allExistOnDisk ? { ...this.states } : {};
    changed
      .flatMap((file) => [file, file + MANIFEST])
      .forEach((key) => Reflect.deleteProperty(states, key));
    [this.states, this.overlay] = [states, overlay];
  }

  hash(file: string): string {
    return this.lookUp(file);
  }

  /** Returns a file's text, decoded as TypeScript decodes it. */
  read(file: string): string | undefined {
    this.lookUp(file);
    return this.readUntracked(file);
  }

  /** Reads a package.json, and records only the parts of it that affect compilation. */
  readManifest(file: string): string | undefined {
    this.lookUp(file + MANIFEST);
    return this.readUntracked(file);
  }

  private readUntracked(file: string): string | undefined {
    const bytes =
      file in this.overlay
        ? undefined
        : this.lastHashed?.file === file
          ? this.lastHashed.bytes
          : tryOrUndefined(() => fs.readFileSync(file));
    this.lastHashed = undefined;
    const decoded = bytes && decodeText(bytes);
    return (
      this.overlay[file] ?? (decoded?.encoding === 'latin1' ? bytes?.toString() : decoded?.text)
    );
  }

  isFile(file: string): boolean {
    return this.lookUp(file + KIND) === 'file';
  }

  /** Returns a file's size in bytes, without reading the file. */
  getSize(file: string): number {
    const size = this.overlay[file]?.length;
    return size ?? (this.isFile(file) ? (tryOrUndefined(() => fs.statSync(file).size) ?? 0) : 0);
  }

  isFolder(folder: string): boolean {
    return this.lookUp(folder + KIND) === 'folder';
  }

  listEntries(folder: string): FolderEntries {
    const listing = readFolderEntries(folder, Object.keys(this.overlay));
    this.states[folder + LISTING] = hashContent(JSON.stringify(listing));
    return listing;
  }

  /** Records that files were read without tracking, so that no later run counts as unchanged. */
  recordUntrackedRead(): void {
    this.states[LISTING] = '';
  }

  listFolders(folder: string): string[] {
    return this.lookUp(folder + FOLDERS)
      .split('/')
      .filter(Boolean);
  }

  getRealPath(file: string): string {
    return toPosix(path.resolve(file, this.lookUp(file + TARGET)));
  }

  /** Lists the keys whose current state differs from the one in `states`. */
  listChangesSince(states: FileStates): string[] {
    return Object.keys(states).filter((key) => this.lookUp(key) !== states[key]);
  }

  /** Whether every key in `states` still has the same state. */
  isUnchangedSince(states: FileStates): boolean {
    // The workspace's own files come last, and are the likeliest to have changed.
    return Object.keys(states)
      .reverse()
      .every((key) => this.lookUp(key) === states[key]);
  }

  /** Returns the state of a key. The first call for a key reads the state and records it. */
  private lookUp(key: string): string {
    return (this.states[key] ??= this.readState(key));
  }

  private readState(key: string): string {
    const suffix =
      [KIND, LISTING, FOLDERS, TARGET, MANIFEST].find((item) => key.endsWith(item)) ?? '';
    const file = key.slice(0, key.length - suffix.length);
    if (suffix === LISTING) {
      return hashContent(JSON.stringify(readFolderEntries(file, Object.keys(this.overlay))));
    }
    if (suffix === FOLDERS) {
      return readFolderEntries(file, Object.keys(this.overlay)).directories.join('/');
    }
    if (suffix === TARGET) {
      return getRelativePath(file, tryOrUndefined(() => fs.realpathSync.native(file)) ?? file);
    }
    if (suffix === MANIFEST) {
      const manifest = this.readUntracked(file);
      return manifest === undefined ? '' : hashContent(stripIrrelevantManifestFields(manifest));
    }
    const text = this.overlay[file];
    if (text !== undefined) {
      return suffix === KIND ? 'file' : hashContent(text);
    }
    const stats = tryOrUndefined(() => fs.statSync(file, { throwIfNoEntry: false }));
    if (suffix === KIND) {
      const isFolder =
        stats?.isDirectory() ??
        Object.keys(this.overlay).some((name) => name.startsWith(`${file}/`));
      return isFolder ? 'folder' : stats?.isFile() ? 'file' : '';
    }
    return stats?.isFile() ? this.hashFileOnDisk(file, stats) : '';
  }

  private hashFileOnDisk(file: string, { ino, size, ctimeMs }: fs.Stats): string {
    const stamp = `${ino}:${size}:${ctimeMs}`;
    const cached = this.hashes.get(file);
    if (cached?.stamp === stamp) {
      return cached.hash;
    }
    const bytes = tryOrUndefined(() => fs.readFileSync(file));
    const hash = bytes ? hashContent(bytes) : '';
    this.lastHashed = bytes && { file, bytes };
    // A second write within one tick of the file system's clock would leave the same stamp, so the
    // stamp of a file that has just changed is not kept.
    this.hashes.set(file, { stamp: Date.now() - ctimeMs > 50 ? stamp : '', hash });
    return hash;
  }
}
