import { isDeepStrictEqual } from 'node:util';
import type { CompilerHost, Diagnostic, SourceFile } from 'typescript';
import type { Check } from '../checks/api/check';
import { loadChecks, onlyThese } from '../checks/plugins';
import { UNSAFE_SIDE_EFFECT, UNUSED_SUPPRESSION } from '../checks/registry';
import { applySuppressions } from '../checks/suppressions';
import { uniqueBy } from '../collections';
import { severityOf } from '../config/check-settings';
import { isInNodeModules, relativePath } from '../files/paths';
import { type CheckResult, compareFindings } from '../findings/finding';
import { messageOf, UserError } from '../user-error';
import { configFindings } from './config-findings';
import { checkedFiles, diagnose } from './diagnose';
import { Fixer } from './fixes/fixer';
import { createHost, type HostState } from './host';
import { createIdentifier } from './identity/identifier';
import { Inputs } from './inputs';
import { type ProgramConfig, readProgramConfig } from './program-config';
import type { ProgramRequest, Progress } from './request';
import { sideEffectFindings } from './side-effects/findings';
import { isReported, toFinding } from './to-finding';
import type { NgOptions, NgtscProgram, Toolchain } from './toolchain';
import { typingChecks } from './typing/typing-checks';
import { Reports } from './views/reports';
import { factsOf } from './views/facts';
import { type FileResult, runChecks } from './views/run-checks';

interface Run {
  readonly config: ProgramConfig;
  readonly program: NgtscProgram;
  readonly result: CheckResult;
}

/** Checks one program, again and again in watch mode, reusing what has not changed. */
export class CompilerSession {
  private readonly state: HostState;
  private last: Run | undefined;

  constructor(
    private readonly toolchain: Toolchain,
    private readonly request: ProgramRequest,
    watch = false,
    /** Checks to run in place of those that the tsconfig asks for. */
    private readonly onlyChecks?: readonly Check[],
  ) {
    this.state = { sourceFiles: new Map(), inputs: watch ? new Inputs() : undefined };
  }

  /** The paths on which the last result depends. */
  inputPaths(): Iterable<string> {
    return this.state.inputs?.paths() ?? [];
  }

  readConfig(): ProgramConfig {
    return readProgramConfig(this.toolchain, this.request, (file) =>
      this.state.inputs?.record(file),
    );
  }

  /** Gives the very same result object as last time when nothing has changed. */
  check(
    onProgress: (progress: Progress) => void = () => undefined,
    config: ProgramConfig = this.readConfig(),
  ): CheckResult {
    const { last } = this;
    this.last = undefined;
    const changes = this.state.inputs?.takeChanges() ?? { modified: [], structural: true };
    const sameOptions = last !== undefined && isDeepStrictEqual(last.config.chain, config.chain);
    const sameFiles =
      sameOptions &&
      !changes.structural &&
      isDeepStrictEqual(last.config.rootNames, config.rootNames);
    if (sameFiles && changes.modified.length === 0) {
      this.last = last;
      return last.result;
    }
    if (!sameOptions || !this.state.inputs) {
      // A source file keeps what the binder made of it, and that depends on the options.
      this.state.sourceFiles.clear();
    }
    changes.modified.forEach((file) => this.state.sourceFiles.delete(file));

    onProgress({ phase: 'reading files' });
    // An old program would bring along its module resolutions, stale once a file comes or goes.
    const program = this.compile(
      config,
      {},
      changes.modified,
      sameFiles ? last.program : undefined,
    );
    this.requireEntryPoints(program);
    const result = this.diagnose(config, program, onProgress);
    this.last = { config, program, result };
    return result;
  }

  private compile(
    config: ProgramConfig,
    changes: NgOptions,
    modified: readonly string[] = [],
    oldProgram?: NgtscProgram,
  ): NgtscProgram {
    const { ts, ngc } = this.toolchain;
    const options = { ...config.options, ...changes };
    const host = createHost(ts, options, this.request, this.state, modified);
    try {
      return new ngc.NgtscProgram(config.rootNames, options, host, oldProgram);
    } catch (error) {
      if (messageOf(error).includes('requires TypeScript')) {
        throw new UserError(
          'package.json',
          messageOf(error),
          'Install a TypeScript in that range.',
        );
      }
      throw error;
    }
  }

