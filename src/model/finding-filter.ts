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
  const patterns = globs
    .map((glob) => toPosix(glob).replace(/^\.\/|\/$/g, ''))
    .filter(Boolean)
    .flatMap((glob) => [glob, `${glob}/**`]);
  const isInPath = globs.length > 0 ? picomatch(patterns, { dot: true }) : () => true;
  return ({ code, file }) => (codes.length === 0 || codes.includes(code)) && isInPath(file);
}
