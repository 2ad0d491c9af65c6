import { readdirSync } from 'node:fs';
import * as path from 'node:path';

export function toPosix(file: string): string {
  return file.replaceAll('\\', '/');
}

/** Creates the path functions for a platform, so that tests can use Windows paths anywhere. */
export function pathsOn(platform: path.PlatformPath): {
  /** Returns an absolute path with `/`, as TypeScript writes file names on every platform. */
  resolvePath: (...segments: string[]) => string;
  /** Returns a path as reports and messages show it: relative to `root`, with `/`. */
  relativePath: (root: string, file: string) => string;
  /** Whether a file is in a folder, at any depth. */
  isInside: (folder: string, file: string) => boolean;
} {
  const relativePath = (root: string, file: string): string =>
    toPosix(platform.relative(root, file));
  return {
    // An editor writes `c:` and a shell writes `C:`, but paths are compared as text.
    resolvePath: (...segments) =>
      toPosix(platform.resolve(...segments.map(toPosix))).replace(/^[a-z]:/, (drive) =>
        drive.toUpperCase(),
      ),
    relativePath,
    isInside: (folder, file) =>
      !/^\.\.(\/|$)/.test(relativePath(folder, file)) &&
      !platform.isAbsolute(relativePath(folder, file)),
  };
}

export const { resolvePath, relativePath, isInside } = pathsOn(path);

export function isInNodeModules(file: string): boolean {
  return /(^|\/)node_modules(\/|$)/.test(toPosix(file));
}

/** Yields `directory` and each of its ancestors, nearest first. */
export function* ancestors(directory: string): Generator<string> {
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
 * `node_modules`, `dist` and hidden folders.
 */
export function filesNamed(folder: string, pattern: RegExp): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = resolvePath(folder, entry.name);
    if (entry.isDirectory()) {
      return /^(node_modules$|dist$|\.)/.test(entry.name) ? [] : filesNamed(file, pattern);
    }
    return pattern.test(entry.name) ? file : [];
  });
}
