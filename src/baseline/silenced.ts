import { isCompilerCode } from '../model/code-families';
import { extractWords } from '../model/identity';
import { groupBy } from '../util/collections';
import type { Entry } from './entry';
import type { SourceReader } from './sources';

/** Matches `a!`, `$any(a)`, `any` and `a as T`. */
const ESCAPE = /[\w$)\]]!(?!=[^=]|==)|\bany\b|\bas\s/g;

const countEscapes = (code: string): number => code.match(ESCAPE)?.length ?? 0;

/**
 * Finds the stale entries whose error went only because an escape was put in its place: their
 * statement still has all its words, and has gained a `!`, an `any` or a cast.
 */
export function findSilencedEntries(stale: readonly Entry[], sources: SourceReader): Entry[] {
  const errors = stale.filter(({ code, statement }) => isCompilerCode(code) && statement);
  return [...groupBy(errors, ({ file }) => file)].flatMap(([file, entries]) => {
    const byScope = groupBy(sources.listStatements(file), ({ scope }) => extractWords(scope));
    return entries.filter(({ scope, statement = '' }) => {
      const gains = (byScope.get(extractWords(scope)) ?? [])
        .filter((current) => hasAllWords(current.statement, statement))
        .map((current) => countEscapes(current.statement) - countEscapes(statement));
      return gains.length > 0 && gains.every((gain) => gain > 0);
    });
  });
}

/** Whether the words of `old` are in `current`, in order. A long statement is cut off at the end. */
function hasAllWords(current: string, old: string): boolean {
  const words = extractWords(old).trim().split(' ');
  let next = 0;
  extractWords(current)
    .split(' ')
    .forEach((word) => (next += Number(word === words[next])));
  return next >= (current.endsWith('…') ? words.length / 2 : words.length);
}
