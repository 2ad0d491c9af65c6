import { basename } from 'node:path';
import type { CandidateFix, GetFileText } from '../../fixes/verify/edit-set';
import {
  type OutputClaim,
  findFixesThatBreakClaim,
  type EmitProgram,
} from '../../fixes/verify/compare-output';
import type { CompileProgram } from '../../fixes/verify/trial';
import { type FixPlan, createOverlay } from '../../fixes/verify/verified-fixes';
import type { Finding } from '../../model/finding';
import type { EmitHashesByFile } from '../../model/emit-hashes';
import type { ProgramRequest } from '../../model/request';
import { type CheckResult, NOTHING_CHECKED } from '../../model/result';
import { isNothingToCheck } from '../../ngtsc/program-config';
import { formatFailures } from '../../reporters/failures';
import { uniqueBy } from '../../util/collections';
import { Crash } from '../../util/crash';
import { getRelativePath } from '../../util/files/paths';
import { UserError } from '../../util/user-error';
import {
  getProgramKey,
  type WorkspaceProgram,
  listWorkspacePrograms,
} from '../../workspace/all-requests';
import { type FixHost, FixProgram } from './fix-program';
import type { GateOptions } from '../options';
import { findOrdinaryTsConfig } from '../ordinary-build';

const isSpecProgram = ({ request }: WorkspaceProgram): boolean =>
  /spec|test/.test(basename(request.tsConfig));

/**
 * Provides what fixes are verified against: every program of the workspace, and a comparison of the
 * emitted output before and after the fixes.
 */
export class FixVerifier implements Pick<
  FixPlan,
  'programs' | 'countsAgainstFix' | 'releaseMemory' | 'findOutputChangingFixes'
