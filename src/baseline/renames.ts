import { familyOf } from '../model/code-families';
import { tokensOf } from '../model/identity';
import { groupBy, indexBy } from '../util/collections';
import { type Entry, exactly, keyOf } from './entry';
import { shapeOf } from './subject';

/** A clue that more files than this share says nothing about which of them moved. */
const MAX_SHARERS = 20;

type ByFile = ReadonlyMap<string, readonly Entry[]>;

/**
 * Detects renamed files, by pairing deleted files one to one with files that the baseline lacks.
 *
 * @returns A map from each new file name to the old name.
 */
export function findRenames(gone: ByFile, arrived: ByFile): Map<string, string> {
  if (gone.size === 0 || arrived.size === 0) {
    return new Map();
  }
  const renames = new Map<string, string>();
  const without = (files: ByFile, taken: ReadonlySet<string>): ByFile =>
    new Map([...files].filter(([file]) => !taken.has(file)));
  const searches: ((from: ByFile, to: ByFile) => Map<string, string>)[] = [
    (from, to) => findWholeMoves(from, to, (entries) => entries.map(exactly)),
    findLikeliest,
    // A file is often renamed together with its class and members, so try again ignoring names.
    (from, to) =>
      findWholeMoves(from, to, (entries) => (entries.length > 1 ? entries.map(outlineOf) : [])),
  ];
  for (const search of searches) {
    search(
      without(gone, new Set(renames.values())),
      without(arrived, new Set(renames.keys())),
    ).forEach((from, to) => renames.set(to, from));
  }
  return renames;
}

function outlineOf({ code, text }: Entry): string {
  return familyOf(code) + shapeOf(tokensOf(text).join(' '));
}

/** Finds the files that moved with all their findings, if no other file has the same findings. */
function findWholeMoves(
  gone: ByFile,
  arrived: ByFile,
  contentOf: (entries: readonly Entry[]) => string[],
): Map<string, string> {
  const byContent = (files: ByFile): Map<string, string[]> =>
    groupBy(files.keys(), (file) =>
      contentOf(files.get(file) ?? [])
        .sort()
        .join('\n'),
    );
  const sources = byContent(gone);
  const moves = new Map<string, string>();
  for (const [content, [to, ...copies]] of byContent(arrived)) {
    const [from, ...twins] = sources.get(content) ?? [];
    if (content && from && to && copies.length + twins.length === 0) {
      moves.set(to, from);
    }
  }
  return moves;
}

/** Pairs the files that share the most clues. A clue counts for less the more files have it. */
function findLikeliest(gone: ByFile, arrived: ByFile): Map<string, string> {
  const renames = new Map<string, string>();
  const owners = indexBy(gone.keys(), (file) => cluesOf(file, gone.get(file) ?? []));
  const candidates: { from: string; to: string; score: number }[] = [];
  for (const [to, entries] of arrived) {
    const scores = new Map<string, number>();
    for (const clue of cluesOf(to, entries)) {
      const files = owners.get(clue) ?? [];
      for (const from of files.length > MAX_SHARERS ? [] : files) {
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
function cluesOf(file: string, entries: readonly Entry[]): Set<string> {
  const clues = new Set<string>();
  const keys = entries.map(keyOf);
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
