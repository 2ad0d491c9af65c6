import type * as ts from 'typescript';
import { readFileFacts } from '../analysis/file-facts';
import { readSummary } from '../analysis/injectors/read-summary';
import { ReportConverter } from '../analysis/reports';
import { CheckRunner, type CheckSetup } from '../checks/run-checks';
import { createCause } from '../fixes/flow/causes';
import type { FileFacts } from '../model/check';
import type { Finding } from '../model/finding';
import type { FileResult } from '../model/suppression';
import { diagnose } from '../ngtsc/diagnose';
import type { Compilation } from '../ngtsc/private-api/compilation';
import type { NgOptions } from '../ngtsc/toolchain';
import { memoize } from '../util/collections';
import { isInNodeModules } from '../util/files/paths';
import { addDiagnosticsToResults, createGeneratedFileTest } from './diagnostics';
import { OrderDependenceFinder } from './order-dependence';
import { recheckInProgramOrder } from './parallel/program-order';
import { findSkippedFiles } from './skipped-files';
import type { ProgramLoader } from './program-loader';
import { createAppFacts, type Run, runsOwnChecks } from './run';

/** A loaded program, and the files of it that a run reports on. */
export interface RunScope {
  readonly loader: ProgramLoader;
  readonly program: Compilation;
  /** Loads the same program again, with some options changed. */
  readonly recompile: (changedOptions: NgOptions) => Compilation;
  /** The files to report on, in the order to check them. The default is all. */
  readonly files?: ReadonlySet<string>;
  /** Whether another worker or shard reports on a file. */
  readonly isInOtherPartition?: (file: string) => boolean;
}

/**
 * Holds the steps that every kind of run shares, and collects what they find. The constructor runs
 * the compilers. A run then calls `collectFacts` and `runOwnChecks`, in that order.
 */
export class CheckedProgram {
  /** The program in which Angular compiled the most templates. Usually it is `scope.program`. */
  readonly program: Compilation;
  /** The findings of each file that the run reports on, in the order of the program. */
  readonly results: ReadonlyMap<ts.SourceFile, FileResult>;
  /** The compilers' findings that belong to none of the files in `results`. */
  readonly generalFindings: readonly Finding[];
  /** The reasons why findings may be missing. */
  readonly incomplete: string[];
  /** How many milliseconds the compilers spent on each file. */
  readonly costs: ReadonlyMap<string, number>;
  readonly facts = new Map<string, FileFacts>();
  private readonly filesToCheck: ReadonlySet<string> | undefined;
  private readonly reports: ReportConverter;

  constructor(
    readonly run: Run,
    readonly scope: RunScope,
  ) {
    const { loader, program, files, isInOtherPartition = () => false } = scope;
    const skippedFiles = findSkippedFiles(run, program);
    const listFilesToCheck = (): Set<string> =>
      new Set([...(files ?? program.listFileNames())].filter((name) => !skippedFiles.has(name)));
    this.filesToCheck = skippedFiles.size === 0 ? files : listFilesToCheck();
    const ownDiagnosis = diagnose(program, {
      onBlocks: () =>
        runsOwnChecks(run) &&
        this.getCheckRunner(program).prepare(program.listFiles().filter(this.isCheckedSource)),
      onProgress: run.onProgress,
      configErrors: run.config.errors,
      recompile: scope.recompile,
      only: this.filesToCheck,
      isWhole: loader.loadsWholeProgram,
      skipsTemplates: run.request.skipsTemplates === true,
      skipsSources: run.job.kind === 'compile-templates',
    });
    this.program = ownDiagnosis.templateProgram;
    const finder = new OrderDependenceFinder(run, program, ownDiagnosis);
    const diagnosis = scope.isInOtherPartition
      ? recheckInProgramOrder(scope, ownDiagnosis, finder, skippedFiles)
      : ownDiagnosis;
    this.incomplete = [...diagnosis.incomplete];
    this.costs = diagnosis.costs;
    this.reports = new ReportConverter(this.program, run.request.workspaceRoot);
    this.results = new Map(
      this.program
        .listFiles()
        .filter(({ fileName }) => files?.has(fileName) ?? true)
        .map((file) => [file, createEmptyResult()]),
    );
    const byName = new Map<string, FileResult>();
    for (const [file, result] of this.results) {
      if (!skippedFiles.has(file.fileName)) {
        result.orderDependence = finder.describeChecked(file);
        byName.set(file.fileName, result);
      }
    }
    this.generalFindings = addDiagnosticsToResults(
      run,
      { program, reports: this.reports },
      diagnosis,
      finder,
      byName,
      isInOtherPartition,
    );
  }

  get isComplete(): boolean {
    return this.incomplete.length === 0;
  }

  /** Reads from the files what checks may ask about the whole app, such as its routes. */
  collectFacts(files: Iterable<ts.SourceFile> = this.program.listFiles()): void {
    for (const file of files) {
      this.facts.set(
        file.fileName,
        readFileFacts(this.program, file, () => this.summarize(file)),
      );
    }
  }

  /** Returns the earlier summary if nothing in it has changed, so that the model can be kept. */
  private summarize(file: ts.SourceFile): FileFacts['summary'] {
    const { run, program } = this;
    if (!runsOwnChecks(run) || run.request.skipsTemplates || isInNodeModules(file.fileName)) {
      return undefined;
    }
    const earlier = this.facts.get(file.fileName)?.summary;
    const summary = readSummary(
      program,
      file,
      this.isCheckedSource(file) && this.isComplete ? undefined : run.state.inputs,
    );
    return JSON.stringify(summary) === JSON.stringify(earlier) ? earlier : summary;
  }

  /** Runs ng-strict's checks and the plugins, if the job asks for them and the code compiled. */
  runOwnChecks(): void {
    if (runsOwnChecks(this.run) && this.isComplete) {
      const results = new Map([...this.results].filter(([file]) => this.isCheckedSource(file)));
      const app = createAppFacts(this.run, [...this.facts.values()]);
      this.incomplete.push(...this.getCheckRunner(this.program).run(results, app, this.reports));
    }
  }

  /** Whether a file is a source of the workspace that this run checks. */
  private readonly isCheckedSource = ({ fileName, isDeclarationFile }: ts.SourceFile): boolean =>
    !isDeclarationFile && !isInNodeModules(fileName) && (this.filesToCheck?.has(fileName) ?? true);

  private readonly getCheckRunner = memoize(
    (program: Compilation) =>
      new CheckRunner(program, {
        checks: this.run.checks.active,
        workspaceRoot: this.run.request.workspaceRoot,
        skipsTemplates: this.run.request.skipsTemplates === true,
        emptyApp: createAppFacts(this.run, []),
        createHost: this.scope.loader.createHost,
        createCause: this.getCauseFactory(),
      }),
  );

  private getCauseFactory(): CheckSetup['createCause'] {
    const { job, toolchain, request, config } = this.run;
    if (job.kind !== 'explain') {
      return undefined;
    }
    const isGenerated = createGeneratedFileTest(request.workspaceRoot, config.chain);
    return (node, problem) =>
      createCause(toolchain.ts, request.workspaceRoot, isGenerated, node, problem);
  }
}

function createEmptyResult(): FileResult {
  return {
    findings: [],
    suppressions: [],
    hidden: [],
    unreported: [],
    blindSpots: [],
    reads: [],
    answers: {},
  };
}
