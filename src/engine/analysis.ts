import type * as ts from 'typescript';
import type { Selection } from '../cache/affected';
import type { FileRecord, Snapshot } from '../cache/snapshot';
import { inEarlierOrder } from '../cache/union-order';
import type { CheckSet } from '../checks/plugins';
import { UNSAFE_SIDE_EFFECT, UNUSED_SUPPRESSION } from '../checks/registry';
import { severityOf } from '../config/check-settings';
import { isInNodeModules } from '../util/files/paths';
import type { Finding } from '../model/finding';
import { analyseOnly, checkedFiles, codeOfDiagnostic } from '../ngtsc/private-api';
import { configFindings } from '../checks/config-findings';
import { createProgram } from '../ngtsc/create-program';
import { diagnose, type DiagnoseOptions, type Diagnosis, programFor } from '../ngtsc/diagnose';
import { Fixer } from '../fixes/propose/fixer';
import { suspectFinder } from '../fixes/verify/trace-declarations';
import { createHost, type Host, type HostState } from '../ngtsc/host';
import { createIdentifier, type Identifier } from '../ngtsc/identity/identifier';
import type { ProgramConfig } from '../ngtsc/program-config';
import { recordOf } from '../cache/records';
import type { ProgramRequest } from '../model/request';
import { staticClosure } from '../ngtsc/resolutions';
import { sideEffectFindings } from '../side-effects/findings';
import { isReported, toFinding } from '../ngtsc/to-finding';
import type { NgtscProgram, Toolchain } from '../ngtsc/toolchain';
import { factsOf } from '../ngtsc/template/facts';
import { Reports } from '../ngtsc/reports';
import { type FileResult, runChecks } from '../checks/run-checks';

/** Structural errors that have their cause in the class on which they stand. */
const LOCAL_STRUCTURAL = /^NG(2003|2016|2023)$/;

export interface Job extends Pick<DiagnoseOptions, 'onProgress'> {
  readonly toolchain: Toolchain;
  readonly request: ProgramRequest;
  readonly config: ProgramConfig;
  readonly checks: CheckSet;
  readonly state: HostState;
  /** Whether a later run may build on this one. */
  readonly isKept: boolean;
}

/** An earlier run, and the part of it that is out of date. */
export interface Update {
  readonly snapshot: Snapshot;
  readonly selection: Selection;
}

