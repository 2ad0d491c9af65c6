import picomatch from 'picomatch';
import { toPosix } from '../util/files/paths';
import type { Finding } from './finding';

/**
 * Tells the findings that have one of some codes, in a file that one of some globs matches. An
 * empty list leaves all in. Codes may have commas between them, and a folder stands for its files.
 */
export function findingFilter(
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
