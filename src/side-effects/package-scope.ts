import * as path from 'node:path';
import picomatch from 'picomatch';
import { ancestors, relativePath, resolvePath } from '../util/files/paths';
import type { ReadText } from '../util/files/text';
import { parseJsonObject } from '../util/json/parse';
import type { JsonValue } from '../util/json/value';

/** The nearest package.json above a file, and what its `sideEffects` field allows. */
export interface PackageScope {
  /** The path of the package.json. */
  readonly manifest: string;
  /** Whether `sideEffects` is `false`. */
  readonly dropsAll: boolean;
  /** Whether `sideEffects` lets a bundler drop the file. */
  drops(file: string): boolean;
}

/** Creates a function that finds the nearest package.json above a file. */
export function packageScopes(
  workspaceRoot: string,
  read: ReadText,
): (file: string) => PackageScope | undefined {
  const scopes = new Map<string, PackageScope | undefined>();
  const scopeAt = (folder: string): PackageScope | undefined => {
    if (!scopes.has(folder)) {
      const manifest = resolvePath(folder, 'package.json');
      const text = read(manifest);
      const sideEffects = text?.includes('"sideEffects"')
        ? parseJsonObject(text, relativePath(workspaceRoot, manifest))['sideEffects']
        : undefined;
      scopes.set(
        folder,
        text === undefined
          ? undefined
          : { manifest, dropsAll: sideEffects === false, drops: dropper(folder, sideEffects) },
      );
    }
    return scopes.get(folder);
  };
  return (file) => {
    const folder = [...ancestors(path.dirname(file))].find(scopeAt);
    return folder === undefined ? undefined : scopeAt(folder);
  };
}

/** Creates a function that tells whether a `sideEffects` value lets a bundler drop a file. */
function dropper(folder: string, sideEffects: JsonValue | undefined): (file: string) => boolean {
  if (!Array.isArray(sideEffects)) {
    return () => sideEffects === false;
  }
  // As in the bundlers, a pattern without a slash matches in any folder.
  const patterns = sideEffects
    .filter((item) => typeof item === 'string' && item !== '')
    .map(String)
    .map((item) => (item.includes('/') ? item.replace(/^\.\//, '') : `**/${item}`));
  const names = new Set(patterns);
  const matches = picomatch(
    patterns.filter((item) => /[*?]/.test(item)),
    { dot: true, nobrace: true, nobracket: true, noextglob: true },
  );
  return (file) => {
    const name = relativePath(folder, file);
    return !names.has(name) && !names.has(`**/${path.basename(name)}`) && !matches(name);
  };
}
