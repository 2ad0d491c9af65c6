import type { Emission, Emitted } from '../../model/emitted';
import { indexBy } from '../../util/collections';
import { type Candidate, EditSet, type TextOf } from './edit-set';

/**
 * Emits a program with the texts of some files replaced. Returns undefined if the compiler fails.
 *
 * @param only The source files to emit. The default is all.
 */
export type Emit = (
  texts: ReadonlyMap<string, string>,
  only?: readonly string[],
) => Promise<Emission | undefined>;

/**
 * A claim that some fixes leave one part of a program's output unchanged. For example, safe fixes
 * must not change the `code`, and no fix may change a library's `api`.
 */
export interface Claim {
  readonly part: Exclude<keyof Emitted, 'inputs'>;
  readonly candidates: readonly Candidate[];
}

/** A program's output and texts without any fix, and the function that emits it again. */
export interface Ground {
  readonly emit: Emit;
  readonly before: Emission;
  readonly textOf: TextOf;
}

/** The limit on rounds of bisection. Fixes that are still undecided after that are rejected. */
const MAX_ROUNDS = 16;

/**
 * A search, like `git bisect`, for the fixes that changed the output of some files. It tries half
 * of the fixes at a time: a half that leaves the output unchanged is cleared, and a half that
 * changes it is split again.
 */
interface Search {
  /** The source files whose output changed. */
  readonly files: readonly string[];
  /** The fixes that are known to leave that output unchanged. */
  readonly proven: Candidate[];
  /** The groups of fixes that are still to be tried. */
  readonly open: Candidate[][];
}

/**
 * Returns the fixes that break a claim. If a file's output differs, its fixes are bisected until
 * the responsible fixes are found. All bisections share the same compiler runs.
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

/**
 * Creates one bisection for each group of changed files that share fixes. If the output changed for
 * a file that no fix edits, any fix could be the cause, so one bisection covers all fixes.
 */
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
