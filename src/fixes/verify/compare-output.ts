import { isCompilerCode } from '../../model/code-families';
import type { EmitHashesByFile, EmitHashes } from '../../model/emit-hashes';
import { indexBy } from '../../util/collections';
import type { CandidateFix } from './edit-set';
import type { FixTrial, FormatFile } from './trial';

/**
 * Emits a program with the texts of some files replaced.
 *
 * @param only The sources and templates whose output is wanted. The default is all.
 */
export type EmitProgram = (
  texts: ReadonlyMap<string, string>,
  only?: readonly string[],
) => Promise<EmitHashesByFile>;

/**
 * A claim that some fixes leave one part of a program's output unchanged. For example, safe fixes
 * must not change the `code`, and no fix may change a library's `api`.
 */
export interface OutputClaim {
  readonly part: Exclude<keyof EmitHashes, 'inputs'>;
  readonly candidates: readonly CandidateFix[];
}

/** Returns what fixes claim: a safe fix keeps the JavaScript, and an unsafe one the i18n messages. */
export function listClaims(candidates: readonly CandidateFix[]): OutputClaim[] {
  return [
    { part: 'code', candidates: candidates.filter(({ isSafe }) => isSafe) },
    { part: 'messages', candidates: candidates.filter(({ isSafe }) => !isSafe) },
  ];
}

/** The limit on rounds of bisection. Fixes that are still undecided after that are rejected. */
const MAX_ROUNDS = 17;

/**
 * A search, like `git bisect`, for the fixes that changed the output of some files. It narrows the
 * suspects down to one fix, and then tries at once all the fixes that it has put aside on the way.
 */
interface Bisection {
  /** The source files whose output changed. */
  readonly files: readonly string[];
  /** The fixes that are known to leave that output unchanged. */
  readonly cleared: CandidateFix[];
  /** Some fixes of which at least one changes it. */
  suspects: readonly CandidateFix[];
  /** The fixes of which nothing is known yet. */
  untried: readonly CandidateFix[];
}

/** Returns those of some files whose output changes with some fixes. */
type FindChangedFiles = (
  fixes: readonly CandidateFix[],
  files: readonly string[],
) => Promise<string[]>;

/** Compares the output of one program with and without fixes. It emits nothing twice. */
export class OutputComparer {
  /** The output without any fix, of the files that have been emitted so far. */
  private readonly before: Record<string, EmitHashes> = {};
  /** For each part of the output, the edited texts that are known to leave it unchanged. */
  private readonly provenTexts = new Map<OutputClaim['part'], Map<string, string>>();
  /** The fixes that an earlier comparison kept. They are the last to be suspected. */
  private readonly keptBefore = new WeakSet<CandidateFix>();

  constructor(private readonly format?: FormatFile) {}

  /** Whether the program is known to have a source or a template. */
  hasEmitted(file: string): boolean {
    return (
      file in this.before || Object.values(this.before).some(({ inputs }) => inputs.includes(file))
    );
  }

  /** Returns the fixes of a trial that break a claim. */
  async findFixesThatBreakClaims(
    claims: readonly OutputClaim[],
    trial: FixTrial,
    emit: EmitProgram,
  ): Promise<CandidateFix[]> {
    const rejected: CandidateFix[] = [];
    for (const claim of claims.filter(({ candidates }) => candidates.length > 0)) {
      rejected.push(...(await this.checkClaim(claim, trial, emit)));
    }
    return rejected;
  }

  private async checkClaim(
    { part, candidates }: OutputClaim,
    trial: FixTrial,
    emit: EmitProgram,
  ): Promise<CandidateFix[]> {
    const proven = this.provenTexts.get(part) ?? new Map<string, string>();
    this.provenTexts.set(part, proven);
    // Our own fixes to types cannot change what another file emits, but they can change the types
    // that it declares. A plugin's fix might edit a constant that other files have inlined.
    const staysInItsFiles =
      part === 'messages' ||
      (part === 'code' && candidates.every(({ finding }) => isCompilerCode(finding.code)));
    let changedLast: string[] = [];
    const findChangedFiles = async (
      fixes: readonly CandidateFix[],
      suspects?: readonly string[],
    ): Promise<string[]> => {
      const { texts } = await trial.withFixes(fixes).format(this.format);
      const unproven = [...texts.keys()].filter((file) => proven.get(file) !== texts.get(file));
      const only = suspects ?? (staysInItsFiles ? [...unproven, ...changedLast] : undefined);
      const after = only?.length === 0 ? {} : await emit(texts, only);
      const missing = Object.keys(after).filter((name) => !(name in this.before));
      Object.assign(this.before, missing.length > 0 ? await emit(new Map(), missing) : {});
      const changed = Object.keys(after).filter(
        (name) => this.before[name]?.[part] !== after[name]?.[part],
      );
      const inDoubt = new Set(changed.flatMap((name) => after[name]?.inputs ?? []));
      // A difference in a file that no fix edits may come from any of the edited files.
      if (
        !suspects &&
        changed.every((name) => after[name]?.inputs.some((file) => texts.has(file)))
      ) {
        unproven
          .filter((file) => !inDoubt.has(file))
          .forEach((file) => proven.set(file, texts.get(file) ?? ''));
      }
      return changed;
    };
    let kept = candidates;
    while (kept.length > 0 && (changedLast = await findChangedFiles(kept)).length > 0) {
      const causes = new Set(await this.findCauses(changedLast, kept, findChangedFiles));
      kept = causes.size > 0 ? kept.filter((candidate) => !causes.has(candidate)) : [];
    }
    kept.forEach((candidate) => this.keptBefore.add(candidate));
    const isKept = new Set(kept);
    return candidates.filter((candidate) => !isKept.has(candidate));
  }

