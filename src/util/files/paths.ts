import { readdirSync } from 'node:fs';
import * as path from 'node:path';

export function toPosix(file: string): string {
  return file.replaceAll('\\', '/');
}

/** The functions that depend on a platform's paths. */
export function pathsOn(platform: path.PlatformPath): {
  /** An absolute path with `/`, as TypeScript spells file names on every platform. */
  resolvePath: (...segments: string[]) => string;
  /** A path as reports and messages show it: relative to `root`, with `/`. */
  relativePath: (root: string, file: string) => string;
  /** Whether a file is in a folder, at any depth. */
  isInside: (folder: string, file: string) => boolean;
} {
  const relativePath = (root: string, file: string): string =>
    toPosix(platform.relative(root, file));
  return {
    // An editor says `c:` where a shell says `C:`, and paths are compared as text.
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

/** `directory` and each of its ancestors, nearest first. */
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

/** The files of a folder and all below it, but for packages, output and what is hidden. */
export function filesNamed(folder: string, pattern: RegExp): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = resolvePath(folder, entry.name);
    if (entry.isDirectory()) {
      return /^(node_modules$|dist$|\.)/.test(entry.name) ? [] : filesNamed(file, pattern);
    }
    return pattern.test(entry.name) ? file : [];
  });
}
