import type * as ts from 'typescript';
import type { Selection } from '../cache/affected';
import { recordOf } from '../cache/records';
import type { FileRecord, Snapshot } from '../cache/snapshot';
import { staticClosure } from '../cache/static-closure';
import { inEarlierOrder } from '../cache/union-order';
import { configFindings } from '../checks/config-findings';
import type { CheckSet } from '../checks/plugins';
import { UNSAFE_SIDE_EFFECT, UNUSED_SUPPRESSION } from '../checks/registry';
import { type FileResult, runChecks } from '../checks/run-checks';
import { severityOf } from '../config/check-settings';
import { Fixer } from '../fixes/propose/fixer';
import { declarationsBehind } from '../fixes/verify/trace-declarations';
import type { Finding } from '../model/finding';
import type { Job, ProgramRequest } from '../model/request';
import { createProgram } from '../ngtsc/create-program';
import { diagnose, type DiagnoseOptions, type Diagnosis } from '../ngtsc/diagnose';
import { createHost, type Host, type HostState } from '../ngtsc/host';
import { type Compilation, componentFileOf } from '../ngtsc/private-api';
import type { ProgramConfig } from '../ngtsc/program-config';
import { Reports } from '../ngtsc/reports';
import { spanOf } from '../ngtsc/span';
import { factsOf } from '../ngtsc/template/facts';
import { codeOfDiagnostic, isReported, toFinding } from '../ngtsc/to-finding';
import type { Toolchain } from '../ngtsc/toolchain';
import { effectsOf } from '../side-effects/effects';
import { effectSummaryOf, sideEffectFindings } from '../side-effects/findings';
import { isInNodeModules } from '../util/files/paths';

/** Structural errors that have their cause in the class on which they stand. */
const LOCAL_STRUCTURAL = /^NG(2003|2016|2023)$/;

