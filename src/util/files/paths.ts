import { type Dirent, existsSync, readdirSync } from 'node:fs';
import * as path from 'node:path';
import picomatch from 'picomatch';

export function toPosix(file: string): string {
  return file.replaceAll('\\', '/');
}

/** Creates the path functions for a platform, so that tests can use Windows paths anywhere. */
export function createPathFunctions(platform: path.PlatformPath): {
  /** Returns an absolute path with `/`, as TypeScript writes file names on every platform. */
  resolvePath: (...segments: string[]) => string;
  /** Returns a path as reports and messages show it: relative to `root`, with `/`. */
  getRelativePath: (root: string, file: string) => string;
  /** Whether a file is in a folder, at any depth. */
  isInside: (folder: string, file: string) => boolean;
} {
  const getRelativePath = (root: string, file: string): string =>
    toPosix(platform.relative(root, file));
  return {
    // An editor writes `c:` and a shell writes `C:`, but paths are compared as text.
    resolvePath: (...segments) =>
      toPosix(platform.resolve(...segments.map(toPosix))).replace(/^[a-z]:/, (drive) =>
        drive.toUpperCase(),
      ),
    getRelativePath,
    isInside: (folder, file) =>
      !/^\.\.(\/|$)/.test(getRelativePath(folder, file)) &&
      !platform.isAbsolute(getRelativePath(folder, file)),
  };
}

export const { resolvePath, getRelativePath, isInside } = createPathFunctions(path);

export function isInNodeModules(file: string): boolean {
  return /(^|\/)node_modules(\/|$)/.test(toPosix(file));
}

/** Yields `directory` and each of its ancestors, nearest first. */
export function* walkUpFolders(directory: string): Generator<string> {
  for (let current = directory; ; current = path.dirname(current)) {
    yield current;
    if (path.dirname(current) === current) {
      return;
    }
  }
}

export function isDeclarationFile(file: string): boolean {
  return /\.d\.[cm]?ts$/.test(file);
}

/**
 * Finds the files whose names match a pattern, in a folder and its subfolders. It skips
 * `node_modules`, `dist`, hidden folders and folders that cannot be read.
 */
export function findFilesByName(folder: string, pattern: RegExp): string[] {
  let entries: Dirent[];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
  return entries.flatMap((entry) => {
    const file = resolvePath(folder, entry.name);
    if (entry.isDirectory()) {
      return /^(node_modules$|dist$|\.)/.test(entry.name) ? [] : findFilesByName(file, pattern);
    }
    return pattern.test(entry.name) ? file : [];
  });
}

/** Lists the names in a folder. It is empty for a folder that cannot be read. */
function listNames(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/**
 * Whether a path from `root` exists as it is spelt. Windows and macOS also find `Cart.ts` under the
 * name `cart.ts`, which would hide that the file was renamed.
 */
export function existsWithSameCase(root: string, file: string): boolean {
  const names = file.split('/');
  return (
    existsSync(resolvePath(root, file)) &&
    !names.some((name, index) => {
      const siblings = listNames(resolvePath(root, ...names.slice(0, index)));
      const isOtherSpelling = (other: string): boolean =>
        other.toLowerCase() === name.toLowerCase();
      return !siblings.includes(name) && siblings.some(isOtherSpelling);
    })
  );
}

/** Expands `*` and the like in a path, as a POSIX shell does and those of Windows do not. */
export function expandGlob(pattern: string): string[] {
  const matches = existsSync(pattern)
    ? []
    : toPosix(pattern)
        .split('/')
        .reduce<string[]>(
          (prefixes, segment) =>
            prefixes.flatMap((prefix) =>
              (/[*?]/.test(segment)
                ? listNames(prefix || '.').filter((name) => picomatch.isMatch(name, segment))
                : [segment]
              ).map((name) => `${prefix}${name}/`),
            ),
          [''],
        )
        .map((match) => match.slice(0, -1))
        .filter((match) => existsSync(match));
  return matches.length > 0 ? matches.sort() : [pattern];
}
