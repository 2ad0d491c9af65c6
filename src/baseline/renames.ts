import { getCodeFamily } from '../model/code-families';
import { extractTokens } from '../model/identity';
import { groupBy, indexBy } from '../util/collections';
import { type Entry, getExactKey, getLooseKey } from './entry';
import { maskNames } from './comparable-entry';

/** A clue that more files than this share says nothing about which of them moved. */
const MAX_FILES_PER_CLUE = 20;

type EntriesByFile = ReadonlyMap<string, readonly Entry[]>;

/**
 * Detects renamed files, by pairing deleted files one to one with files that the baseline lacks.
 *
 * @returns A map from each new file name to the old name.
 */
export function findRenamedFiles(
  deleted: EntriesByFile,
  added: EntriesByFile,
): Map<string, string> {
  if (deleted.size === 0 || added.size === 0) {
    return new Map();
  }
  const renames = new Map<string, string>();
  const omitFiles = (files: EntriesByFile, taken: ReadonlySet<string>): EntriesByFile =>
    new Map([...files].filter(([file]) => !taken.has(file)));
  const searches: ((from: EntriesByFile, to: EntriesByFile) => Map<string, string>)[] = [
    (from, to) => findWholeMoves(from, to, (entries) => entries.map(getExactKey)),
    findLikeliestRenames,
    // A file is often renamed together with its class and members, so try again ignoring names.
    (from, to) =>
      findWholeMoves(from, to, (entries) => (entries.length > 1 ? entries.map(getShapeKey) : [])),
  ];
  for (const search of searches) {
    search(
      omitFiles(deleted, new Set(renames.values())),
      omitFiles(added, new Set(renames.keys())),
    ).forEach((from, to) => renames.set(to, from));
  }
  return renames;
}

function getShapeKey({ code, text }: Entry): string {
  return getCodeFamily(code) + maskNames(extractTokens(text).join(' '));
}

/** Finds the files that moved with all their findings, if no other file has the same findings. */
function findWholeMoves(
  deleted: EntriesByFile,
  added: EntriesByFile,
  getContentKeys: (entries: readonly Entry[]) => string[],
): Map<string, string> {
  const groupByContent = (files: EntriesByFile): Map<string, string[]> =>
    groupBy(files.keys(), (file) =>
      getContentKeys(files.get(file) ?? [])
        .sort()
        .join('\n'),
    );
  const sources = groupByContent(deleted);
  const moves = new Map<string, string>();
  for (const [content, [to, ...copies]] of groupByContent(added)) {
    const [from, ...otherSources] = sources.get(content) ?? [];
    if (content && from && to && copies.length + otherSources.length === 0) {
      moves.set(to, from);
    }
  }
  return moves;
}

/** Pairs the files that share the most clues. A clue counts for less the more files have it. */
function findLikeliestRenames(deleted: EntriesByFile, added: EntriesByFile): Map<string, string> {
  const renames = new Map<string, string>();
  const filesByClue = indexBy(deleted.keys(), (file) => listClues(file, deleted.get(file) ?? []));
  const candidates: { from: string; to: string; score: number }[] = [];
  for (const [to, entries] of added) {
    const scores = new Map<string, number>();
    for (const clue of listClues(to, entries)) {
      const files = filesByClue.get(clue) ?? [];
      for (const from of files.length > MAX_FILES_PER_CLUE ? [] : files) {
        scores.set(from, (scores.get(from) ?? 0) + 1 / files.length);
      }
    }
    scores.forEach((score, from) => candidates.push({ from, to, score }));
  }
  const taken = new Set<string>();
  for (const { from, to } of candidates.sort((a, b) => b.score - a.score)) {
    if (!renames.has(to) && !taken.has(from)) {
      renames.set(to, from);
      taken.add(from);
    }
  }
  return renames;
}

/**
 * Lists the clues that two files are the same file. One kind is a finding with its scope, or with
 * its hint if it has no scope. Another is one of the findings with each suffix of the file's path.
 */
function listClues(file: string, entries: readonly Entry[]): Set<string> {
  const clues = new Set<string>();
  const keys = entries.map(getLooseKey);
  entries.forEach(({ scope, hint }, index) =>
    clues.add(`${keys[index] ?? ''}\t${scope ? '' : hint}`),
  );
  const sample = keys.reduce((a, b) => (a < b ? a : b));
  const segments = file.split('/');
  segments.forEach((_segment, index) =>
    clues.add(`${sample}\t/${segments.slice(index).join('/')}`),
  );
  // Files with similar findings may also have been renamed within their folders.
  clues.add(`${sample}\t${segments.slice(0, -1).join('/')}/\t${entries.length}`);
  return clues;
}