/** Checks a whole program, or brings a part of a snapshot up to date. */
export function analyse(job: Job, update?: Update): Snapshot {
  const { toolchain, request, config, checks, state } = job;
  const { ts } = toolchain;
  const { settings, options } = config;
  const newHost = (): Host => createHost(ts, options, request, state);
  const host = newHost();
  const only = update?.selection.files;
  const compile = (changes = {}): NgtscProgram =>
    createProgram(
      toolchain,
      update?.selection.roots ?? config.rootNames,
      { ...options, ...changes },
      host,
      update ? undefined : request,
    );
  const program = compile();
  if (update) {
    analyseOnly(program, staticClosure(ts, program.getTsProgram(), update.selection.roots));
  }
  const diagnosis = diagnose(toolchain, program, {
    ...job,
    configErrors: config.errors,
    recompile: compile,
    only,
    skipsSources: request.skipsSources === true,
  });
  const templates = diagnosis.templates.compiler.getTemplateTypeChecker();
  const identify = createIdentifier(toolchain, templates);
  const files = checkedFiles(diagnosis.templates).filter(
    ({ fileName }) => only?.has(fileName) ?? true,
  );
  const results = new Map(
    files.map((file): [string, FileResult] => [file.fileName, { findings: [], suppressions: [] }]),
  );
  const general = [
    ...(update?.snapshot.general ?? []),
    ...sortOut(job, program, diagnosis, identify, host, results),
  ];

  const facts = new Map(
    Object.entries(update?.snapshot.files ?? {}).map(([name, record]) => [name, record.facts]),
  );
  files.forEach((file) => facts.set(file.fileName, factsOf(ts, templates, file)));
  const runsChecks = !request.skipsOwnChecks && diagnosis.incomplete.length === 0;
  const severity = runsChecks && !update ? severityOf(UNSAFE_SIDE_EFFECT, settings) : undefined;
  const effects =
    severity && sideEffectFindings(ts, program.getTsProgram(), newHost(), files, request, severity);
  if (!request.skipsOwnChecks && !update) {
    general.push(
      ...configFindings(toolchain, config.chain, settings, checks.codes),
      ...(effects ?? []),
    );
  }
  if (runsChecks) {
    const own = files.filter((file) => !file.isDeclarationFile && !isInNodeModules(file.fileName));
    const subjects = new Map(own.map((file) => [file, results.get(file.fileName) as FileResult]));
    runChecks(toolchain, diagnosis.templates, subjects, {
      checks: checks.active,
      facts: [...facts.values()],
      workspaceRoot: request.workspaceRoot,
      identify,
      createHost: newHost,
    });
  }

  const hasDroppable = update?.snapshot.hasDroppable ?? effects !== undefined;
  const records: Record<string, FileRecord> = { ...update?.snapshot.files };
  for (const file of files) {
    const { findings, suppressions } = results.get(file.fileName) as FileResult;
    records[file.fileName] = {
      findings: inEarlierOrder(findings, records[file.fileName]?.findings ?? []),
      suppressions,
      facts: facts.get(file.fileName) ?? factsOf(ts, templates, file),
      ...recordOf(
        ts,
        diagnosis.templates,
        host,
        file,
        job.isKept && diagnosis.incomplete.length === 0,
        hasDroppable,
      ),
    };
  }
  const isLocal = ({ code }: Finding): boolean =>
    !/^NG[1-6]\d{3}$/.test(code) || LOCAL_STRUCTURAL.test(code);
  return {
    answers: state.inputs.answers,
    rootNames: config.rootNames,
    files: records,
    general,
    rules: {
      known: checks.codes,
      running: [...checks.active.map(({ code }) => code), UNSAFE_SIDE_EFFECT.name],
      severity: request.skipsOwnChecks ? undefined : severityOf(UNUSED_SUPPRESSION, settings),
    },
    incomplete: diagnosis.incomplete,
    isDivisible:
      checks.active.every(({ check }) => check.isLocal) &&
      diagnosis.templates === program &&
      [...general, ...[...results.values()].flatMap(({ findings }) => findings)].every(isLocal),
    hasDroppable,
  };
}

/** Files each of the compilers' diagnostics under its source file, and gives those that have none. */
function sortOut(
  { toolchain, request }: Job,
  program: NgtscProgram,
  diagnosis: Diagnosis,
  identify: Identifier,
  host: Host,
  results: ReadonlyMap<string, FileResult>,
): Finding[] {
  const { ts } = toolchain;
  const { workspaceRoot } = request;
  const reports = new Reports(
    toolchain,
    diagnosis.templates.compiler.getTemplateTypeChecker(),
    identify,
    workspaceRoot,
  );
  const fixer = new Fixer(
    ts,
    (file) => (file ? programFor(program, file) : program.compiler.getCurrentProgram()),
    host,
    reports,
    request,
    diagnosis.semantic,
  );
  const suspectsOf = request.tracesSuspects
    ? suspectFinder(ts, diagnosis.templates, workspaceRoot)
    : undefined;
  const general = diagnosis.blocking
    .filter((item) => isReported(ts, item))
    .map((item) => toFinding(ts, request, item));
  for (const item of diagnosis.semantic.filter((diagnostic) => isReported(ts, diagnostic))) {
    const owner = (item as { sourceFile?: ts.SourceFile }).sourceFile ?? item.file;
    const list = results.get(owner?.fileName ?? '')?.findings;
    // An update meets the structural errors of files that it only reads, and has those already.
    if (list ?? !(owner && LOCAL_STRUCTURAL.test(codeOfDiagnostic(item)))) {
      (list ?? general).push({
        ...toFinding(ts, request, item),
        identity: identify(item),
        fix: fixer.fixOf(item),
        suspects: suspectsOf?.(item),
      });
    }
  }
  return general;
}
