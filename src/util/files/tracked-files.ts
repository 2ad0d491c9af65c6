import * as fs from 'node:fs';
import * as path from 'node:path';
import { digestOf } from '../digest';
import { essenceOfManifest } from './manifest';
import { relativePath, toPosix } from './paths';
import { decodeText } from './text';

/**
 * What a run saw of the file system. A key is a path for its content, or a
 * path with one of the marks below.
 */
export type FileStates = Record<string, string>;

const KIND = '|kind';
const LISTING = '|listing';
const FOLDERS = '|folders';
const TARGET = '|target';
const MANIFEST = '|manifest';

/** Whether a key is for a folder that `include` looks into, which counts only through its files. */
export function isListing(key: string): boolean {
  return key.endsWith(LISTING);
}

/** The path of a key that asks whether it exists, or where it leads. */
export function probedPathOf(key: string): string | undefined {
  return /^(.*)\|(kind|target)$/s.exec(key)?.[1];
}

/** A path in whose folder a change of this state would show. */
export function watchedPathOf(key: string): string {
  return key.replace(/\|(kind|target|manifest)$/, '').replace(/\|(listing|folders)$/, '/*');
}

/** The names in a folder that a tsconfig could select, sorted. */
export interface Entries {
  readonly files: readonly string[];
  readonly directories: readonly string[];
}

function entriesOf(folder: string): Entries {
  const [files, directories]: [string[], string[]] = [[], []];
  for (const entry of attempt(() => fs.readdirSync(folder, { withFileTypes: true })) ?? []) {
    const target = entry.isSymbolicLink()
      ? attempt(() => fs.statSync(path.join(folder, entry.name)))
      : entry;
    if (target?.isDirectory()) {
      directories.push(entry.name);
    } else if (target?.isFile() && /\.([cm]?[jt]sx?|json)$/i.test(entry.name)) {
      files.push(entry.name);
    }
  }
  return { files: files.sort(), directories: directories.sort() };
}

function attempt<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch {
    return undefined;
  }
}

/** The file system as the compiler sees it. It notes every question, so that a later run can ask again. */
export class TrackedFiles {
  states: FileStates = {};
  /** Files to see in place of those on disk. */
  overlay: Readonly<Record<string, string>> = {};
  private readonly digests = new Map<string, { readonly stamp: string; readonly digest: string }>();
  private latest: { readonly file: string; readonly bytes: Buffer } | undefined;

  /** Forgets the questions, but not the digests of files that have not been touched. */
  reset(): void {
    this.states = {};
  }

  /**
   * Takes the disk to be as it was, and other texts in place of some files. Where files come or
   * go by that, it forgets all.
   */
  retype(overlay: Readonly<Record<string, string>>): void {
    const changed = Object.keys({ ...this.overlay, ...overlay }).filter(
      (file) => overlay[file] !== this.overlay[file],
    );
    const areKnown = changed.every((file) => fs.existsSync(file));
    // The old object may belong to a snapshot.
    const states = areKnown ? { ...this.states } : {};
    changed
      .flatMap((file) => [file, file + MANIFEST])
      .forEach((key) => Reflect.deleteProperty(states, key));
    [this.states, this.overlay] = [states, overlay];
  }

  digest(file: string): string {
    return this.ask(file);
  }

  /** A file's text, decoded as TypeScript does it. */
  read(file: string): string | undefined {
    this.ask(file);
    return this.textOf(file);
  }

  /** Reads a package.json, of which only what bears on the code counts as its state. */
  readManifest(file: string): string | undefined {
    this.ask(file + MANIFEST);
    return this.textOf(file);
  }

  private textOf(file: string): string | undefined {
    const bytes =
      file in this.overlay
        ? undefined
        : this.latest?.file === file
          ? this.latest.bytes
          : attempt(() => fs.readFileSync(file));
    this.latest = undefined;
    const decoded = bytes && decodeText(bytes);
    return (
      this.overlay[file] ?? (decoded?.encoding === 'latin1' ? bytes?.toString() : decoded?.text)
    );
  }

  isFile(file: string): boolean {
    return this.ask(file + KIND) === 'file';
  }

  /** In bytes, without reading the file. */
  sizeOf(file: string): number {
    const size = this.overlay[file]?.length;
    return size ?? (this.isFile(file) ? (attempt(() => fs.statSync(file).size) ?? 0) : 0);
  }

  isFolder(folder: string): boolean {
    return this.ask(folder + KIND) === 'folder';
  }

  entries(folder: string): Entries {
    const entries = entriesOf(folder);
    this.states[folder + LISTING] = digestOf(JSON.stringify(entries));
    return entries;
  }

  /** Notes that something was read behind our back, so that no later run takes it as unchanged. */
  noteUnknown(): void {
    this.states[LISTING] = '';
  }

  folders(folder: string): string[] {
    return this.ask(folder + FOLDERS)
      .split('/')
      .filter(Boolean);
  }

  realPath(file: string): string {
    return toPosix(path.resolve(file, this.ask(file + TARGET)));
  }

  /** The keys whose states are no longer these. */
  changesSince(states: FileStates): string[] {
    return Object.keys(states).filter((key) => this.ask(key) !== states[key]);
  }

  /** Whether every state is still the same. */
  holds(states: FileStates): boolean {
    // The workspace's own files come last, and are the likeliest to have changed.
    return Object.keys(states)
      .reverse()
      .every((key) => this.ask(key) === states[key]);
  }

  private ask(key: string): string {
    return (this.states[key] ??= this.stateOf(key));
  }

  private stateOf(key: string): string {
    const mark =
      [KIND, LISTING, FOLDERS, TARGET, MANIFEST].find((item) => key.endsWith(item)) ?? '';
    const file = key.slice(0, key.length - mark.length);
    if (mark === LISTING) {
      return digestOf(JSON.stringify(entriesOf(file)));
    }
    if (mark === FOLDERS) {
      return entriesOf(file).directories.join('/');
    }
    if (mark === TARGET) {
      return relativePath(file, attempt(() => fs.realpathSync.native(file)) ?? file);
    }
    if (mark === MANIFEST) {
      const manifest = this.textOf(file);
      return manifest === undefined ? '' : digestOf(essenceOfManifest(manifest));
    }
    const text = this.overlay[file];
    if (text !== undefined) {
      return mark === KIND ? 'file' : digestOf(text);
    }
    const stats = attempt(() => fs.statSync(file, { throwIfNoEntry: false }));
    if (mark === KIND) {
      const isFolder =
        stats?.isDirectory() ??
        Object.keys(this.overlay).some((name) => name.startsWith(`${file}/`));
      return isFolder ? 'folder' : stats?.isFile() ? 'file' : '';
    }
    return stats?.isFile() ? this.digestOnDisk(file, stats) : '';
  }

  private digestOnDisk(file: string, { ino, size, ctimeMs }: fs.Stats): string {
    const stamp = `${ino}:${size}:${ctimeMs}`;
    const known = this.digests.get(file);
    if (known?.stamp === stamp) {
      return known.digest;
    }
    const bytes = attempt(() => fs.readFileSync(file));
    const digest = bytes ? digestOf(bytes) : '';
    this.latest = bytes && { file, bytes };
    // Within one tick of the file system's clock, a second write would leave the same stamp.
    this.digests.set(file, { stamp: Date.now() - ctimeMs > 50 ? stamp : '', digest });
    return digest;
  }
}