  /** A tsconfig that leaves the app out would pass without having checked it. */
  private requireEntryPoints(program: NgtscProgram): void {
    const { workspaceRoot, tsConfig, bundler } = this.request;
    const missing = bundler?.entryPoints.find(
      (file) =>
        this.toolchain.ts.sys.fileExists(file) && !program.getTsProgram().getSourceFile(file),
    );
    if (missing) {
      throw new UserError(
        relativePath(workspaceRoot, tsConfig),
        `it leaves out ${relativePath(workspaceRoot, missing)}, which the build starts from.`,
        'Let it extend the build\'s "tsConfig", with no "files" or "include" of its own.',
      );
    }
  }

  private diagnose(
    config: ProgramConfig,
    program: NgtscProgram,
    onProgress: (progress: Progress) => void,
  ): CheckResult {
    const { toolchain, request } = this;
    const { ts } = toolchain;
    const { chain, settings, options } = config;
    const only = request.typingDirective ? typingChecks(request.typingDirective) : this.onlyChecks;
    const checks = only ? onlyThese(only) : loadChecks(settings);
    const recompile = (changes: NgOptions): NgtscProgram => this.compile(config, changes);
    const diagnosis = diagnose(
      toolchain,
      program,
      config.errors,
      recompile,
      onProgress,
      request.skipsSources,
    );
    const templates = diagnosis.templates.compiler.getTemplateTypeChecker();
    const identify = createIdentifier(toolchain, templates);
    const reported = (list: readonly Diagnostic[]): Diagnostic[] =>
      list.filter((item) => isReported(ts, item));
    const files = checkedFiles(diagnosis.templates);
    const results = new Map(
      files
        .filter((file) => !file.isDeclarationFile && !isInNodeModules(file.fileName))
        .map((file): [SourceFile, FileResult] => [file, { findings: [], suppressions: [] }]),
    );
    const host = (): CompilerHost => createHost(ts, options, request, this.state, []);
    const fixer = new Fixer(
      ts,
      program.getTsProgram(),
      host(),
      new Reports(ts, templates, identify, request.workspaceRoot),
      request,
      diagnosis.semantic,
    );
    const findings = [
      ...reported(diagnosis.blocking).map((item) => toFinding(ts, request, item)),
      ...reported(diagnosis.semantic).map((item) => ({
        ...toFinding(ts, request, item),
        identity: identify(item),
        fix: fixer.fixOf(item),
      })),
    ];
    if (!request.skipsOwnChecks) {
      findings.push(...configFindings(toolchain, chain, settings, checks.codes));
    }
    const runsChecks = !request.skipsOwnChecks && diagnosis.incomplete.length === 0;
    if (runsChecks) {
      const severity = severityOf(UNSAFE_SIDE_EFFECT, settings);
      findings.push(
        ...(severity
          ? sideEffectFindings(ts, program.getTsProgram(), host(), files, request, severity)
          : []),
      );
      runChecks(toolchain, diagnosis.templates, results, {
        checks: checks.active,
        facts: files.map((file) => factsOf(ts, templates, file)),
        workspaceRoot: request.workspaceRoot,
        identify,
        createHost: host,
      });
    }
    const all = [...findings, ...[...results.values()].flatMap((result) => result.findings)];
    const kept = applySuppressions(
      all,
      [...results.values()].flatMap((result) => result.suppressions),
      {
        known: checks.codes,
        running: [...checks.active.map(({ code }) => code), UNSAFE_SIDE_EFFECT.name],
        severity: severityOf(UNUSED_SUPPRESSION, settings),
      },
    );
    return {
      // Angular repeats an expression in the code it generates, and with it the error.
      findings: uniqueBy(kept, (finding) => JSON.stringify(finding)).sort(compareFindings),
      fileCount: files.filter((file) => !file.isDeclarationFile).length,
      incomplete: diagnosis.incomplete,
    };
  }
}
