import type { Emission, Emitted } from '../../model/emitted';
import { indexBy } from '../../util/collections';
import { type Candidate, EditSet, type TextOf } from './edit-set';

/**
 * Emits a program with some files replaced. Gives `undefined` where the compiler fails.
 *
 * @param only The sources to emit. The default is all.
 */
export type Emit = (
  texts: ReadonlyMap<string, string>,
  only?: readonly string[],
) => Promise<Emission | undefined>;

/** A part of a program's output that some fixes must leave as it is. */
export interface Claim {
  readonly part: Exclude<keyof Emitted, 'inputs'>;
  readonly candidates: readonly Candidate[];
}

/** A program, and what it emits without any fix. */
export interface Ground {
  readonly emit: Emit;
  readonly before: Emission;
  readonly textOf: TextOf;
}

/** What is still in doubt after this many halvings is withdrawn. */
const MAX_ROUNDS = 16;

/** Fixes that are tried on their own, and the sources that show whether they hold. */
interface Search {
  readonly files: readonly string[];
  readonly proven: Candidate[];
  readonly open: Candidate[][];
}

/**
 * The fixes that break a claim. Where a file's output differs, its fixes are halved until the
 * ones at fault are found. All files are searched in the same compiler runs.
 */
export async function disproven(
  { part, candidates }: Claim,
  { emit, before, textOf }: Ground,
): Promise<Candidate[]> {
  const changedBy = async (
    some: readonly Candidate[],
    only?: readonly string[],
  ): Promise<string[]> => {
    const after = await emit(new EditSet(some).apply(textOf), only);
    const names = only ?? Object.keys({ ...before, ...after });
    return names.filter((name) => before[name]?.[part] !== after?.[name]?.[part]);
  };
  const changed = candidates.length > 0 ? await changedBy(candidates) : [];
  const searches = searchesFor(changed, before, candidates);
  const rejected: Candidate[] = [];
  const refute = ({ open }: Search, group: Candidate[]): void => {
    const half = group.length >> 1;
    if (half === 0) {
      rejected.push(...group);
    } else {
      open.push(group.slice(half), group.slice(0, half));
    }
  };
  searches.forEach((search) => refute(search, search.open.pop() ?? []));
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const trials = searches
      .filter(({ open }) => open.length > 0)
      .map((search) => ({ search, group: search.open.pop() ?? [] }));
    if (trials.length === 0) {
      break;
    }
    const differing = new Set(
      await changedBy(
        trials.flatMap(({ search, group }) => [...search.proven, ...group]),
        trials.flatMap(({ search }) => search.files),
      ),
    );
    for (const { search, group } of trials) {
      if (search.files.some((file) => differing.has(file))) {
        refute(search, group);
      } else {
        search.proven.push(...group);
      }
    }
  }
  return [...rejected, ...searches.flatMap(({ open }) => open.flat())];
}

/** Files that share no fix are searched apart. One that no fix edits puts all in doubt. */
function searchesFor(
  changed: readonly string[],
  before: Emission,
  candidates: readonly Candidate[],
): Search[] {
  const byFile = indexBy(candidates, ({ edits }) => edits.map(({ file }) => file));
  let searches: Search[] = [];
  for (const file of changed) {
    const own = new Set(before[file]?.inputs.flatMap((input) => byFile.get(input) ?? []));
    if (own.size === 0) {
      return [{ files: changed, proven: [], open: [[...candidates]] }];
    }
    const linked = searches.filter(({ open }) =>
      open.flat().some((candidate) => own.has(candidate)),
    );
    const all = new Set([...linked.flatMap(({ open }) => open.flat()), ...own]);
    searches = [
      ...searches.filter((search) => !linked.includes(search)),
      { files: [...linked.flatMap(({ files }) => files), file], proven: [], open: [[...all]] },
    ];
  }
  return searches;
}
