import { basename } from 'node:path';
import { readTsConfigChain } from '../../config/tsconfig-chain';
import type { Candidate, TextOf } from '../../fixes/verify/edit-set';
import { type Claim, disproven, type Emit } from '../../fixes/verify/proof';
import type { Compile } from '../../fixes/verify/trial';
import { type FixPlan, overlayOf } from '../../fixes/verify/verified-fixes';
import type { Finding } from '../../model/finding';
import type { Emission } from '../../model/emitted';
import type { ProgramRequest } from '../../model/request';
import { NOTHING_CHECKED } from '../../model/result';
import { isNothingToCheck } from '../../ngtsc/program-config';
import { uniqueBy } from '../../util/collections';
import { relativePath } from '../../util/files/paths';
import { UserError } from '../../util/user-error';
import {
  keyOfProgram,
  type WorkspaceProgram,
  workspacePrograms,
} from '../../workspace/all-requests';
import { type FixHost, FixProgram } from './fix-program';
import type { GateOptions } from '../options';

const isOfSpecs = ({ request }: WorkspaceProgram): boolean =>
  /spec|test/.test(basename(request.tsConfig));

/**
 * Provides what fixes are verified against: every program of the workspace, and a comparison of the
 * emitted output before and after the fixes.
 */
export class FixVerifier implements Pick<FixPlan, 'programs' | 'counts' | 'rest' | 'disprove'> {
  readonly programs: readonly Compile[];
  /** Messages for the user about programs that could not be used for verification. */
  readonly notes = new Set<string>();
  private readonly ordinary: ProgramRequest;
  private readonly others: readonly WorkspaceProgram[];
  private readonly strict: FixProgram;
  /** What each program emits without any fix. */
  private readonly emitted = new Map<ProgramRequest, Emission | undefined>();

  constructor(
    private readonly options: GateOptions,
    private readonly host: FixHost,
  ) {
    const { request, workspaceRoot } = options;
    // Without a build target, the ordinary tsconfig is the one that the strict one extends.
    const tsConfig =
      options.ordinaryTsConfig ?? readTsConfigChain(workspaceRoot, request.tsConfig).at(-2)?.path;
    this.ordinary = { ...request, tsConfig: tsConfig ?? request.tsConfig };
    const all = [
      { request, isGate: true },
      { request: this.ordinary, isGate: false },
      ...workspacePrograms(workspaceRoot),
    ];
    // Specs call the code in ways that the app does not, so they are most likely to fail, and go
    // first.
    this.others = uniqueBy(all, (item) => keyOfProgram(item.request))
      .slice(1)
      .sort((a, b) => Number(isOfSpecs(b)) - Number(isOfSpecs(a)));
    this.strict = new FixProgram({ request, isGate: true }, host);
    this.programs = [this.strict.compile, ...this.others.map((item) => this.compilerOf(item))];
  }

  /** Whether a new finding counts against a fix. Outside the strict program, only errors do. */
  readonly counts = ({ severity }: Finding, program: number): boolean =>
    program === 0 || severity === 'error';

  readonly rest = (): Promise<void> => this.strict.rest();

  /**
   * Returns the safe fixes that change the JavaScript, the unsafe fixes that change an i18n
   * message, and any fix that changes a library's public API.
   */
  readonly disprove = async (
    candidates: readonly Candidate[],
    textOf: TextOf,
  ): Promise<Candidate[]> => {
    const { request } = this.options;
    const { compilers, isCancelled } = this.host;
    const rejected = new Set<Candidate>();
    /**
     * Rejects the fixes that break the claims, and returns the files that the program consists of.
     */
    const prove = async (
      program: ProgramRequest,
      claims: readonly Claim[],
    ): Promise<Set<string>> => {
      const client = compilers.take({ request: program });
      const emit: Emit = async (edited, only) =>
        isCancelled()
          ? undefined
          : client
              .emit(overlayOf(request.workspaceRoot, edited), only)
              .catch((error: unknown) => this.skip(program, error, {}));
      const before = this.emitted.get(program) ?? (await emit(new Map()));
      this.emitted.set(program, before);
      for (const claim of claims) {
        const failed = before ? await disproven(claim, { emit, before, textOf }) : claim.candidates;
        failed.forEach((candidate) => rejected.add(candidate));
      }
      await compilers.release(client);
      return new Set(Object.values(before ?? {}).flatMap(({ inputs }) => inputs));
    };
    const claims: Claim[] = [
      { part: 'code', candidates: candidates.filter(({ isSafe }) => isSafe) },
      { part: 'messages', candidates: candidates.filter(({ isSafe }) => !isSafe) },
    ];
    const built = await prove(this.ordinary, claims);
    if (candidates.some(({ edits }) => edits.some(({ file }) => !built.has(file)))) {
      await prove(request, claims);
    }
    const libraries = [request, ...this.others.map((item) => item.request)].filter(
      ({ bundler }) => bundler?.kind === 'library',
    );
    for (const library of uniqueBy(libraries, ({ bundler }) =>
      JSON.stringify(bundler?.libraryEntries),
    )) {
      await prove(library, [{ part: 'api', candidates }]);
    }
    return [...rejected];
  };

  /**
   * Creates the compile function for a program other than the strict one. It frees the compiler
   * after each run, so that only the programs that are being compiled are in memory.
   */
  private compilerOf(other: WorkspaceProgram): Compile {
    const program = new FixProgram(other, this.host);
    const compile: Compile = (texts, step) =>
      program
        .compile(texts, step)
        .catch((error: unknown) => this.skip(other.request, error, NOTHING_CHECKED))
        .finally(program.rest);
    // A tsconfig that no target names, such as a linter's fixture, may not compile even without
    // fixes. It is then skipped. Specs are never skipped, because they may still run with the JIT
    // compiler. `undefined` means that it is not known yet.
    let isUnusable = other.isStray && !isOfSpecs(other) ? undefined : false;
    return async (texts, step) => {
      const result = isUnusable ? NOTHING_CHECKED : await compile(texts, step);
      if (isUnusable === undefined && result.incomplete.length > 0) {
        isUnusable = (await compile(new Map(), {})).incomplete.length > 0;
        if (isUnusable) {
          this.note(
            other.request,
            'No target names it, and the compiler stops early on it as it is.',
          );
        }
      }
      return isUnusable ? NOTHING_CHECKED : result;
    };
  }

  private note({ workspaceRoot, tsConfig }: ProgramRequest, reason: string): void {
    this.notes.add(`Not verified against ${relativePath(workspaceRoot, tsConfig)}. ${reason}`);
  }

  /**
   * Returns the fallback for a `UserError`, and rethrows any other error. A tsconfig that cannot be
   * read compiles nothing, with or without the fixes.
   */
  private skip<T>(request: ProgramRequest, error: unknown, nothing: T): T {
    if (!(error instanceof UserError)) {
      throw error;
    }
    if (!isNothingToCheck(error)) {
      this.note(request, `${error.where}: ${error.problem}`);
    }
    return nothing;
  }
}
