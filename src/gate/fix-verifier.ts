import { basename } from 'node:path';
import { readTsConfigChain } from '../config/tsconfig-chain';
import type { CompilerClient } from '../engine/client';
import type { Candidate, TextOf } from '../fixes/verify/edit-set';
import { type Claim, disproven, type Emit } from '../fixes/verify/proof';
import type { Compile } from '../fixes/verify/trial';
import { type FixPlan, overlayOf } from '../fixes/verify/verified-fixes';
import type { Finding } from '../model/finding';
import type { Emission } from '../model/emitted';
import type { ProgramRequest } from '../model/request';
import { type CheckResult, NOTHING_CHECKED } from '../model/result';
import { isNothingToCheck } from '../ngtsc/program-config';
import { uniqueBy } from '../util/collections';
import { relativePath } from '../util/files/paths';
import { UserError } from '../util/user-error';
import { keyOfProgram, type WorkspaceProgram, workspacePrograms } from '../workspace/all-requests';
import type { GateOptions } from './options';

/** Gives a compiler that the gate stops when it closes, or none once it has. */
export type ClientFor = (request: ProgramRequest) => CompilerClient | undefined;

const CANCELLED: CheckResult = { findings: [], fileCount: 0, incomplete: ['It was cancelled.'] };

/** The programs against which fixes are verified, and the proofs that they must pass. */
export class FixVerifier implements Pick<FixPlan, 'programs' | 'counts' | 'rest' | 'disprove'> {
  readonly programs: readonly Compile[];
  /** What the user should know of programs that could not be used. */
  readonly notes = new Set<string>();
  private readonly ordinary: ProgramRequest;
  private readonly others: readonly WorkspaceProgram[];
  private readonly strict: CompilerClient | undefined;
  /** What each program emits without any fix. */
  private readonly emitted = new Map<ProgramRequest, Emission | undefined>();

  constructor(
    private readonly options: GateOptions,
    private readonly clientFor: ClientFor,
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
    // Specs call the code in their own ways, so they are the likeliest to object.
    const isOfSpecs = ({ request }: WorkspaceProgram): number =>
      Number(/spec|test/.test(basename(request.tsConfig)));
    this.others = uniqueBy(all, (item) => keyOfProgram(item.request))
      .slice(1)
      .sort((a, b) => isOfSpecs(b) - isOfSpecs(a));
    this.strict = clientFor(request);
    const compileStrict: Compile = async (texts, step) =>
      (await this.strict?.run(
        { kind: 'fix', by: 'check', ...step },
        overlayOf(workspaceRoot, texts),
      )) ?? CANCELLED;
    this.programs = [compileStrict, ...this.others.map((item) => this.compilerOf(item))];
  }

  readonly counts = ({ severity }: Finding, program: number): boolean =>
    program === 0 || severity === 'error';

  readonly rest = async (): Promise<void> => this.strict?.close();

  readonly disprove = async (
    candidates: readonly Candidate[],
    textOf: TextOf,
  ): Promise<Candidate[]> => {
    const { request } = this.options;
    const rejected = new Set<Candidate>();
    /** Gives the files that the program is made of. */
    const prove = async (
      program: ProgramRequest,
      claims: readonly Claim[],
    ): Promise<Set<string>> => {
      const client = this.clientFor(program);
      const emit: Emit = async (edited, only) =>
        client
          ?.emit(overlayOf(request.workspaceRoot, edited), only)
          .catch((error: unknown) => this.skip(program, error, {}));
      const before = this.emitted.get(program) ?? (await emit(new Map()));
      this.emitted.set(program, before);
      for (const claim of claims) {
        const failed = before ? await disproven(claim, { emit, before, textOf }) : claim.candidates;
        failed.forEach((candidate) => rejected.add(candidate));
      }
      await client?.close();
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

  /** Each run has a worker of its own, so that only the programs that are being compiled are in memory. */
  private compilerOf({ request, isGate }: WorkspaceProgram): Compile {
    const by = isGate ? 'check' : 'compile';
    return async (texts, step) => {
      const client = this.clientFor(request);
      try {
        return (
          (await client?.run(
            { kind: 'fix', by, ...step },
            overlayOf(request.workspaceRoot, texts),
          )) ?? CANCELLED
        );
      } catch (error) {
        return this.skip(request, error, NOTHING_CHECKED);
      } finally {
        await client?.close();
      }
    };
  }

  /** A tsconfig that cannot be read compiles nothing, before the fixes or after. */
  private skip<T>({ workspaceRoot, tsConfig }: ProgramRequest, error: unknown, nothing: T): T {
    if (!(error instanceof UserError)) {
      throw error;
    }
    if (!isNothingToCheck(error)) {
      this.notes.add(
        `Not verified against ${relativePath(workspaceRoot, tsConfig)}. ${error.where}: ${error.problem}`,
      );
    }
    return nothing;
  }
}