  /** Looks among the fixes to the changed files first, and then among all fixes to the program. */
  private async findCauses(
    files: readonly string[],
    candidates: readonly CandidateFix[],
    findChangedFiles: FindChangedFiles,
  ): Promise<CandidateFix[]> {
    const rank = (fix: CandidateFix): number => (this.keptBefore.has(fix) ? -1 : getRisk(fix));
    const local = await bisect(
      createBisections(files, this.before, candidates),
      findChangedFiles,
      rank,
    );
    if (local.length > 0) {
      return local;
    }
    const all = candidates.filter(({ edits }) => edits.some(({ file }) => this.hasEmitted(file)));
    return bisect([{ files, cleared: [], suspects: all, untried: [] }], findChangedFiles, rank);
  }
}

/** Runs bisections until the responsible fixes are found. All of them share the same compiler runs. */
async function bisect(
  bisections: readonly Bisection[],
  findChangedFiles: FindChangedFiles,
  rank: (fix: CandidateFix) => number,
): Promise<CandidateFix[]> {
  const rejected: CandidateFix[] = [];
  const rejectLastSuspect = (search: Bisection): void => {
    if (search.suspects.length === 1) {
      rejected.push(...search.suspects);
      search.suspects = [];
    }
  };
  bisections.forEach(rejectLastSuspect);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const attempts = bisections
      .map((search) => ({
        search,
        group: search.suspects.length > 0 ? pickPart(search.suspects, rank) : search.untried,
      }))
      .filter(({ group }) => group.length > 0);
    if (attempts.length === 0) {
      break;
    }
    const differing = new Set(
      await findChangedFiles(
        attempts.flatMap(({ search, group }) => [...search.cleared, ...group]),
        attempts.flatMap(({ search }) => search.files),
      ),
    );
    for (const { search, group } of attempts) {
      const tried = new Set(group);
      search.suspects = search.suspects.filter((fix) => !tried.has(fix));
      search.untried = search.untried.filter((fix) => !tried.has(fix));
      if (search.files.some((file) => differing.has(file))) {
        search.untried = [...search.suspects, ...search.untried];
        search.suspects = group;
      } else {
        search.cleared.push(...group);
      }
      rejectLastSuspect(search);
    }
  }
  return [...rejected, ...bisections.flatMap(({ suspects, untried }) => [...suspects, ...untried])];
}

/** Picks the suspects to try next: all but the riskiest, or else half of them. */
function pickPart(
  suspects: readonly CandidateFix[],
  rank: (fix: CandidateFix) => number,
): CandidateFix[] {
  const highest = suspects.reduce((risk, fix) => Math.max(risk, rank(fix)), -1);
  const lessRisky = suspects.filter((fix) => rank(fix) < highest);
  return lessRisky.length > 0 ? lessRisky : suspects.slice(0, suspects.length >> 1);
}

/**
 * Ranks how likely a fix is to change the output. The least likely are tried first, because those
 * that are undecided after the last round are rejected. A new import can close a cycle, for which
 * Angular compiles other files differently. In a template, even the formatter's line breaks can
 * count. An assertion in TypeScript, which has a `form`, rarely changes anything.
 */
function getRisk(fix: CandidateFix): number {
  if (fix.edits.some(({ text }) => /^\s*import\b/.test(text))) {
    return 3;
  }
  return fix.edits.some(({ file }) => !/\.[cm]?tsx?$/.test(file)) ? 2 : 'form' in fix ? 0 : 1;
}

/** Creates one bisection for each group of changed files that share fixes. */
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
      continue;
    }
    const overlapping = bisections.filter(({ untried }) =>
      untried.some((candidate) => fileFixes.has(candidate)),
    );
    bisections = [
      ...bisections.filter((bisection) => !overlapping.includes(bisection)),
      {
        files: [...overlapping.flatMap(({ files }) => files), file],
        cleared: [],
        // The cause may be a fix to another file, so these are no suspects until they fail alone.
        suspects: [],
        untried: [...new Set([...overlapping.flatMap(({ untried }) => untried), ...fileFixes])],
      },
    ];
  }
  return bisections;
}