/** A job, and all that it needs. */
export interface Run extends Pick<DiagnoseOptions, 'onProgress'> {
  readonly toolchain: Toolchain;
  readonly request: ProgramRequest;
  readonly job: Job;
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
export function analyse(run: Run, update?: Update): Snapshot {
  const { toolchain, request, job, config, checks, state } = run;
  const { workspaceRoot } = request;
  const asksChecks = !(job.kind === 'verify-fixes' ? job.by : job.kind).startsWith('compile');
  const { ts } = toolchain;
  const { settings, options } = config;
  const newHost = (): Host => createHost(ts, options, request, state);
  const host = newHost();
  const only = update?.selection.files;
  const compile = (changes = {}): Compilation =>
    createProgram(
      toolchain,
      update?.selection.roots ?? config.rootNames,
      { ...options, ...changes },
      host,
      update ? undefined : request,
    );
  const program = compile();
  if (update) {
    program.analyseOnly(staticClosure(ts, program.original, update.selection.roots));
  }
  const diagnosis = diagnose(program, {
    onProgress: run.onProgress,
    configErrors: config.errors,
    recompile: compile,
    only,
    skipsSources: job.kind === 'compile-templates',
  });
  const { templates } = diagnosis;
  const reports = new Reports(templates, workspaceRoot);
  const files = templates.files().filter(({ fileName }) => only?.has(fileName) ?? true);
  const results = new Map(
    files.map((file): [string, FileResult] => [file.fileName, { findings: [], suppressions: [] }]),
  );
  const general = [
    ...(update?.snapshot.general ?? []),
    ...fileDiagnostics(run, program, diagnosis, reports, host, results),
  ];

  const facts = new Map(
    Object.entries(update?.snapshot.files ?? {}).map(([name, record]) => [name, record.facts]),
  );
  files.forEach((file) => facts.set(file.fileName, factsOf(templates, file)));
  const runsChecks = asksChecks && diagnosis.incomplete.length === 0;
  const severity = runsChecks && !update ? severityOf(UNSAFE_SIDE_EFFECT, settings) : undefined;
  const effects =
    severity &&
    sideEffectFindings(ts, program.original, newHost(), files, request, {
      code: UNSAFE_SIDE_EFFECT.name,
      severity,
    });
  if (asksChecks && !update) {
    general.push(
      ...configFindings(toolchain, config.chain, settings, checks.codes),
      ...(effects ?? []),
    );
  }
  const incomplete = [...diagnosis.incomplete];
  if (runsChecks) {
    const own = files.filter((file) => !file.isDeclarationFile && !isInNodeModules(file.fileName));
    const subjects = new Map(own.map((file) => [file, results.get(file.fileName) as FileResult]));
    const setup = { checks: checks.active, workspaceRoot, reports, createHost: newHost };
    incomplete.push(...runChecks(templates, subjects, { ...setup, facts: [...facts.values()] }));
  }

  const hasDroppable = update?.snapshot.hasDroppable ?? effects !== undefined;
  const summary = hasDroppable ? effectSummaryOf.bind(null, ts) : undefined;
  const isKept = run.isKept && incomplete.length === 0;
  const records: Record<string, FileRecord> = { ...update?.snapshot.files };
  for (const file of files) {
    const { findings, suppressions } = results.get(file.fileName) as FileResult;
    records[file.fileName] = {
      findings: inEarlierOrder(findings, records[file.fileName]?.findings ?? []),
      suppressions,
      facts: facts.get(file.fileName) ?? factsOf(templates, file),
      ...recordOf(templates, host, file, isKept, summary),
    };
  }
  const isLocal = ({ code }: Finding): boolean =>
    !/^NG[1-6]\d{3}$/.test(code) || LOCAL_STRUCTURAL.test(code);
  return {
    states: state.inputs.states,
    rootNames: config.rootNames,
    files: records,
    general,
    rules: {
      known: checks.codes,
      running: [...checks.active.map(({ code }) => code), UNSAFE_SIDE_EFFECT.name],
      severity: asksChecks ? severityOf(UNUSED_SUPPRESSION, settings) : undefined,
    },
    incomplete,
    notes: program.notes(),
    isDivisible:
      checks.active.every(({ check }) => check.isLocal) &&
      templates === program &&
      [...general, ...[...results.values()].flatMap(({ findings }) => findings)].every(isLocal),
    hasDroppable,
  };
}

/** Files each of the compilers' diagnostics under its source file, and gives those that have none. */
function fileDiagnostics(
  { toolchain: { ts }, request, job }: Run,
  program: Compilation,
  diagnosis: Diagnosis,
  reports: Reports,
  host: Host,
  results: ReadonlyMap<string, FileResult>,
): Finding[] {
  const { workspaceRoot } = request;
  const hasEffects = (module: ts.SourceFile): boolean => effectsOf(ts, module).length > 0;
  const fixer = new Fixer(
    { program, host, reports, workspaceRoot, hasEffects, isThorough: job.kind === 'propose-fixes' },
    diagnosis.semantic,
  );
  const general = diagnosis.blocking
    .filter((item) => isReported(ts, item))
    .map((item) => toFinding(ts, request, item));
  for (const item of diagnosis.semantic.filter((diagnostic) => isReported(ts, diagnostic))) {
    const owner = componentFileOf(item) ?? item.file;
    const list = results.get(owner?.fileName ?? '')?.findings;
    // An update meets the structural errors of files that it only reads, and has those already.
    if (list ?? !(owner && LOCAL_STRUCTURAL.test(codeOfDiagnostic(item)))) {
      (list ?? general).push({
        ...toFinding(ts, request, item),
        identity: reports.identify(spanOf(item), componentFileOf(item)),
        fix: fixer.fixOf(item),
        declarations:
          job.kind === 'verify-fixes'
            ? declarationsBehind(diagnosis.templates, item, workspaceRoot)
            : undefined,
      });
    }
  }
  return general;
}
