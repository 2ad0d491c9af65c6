import type { EmitHashesByFile, EmitHashes } from '../../model/emit-hashes';
import { indexBy } from '../../util/collections';
import { type CandidateFix, EditSet, type GetFileText } from './edit-set';

/**
 * Emits a program with the texts of some files replaced. Returns undefined if the compiler fails.
 *
 * @param only The source files to emit. The default is all.
 */
export type EmitProgram = (
  texts: ReadonlyMap<string, string>,
  only?: readonly string[],
) => Promise<EmitHashesByFile | undefined>;

/**
 * A claim that some fixes leave one part of a program's output unchanged. For example, safe fixes
 * must not change the `code`, and no fix may change a library's `api`.
 */
export interface OutputClaim {
  readonly part: Exclude<keyof EmitHashes, 'inputs'>;
  readonly candidates: readonly CandidateFix[];
}

/** A program's output and texts without any fix, and the function that emits it again. */
export interface OriginalOutput {
  readonly emit: EmitProgram;
  readonly before: EmitHashesByFile;
  readonly getText: GetFileText;
}

/** The limit on rounds of bisection. Fixes that are still undecided after that are rejected. */
const MAX_ROUNDS = 16;

/**
 * A search, like `git bisect`, for the fixes that changed the output of some files. It tries half
 * of the fixes at a time: a half that leaves the output unchanged is cleared, and a half that
 * changes it is split again.
 */
interface Bisection {
  /** The source files whose output changed. */
  readonly files: readonly string[];
  /** The fixes that are known to leave that output unchanged. */
  readonly clearedFixes: CandidateFix[];
  /** The groups of fixes that are still to be tried. */
  readonly pendingGroups: CandidateFix[][];
}

/**
 * Returns the fixes that break a claim. If a file's output differs, its fixes are bisected until
 * the responsible fixes are found. All bisections share the same compiler runs.
 */
export async function findFixesThatBreakClaim(
  { part, candidates }: OutputClaim,
  { emit, before, getText }: OriginalOutput,
): Promise<CandidateFix[]> {
  const findChangedFiles = async (
    fixes: readonly CandidateFix[],
    only?: readonly string[],
  ): Promise<string[]> => {
    const after = await emit(new EditSet(fixes).apply(getText), only);
    const names = only ?? Object.keys({ ...before, ...after });
    return names.filter((name) => before[name]?.[part] !== after?.[name]?.[part]);
  };
  const changed = candidates.length > 0 ? await findChangedFiles(candidates) : [];
  const bisections = createBisections(changed, before, candidates);
  const rejected: CandidateFix[] = [];
  const splitOrReject = ({ pendingGroups }: Bisection, group: CandidateFix[]): void => {
    const half = group.length >> 1;
    if (half === 0) {
      rejected.push(...group);
    } else {
      pendingGroups.push(group.slice(half), group.slice(0, half));
    }
  };
  bisections.forEach((bisection) => splitOrReject(bisection, bisection.pendingGroups.pop() ?? []));
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const attempts = bisections
      .filter(({ pendingGroups }) => pendingGroups.length > 0)
      .map((bisection) => ({ search: bisection, group: bisection.pendingGroups.pop() ?? [] }));
    if (attempts.length === 0) {
      break;
    }
    const differing = new Set(
      await findChangedFiles(
        attempts.flatMap(({ search: bisection, group }) => [...bisection.clearedFixes, ...group]),
        attempts.flatMap(({ search: bisection }) => bisection.files),
      ),
    );
    for (const { search: bisection, group } of attempts) {
      if (bisection.files.some((file) => differing.has(file))) {
        splitOrReject(bisection, group);
      } else {
        bisection.clearedFixes.push(...group);
      }
    }
  }
  return [...rejected, ...bisections.flatMap(({ pendingGroups }) => pendingGroups.flat())];
}

/**
 * Creates one bisection for each group of changed files that share fixes. If the output changed for
 * a file that no fix edits, any fix could be the cause, so one bisection covers all fixes.
 */
function createBisections(
  changed: readonly string[],
  before: EmitHashesByFile,
  candidates: readonly CandidateFix[],
): Bisection[] {
  const byFile = indexBy(candidates, ({ edits }) => edits.map(({ file }) => file));
  let bisections: Bisection[] = [];
  for (const file of changed) {
    const fileFixes = new Set(before[file]?.inputs.flatMap((input) => byFile.get(input) ?? []));
    if (fileFixes.size === 0) {
      return [{ files: changed, clearedFixes: [], pendingGroups: [[...candidates]] }];
    }
    const overlapping = bisections.filter(({ pendingGroups }) =>
      pendingGroups.flat().some((candidate) => fileFixes.has(candidate)),
    );
    const combinedFixes = new Set([
      ...overlapping.flatMap(({ pendingGroups }) => pendingGroups.flat()),
      ...fileFixes,
    ]);
    bisections = [
      ...bisections.filter((bisection) => !overlapping.includes(bisection)),
      {
        files: [...overlapping.flatMap(({ files }) => files), file],
        clearedFixes: [],
        pendingGroups: [[...combinedFixes]],
      },
    ];
  }
  return bisections;
}
