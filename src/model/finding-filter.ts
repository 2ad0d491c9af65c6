import picomatch from 'picomatch';
import { toPosix } from '../util/files/paths';
import type { Finding } from './finding';

/**
 * Returns a predicate that accepts a finding if it has one of the codes and its file matches one of
 * the globs. An empty list accepts everything. Each item of `codeLists` may hold several codes
 * separated by commas, and a folder in `globs` matches every file under it.
 */
export function createFindingFilter(
  codeLists: readonly string[],
  globs: readonly string[],
): (finding: Finding) => boolean {
  const codes = codeLists.flatMap((list) => list.split(',')).map((code) => code.trim());
  const isInPath = globs.length > 0 ? createGlobMatcher(globs) : () => true;
  return ({ code, file }) => (codes.length === 0 || codes.includes(code)) && isInPath(file);
}

/** Returns a predicate for the paths that match one of some globs, or are in a folder that does. */
export function createGlobMatcher(globs: readonly string[]): (file: string) => boolean {
  const patterns = globs
    .map((glob) => toPosix(glob).replace(/^\.\/|\/$/g, ''))
    .filter(Boolean)
    .flatMap((glob) => [glob, `${glob}/**`]);
  return picomatch(patterns, { dot: true });
}
