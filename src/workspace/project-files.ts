import { existsSync, readFileSync, realpathSync } from 'node:fs';
import * as path from 'node:path';
import type { Tree } from '@angular-devkit/schematics';
import {
  walkUpFolders,
  isInNodeModules,
  isInside,
  getRelativePath,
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
import { printJson, detectJsonStyle } from '../util/json/splice';
import type { JsonObject } from '../util/json/value';

/** The methods that are needed of a schematic's `Tree`. Nx's tree can be adapted to them. */
export type FileTree = Pick<Tree, 'exists' | 'read' | 'create' | 'overwrite' | 'delete'>;

/**
 * The workspace's files as a schematic has edited them so far. The edits stay in the tree, so a
 * `--dry-run` or a failure writes nothing. The compiler sees the edits through `overlay`.
 */
export class ProjectFiles {
  readonly root: string;
  readonly overlay: Record<string, string> = {};

  /**
   * @param root The workspace root. Angular's tree does not expose its path on disk, so the default
   * searches upward as the CLI does.
   */
  constructor(
    private readonly tree: FileTree,
    root = [...walkUpFolders(process.cwd())].find(isWorkspaceRoot) ?? '.',
  ) {
    this.root = resolvePath(realpathSync(root));
  }

  /** Returns the files as they are on disk, for code that only reads. */
  static readOnly(root: string): ProjectFiles {
    const refuse = (): never => {
      throw new Error('These files are read-only.');
    };
    const tree: FileTree = {
      exists: (file) => existsSync(path.join(root, file)),
      read: (file) => readFileSync(path.join(root, file)),
      create: refuse,
      overwrite: refuse,
      delete: refuse,
    };
    return new ProjectFiles(tree, root);
  }

  readonly read: ReadText = (file) => this.readWithEncoding(file)?.text;

  resolve(...segments: string[]): string {
    return resolvePath(this.root, ...segments);
  }

  /** Returns a file's path from the workspace root. */
  getRelativePath(file: string): string {
    return getRelativePath(this.root, this.resolve(file));
  }

  exists(file: string): boolean {
    return this.read(file) !== undefined;
  }

  /** Whether the file is in the workspace and not in node_modules, so a schematic may edit it. */
  isInWorkspace(file: string): boolean {
    return isInside(this.root, this.resolve(file)) && !isInNodeModules(this.getRelativePath(file));
  }

  /** Writes a file in its existing encoding. Skips a write that changes nothing. */
  write(file: string, text: string): void {
    const before = this.readWithEncoding(file);
    const content = encodeText({ text, encoding: before?.encoding ?? 'utf8' });
    if (!before) {
      this.tree.create(this.getRelativePath(file), content);
    } else if (before.text !== text) {
      this.tree.overwrite(this.getRelativePath(file), content);
    }
    this.overlay[this.resolve(file)] = text;
  }

  delete(file: string): void {
    this.tree.delete(this.getRelativePath(file));
    Reflect.deleteProperty(this.overlay, this.resolve(file));
  }

  readJson(file: string): JsonObject {
    return parseJsonObject(this.read(file) ?? '', this.getRelativePath(file));
  }

  /**
   * Writes `json` with the fewest edits to the existing text. A new file gets the indentation and
   * line endings of `styleSample`.
   */
  writeJson(file: string, json: JsonObject, styleSample = ''): void {
    const text = this.read(file);
    const style = detectJsonStyle(styleSample);
    this.write(
      file,
      text === undefined
        ? printJson(json, style) + style.eol
        : rewriteJson(text, this.getRelativePath(file), json),
    );
  }

  private readWithEncoding(file: string): DecodedText | undefined {
    if (!this.isInWorkspace(file)) {
      return readDecoded(this.resolve(file));
    }
    const name = this.getRelativePath(file);
    const bytes = this.tree.exists(name) ? this.tree.read(name) : null;
    return bytes ? decodeText(bytes) : undefined;
  }
}

function isWorkspaceRoot(folder: string): boolean {
  return ['angular.json', '.angular.json'].some((file) => existsSync(path.join(folder, file)));
}
