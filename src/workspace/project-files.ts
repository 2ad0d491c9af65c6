import { existsSync, realpathSync } from 'node:fs';
import * as path from 'node:path';
import type { Tree } from '@angular-devkit/schematics';
import {
  ancestors,
  isInNodeModules,
  isInside,
  relativePath,
  resolvePath,
} from '../util/files/paths';
import {
  type DecodedText,
  decodeText,
  encodeText,
  readDecoded,
  type ReadText,
} from '../util/files/text';
import { parseJsonObject } from '../util/json/parse';
import { rewriteJson } from '../util/json/rewrite';
import { printJson, styleOf } from '../util/json/splice';
import type { JsonObject } from '../util/json/value';

/** What Angular's tree and Nx's have in common. */
export type FileTree = Pick<Tree, 'exists' | 'read' | 'create' | 'overwrite' | 'delete'>;

/**
 * The workspace's files by absolute path, with a schematic's edits on top. The edits stay in the
 * tree, so `--dry-run` and a failure write nothing; the compiler sees them through `overlay`.
 */
export class ProjectFiles {
  readonly root: string;
  readonly overlay: Record<string, string> = {};

  /** @param root Angular's tree does not say where it is on disk, so the default repeats the CLI's search. */
  constructor(
    private readonly tree: FileTree,
    root = [...ancestors(process.cwd())].find(isWorkspaceRoot) ?? '.',
  ) {
    this.root = resolvePath(realpathSync(root));
  }

  readonly read: ReadText = (file) => this.decoded(file)?.text;

  resolve(...segments: string[]): string {
    return resolvePath(this.root, ...segments);
  }

  /** A file's path from the workspace root. */
  nameOf(file: string): string {
    return relativePath(this.root, this.resolve(file));
  }

  exists(file: string): boolean {
    return this.read(file) !== undefined;
  }

  /** Whether the file belongs to the workspace, so that a schematic may edit it. */
  isOwn(file: string): boolean {
    return isInside(this.root, this.resolve(file)) && !isInNodeModules(this.nameOf(file));
  }

  /** Keeps the encoding of a file that exists, and skips a write that changes nothing. */
  write(file: string, text: string): void {
    const before = this.decoded(file);
    const content = encodeText({ text, encoding: before?.encoding ?? 'utf8' });
    if (!before) {
      this.tree.create(this.nameOf(file), content);
    } else if (before.text !== text) {
      this.tree.overwrite(this.nameOf(file), content);
    }
    this.overlay[this.resolve(file)] = text;
  }

  delete(file: string): void {
    this.tree.delete(this.nameOf(file));
    Reflect.deleteProperty(this.overlay, this.resolve(file));
  }

  readJson(file: string): JsonObject {
    return parseJsonObject(this.read(file) ?? '', this.nameOf(file));
  }

  /** Makes a file hold `json`, by the least edits. A new file is laid out like the text `model`. */
  writeJson(file: string, json: JsonObject, model = ''): void {
    const text = this.read(file);
    const style = styleOf(model);
    this.write(
      file,
      text === undefined
        ? printJson(json, style) + style.eol
        : rewriteJson(text, this.nameOf(file), json),
    );
  }

  private decoded(file: string): DecodedText | undefined {
    if (!this.isOwn(file)) {
      return readDecoded(this.resolve(file));
    }
    const name = this.nameOf(file);
    const bytes = this.tree.exists(name) ? this.tree.read(name) : null;
    return bytes ? decodeText(bytes) : undefined;
  }
}

function isWorkspaceRoot(folder: string): boolean {
  return ['angular.json', '.angular.json'].some((file) => existsSync(path.join(folder, file)));
}