> {
  readonly programs: readonly CompileProgram[];
  /** Messages for the user about programs that could not be used for verification. */
  private readonly notes = new Set<string>();
  /** The findings of any step for which our own code threw an exception. */
  private readonly findingsWithFailures: Finding[] = [];
  private readonly ordinaryRequest: ProgramRequest;
  private readonly otherPrograms: readonly WorkspaceProgram[];
  private readonly strictProgram: FixProgram;
  /** What each program emits without any fix. */
  private readonly originalOutput = new Map<ProgramRequest, EmitHashesByFile | undefined>();

  constructor(
    private readonly options: GateOptions,
    private readonly host: FixHost,
  ) {
    const { request, workspaceRoot } = options;
    const tsConfig = options.ordinaryTsConfig ?? findOrdinaryTsConfig(request);
    this.ordinaryRequest = { ...request, tsConfig };
    const allPrograms = [
      { request, isGate: true },
      { request: this.ordinaryRequest, isGate: false },
      ...listWorkspacePrograms(workspaceRoot),
    ];
    // Specs call the code in ways that the app does not, so they are most likely to fail, and go
    // first.
    this.otherPrograms = uniqueBy(allPrograms, (item) => getProgramKey(item.request))
      .slice(1)
      .sort((a, b) => Number(isSpecProgram(b)) - Number(isSpecProgram(a)));
    this.strictProgram = new FixProgram({ request, isGate: true }, host);
    this.programs = [
      this.strictProgram.compile,
      ...this.otherPrograms.map((item) => this.createCompileFunction(item)),
    ].map((compile) => async (texts, step) => this.recordProblems(await compile(texts, step)));
  }

  /** Returns messages about what could not be verified or proposed, and why. */
  listNotes(): string[] {
    const { workspaceRoot } = this.options;
    return [...this.notes, ...formatFailures(this.findingsWithFailures, workspaceRoot)];
  }

  /** Whether a new finding counts against a fix. Outside the strict program, only errors do. */
  readonly countsAgainstFix = ({ severity }: Finding, program: number): boolean =>
    program === 0 || severity === 'error';

  readonly releaseMemory = (): Promise<void> => this.strictProgram.releaseMemory();

  /**
   * Returns the safe fixes that change the JavaScript, the unsafe fixes that change an i18n
   * message, and any fix that changes a library's public API.
   */
  readonly findOutputChangingFixes = async (
    candidates: readonly CandidateFix[],
    getText: GetFileText,
  ): Promise<CandidateFix[]> => {
    const { request } = this.options;
    const { compilers, isCancelled } = this.host;
    const rejected = new Set<CandidateFix>();
    /**
     * Rejects the fixes that break the claims, and returns the files that the program consists of.
     */
    const checkClaims = async (
      program: ProgramRequest,
      claims: readonly OutputClaim[],
    ): Promise<Set<string>> => {
      const client = compilers.take({ request: program });
      const emit: EmitProgram = async (edited, only) =>
        isCancelled()
          ? undefined
          : client
              .emit(createOverlay(request.workspaceRoot, edited), only)
              .catch((error: unknown) =>
                error instanceof Crash
                  ? this.noteCrash(error.message)
                  : this.skipProgram(program, error, {}),
              );
      const before = this.originalOutput.get(program) ?? (await emit(new Map()));
      this.originalOutput.set(program, before);
      for (const claim of claims) {
        const failed = before
          ? await findFixesThatBreakClaim(claim, { emit, before, getText })
          : claim.candidates;
        failed.forEach((candidate) => rejected.add(candidate));
      }
      await compilers.release(client);
      return new Set(Object.values(before ?? {}).flatMap(({ inputs }) => inputs));
    };
    const claims: OutputClaim[] = [
      { part: 'code', candidates: candidates.filter(({ isSafe }) => isSafe) },
      { part: 'messages', candidates: candidates.filter(({ isSafe }) => !isSafe) },
    ];
    const builtFiles = await checkClaims(this.ordinaryRequest, claims);
    if (candidates.some(({ edits }) => edits.some(({ file }) => !builtFiles.has(file)))) {
      await checkClaims(request, claims);
    }
    const libraries = [request, ...this.otherPrograms.map((item) => item.request)].filter(
      ({ bundler }) => bundler?.kind === 'library',
    );
    for (const library of uniqueBy(libraries, ({ bundler }) =>
      JSON.stringify(bundler?.libraryEntries),
    )) {
      await checkClaims(library, [{ part: 'api', candidates }]);
    }
    return [...rejected];
  };

  /**
   * Creates the compile function for a program other than the strict one. It frees the compiler
   * after each run, so that only the programs that are being compiled are in memory.
   */
  private createCompileFunction(otherProgram: WorkspaceProgram): CompileProgram {
    const program = new FixProgram(otherProgram, this.host);
    const compile: CompileProgram = (texts, step) =>
      program
        .compile(texts, step)
        .catch((error: unknown) => this.skipProgram(otherProgram.request, error, NOTHING_CHECKED))
        .finally(program.releaseMemory);
    // A tsconfig that no target names, such as a linter's fixture, may not compile even without
    // fixes. It is then skipped. Specs are never skipped, because they may still run with the JIT
    // compiler. `undefined` means that it is not known yet.
    let isUnusable =
      otherProgram.isUnreferenced && !isSpecProgram(otherProgram) ? undefined : false;
    return async (texts, step) => {
      const result = isUnusable ? NOTHING_CHECKED : await compile(texts, step);
      if (isUnusable === undefined && result.incomplete.length > 0) {
        isUnusable = (await compile(new Map(), {})).incomplete.length > 0;
        if (isUnusable) {
          this.addNote(
            otherProgram.request,
            'No target names it, and the compiler stops early on it as it is.',
          );
        }
      }
      return isUnusable ? NOTHING_CHECKED : result;
    };
  }

  /** Remembers the exceptions of one step, whose result the search for fixes may discard. */
  private recordProblems(result: CheckResult): CheckResult {
    for (const finding of result.findings.filter(({ failures }) => failures)) {
      this.findingsWithFailures.push(finding);
    }
    if (result.hasCrashed) {
      this.noteCrash(result.incomplete.join(' '));
    }
    return result;
  }

  private noteCrash(reason: string): undefined {
    this.notes.add(`A step that verifies the fixes did not finish. ${reason}`);
  }

  private addNote({ workspaceRoot, tsConfig }: ProgramRequest, reason: string): void {
    this.notes.add(`Not verified against ${getRelativePath(workspaceRoot, tsConfig)}. ${reason}`);
  }

  /**
   * Returns the fallback for a `UserError`, and rethrows any other error. A tsconfig that cannot be
   * read compiles nothing, with or without the fixes.
   */
  private skipProgram<T>(request: ProgramRequest, error: unknown, fallback: T): T {
    if (!(error instanceof UserError)) {
      throw error;
    }
    if (!isNothingToCheck(error)) {
      this.addNote(request, `${error.where}: ${error.problem}`);
    }
    return fallback;
  }
}
