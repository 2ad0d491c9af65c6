import * as path from 'node:path';
import picomatch from 'picomatch';
import { walkUpFolders, getRelativePath, resolvePath } from '../util/files/paths';
import type { ReadText } from '../util/files/text';
import { parseJsonObject } from '../util/json/parse';
import type { JsonValue } from '../util/json/value';

/** The nearest package.json above a file, and what its `sideEffects` field allows. */
export interface PackageScope {
  /** The path of the package.json. */
  readonly manifest: string;
  /** Whether `sideEffects` is `false`. */
  readonly allowsDroppingAll: boolean;
  /** Whether `sideEffects` lets a bundler drop the file. */
  allowsDropping(file: string): boolean;
}

/** Creates a function that finds the nearest package.json above a file. */
export function createPackageScopeFinder(
  workspaceRoot: string,
  read: ReadText,
): (file: string) => PackageScope | undefined {
  const scopes = new Map<string, PackageScope | undefined>();
  const readScopeAt = (folder: string): PackageScope | undefined => {
    if (!scopes.has(folder)) {
      const manifest = resolvePath(folder, 'package.json');
      const text = read(manifest);
      const sideEffects = text?.includes('"sideEffects"')
        ? parseJsonObject(text, getRelativePath(workspaceRoot, manifest))['sideEffects']
        : undefined;
      scopes.set(
        folder,
        text === undefined
          ? undefined
          : {
              manifest,
              allowsDroppingAll: sideEffects === false,
              allowsDropping: createDropPredicate(folder, sideEffects),
            },
      );
    }
    return scopes.get(folder);
  };
  return (file) => {
    const folder = [...walkUpFolders(path.dirname(file))].find(readScopeAt);
    return folder === undefined ? undefined : readScopeAt(folder);
  };
}

/** Creates a function that tells whether a `sideEffects` value lets a bundler drop a file. */
function createDropPredicate(
  folder: string,
  sideEffects: JsonValue | undefined,
): (file: string) => boolean {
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
    const name = getRelativePath(folder, file);
    return !names.has(name) && !names.has(`**/${path.basename(name)}`) && !matches(name);
  };
}
