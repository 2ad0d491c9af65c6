import * as path from 'node:path';

export function toPosix(file: string): string {
  return file.replaceAll('\\', '/');
}

/** An absolute path with `/`, as TypeScript spells file names on every platform. */
export function resolvePath(...segments: string[]): string {
  return toPosix(path.resolve(...segments.map(toPosix)));
}

/** A path as reports and messages show it: relative to `root`, with `/`. */
export function relativePath(root: string, file: string): string {
  return toPosix(path.relative(root, file));
}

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
