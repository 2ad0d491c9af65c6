import picomatch from 'picomatch';
import { memoize } from '../util/collections';
import { resolvePath } from '../util/files/paths';
import { readText } from '../util/files/text';

/** Where GitHub and GitLab look for the file, in GitHub's order. */
const LOCATIONS = ['.github/CODEOWNERS', 'CODEOWNERS', 'docs/CODEOWNERS', '.gitlab/CODEOWNERS'];

interface Rule {
  readonly matches: (file: string) => boolean;
  readonly owners: readonly string[];
}

/**
 * Returns a function that lists the owners of a file, or undefined if there is no CODEOWNERS. The
 * last rule that matches wins, in each of GitLab's sections.
 */
export function readOwners(root: string): ((file: string) => string[]) | undefined {
  const text = LOCATIONS.map((file) => readText(resolvePath(root, file))).find(
    (item) => item !== undefined,
  );
  if (text === undefined) {
    return undefined;
  }
  const sections: Rule[][] = [[]];
  let defaultOwners: string[] = [];
  const listOwners = (words: readonly string[]): string[] =>
    words.filter((word) => word.includes('@'));
  for (const line of text.split(/\r\n|[\r\n]/).map((row) => row.replace(/(^|\s)#.*/, '').trim())) {
    const heading = /^\^?\[[^\]]+\](?:\[\d+\])?(\s.*)?$/.exec(line);
    const [pattern, ...words] = line.split(/(?<!\\)\s+/);
    if (heading) {
      sections.push([]);
      defaultOwners = listOwners((heading[1] ?? '').split(/\s+/));
    } else if (pattern) {
      const owners = words.length > 0 ? listOwners(words) : defaultOwners;
      sections.at(-1)?.push({ matches: createMatcher(pattern), owners });
    }
  }
  return memoize((file: string) => [
    ...new Set(
      sections.flatMap((rules) => rules.findLast(({ matches }) => matches(file))?.owners ?? []),
    ),
  ]);
}

/** A pattern works as in .gitignore, except that `docs/*` leaves out the subfolders of `docs`. */
function createMatcher(pattern: string): Rule['matches'] {
  const glob = pattern
    .replace(/\\([ #])/g, '$1')
    .replace(/^\/|\/$/g, '')
    .replace(/[[\](){}!+@|]/g, '\\$&');
  const anchored = /\/./.test(pattern) ? glob : `**/${glob}`;
  const globs = pattern.endsWith('/')
    ? [`${anchored}/**`]
    : pattern.endsWith('/*')
      ? [anchored]
      : [anchored, `${anchored}/**`];
  return picomatch(pattern === '/' ? '**' : globs, { dot: true });
}
