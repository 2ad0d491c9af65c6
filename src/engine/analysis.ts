import type * as ts from 'typescript';
import type { Selection } from '../cache/affected';
import { linksOf, noLinks } from '../cache/records';
import type { FileRecord, Snapshot } from '../cache/snapshot';
import { staticClosure } from '../cache/static-closure';
import { inEarlierOrder } from '../cache/union-order';
import { ADDED_LATER, CHECKS, UNSAFE_SIDE_EFFECT, UNUSED_SUPPRESSION } from '../checks/registry';
import { CheckRunner } from '../checks/run-checks';
import { severityOf } from '../config/check-settings';
import { strictnessOf } from '../config/strictness';
import type { FileFacts } from '../model/check';
import type { ProgramRequest } from '../model/request';
import type { FileResult } from '../model/suppression';
import { AppFacts } from '../ngtsc/app-facts';
import { createProgram } from '../ngtsc/create-program';
import { diagnose } from '../ngtsc/diagnose';
import { createHost, type Host } from '../ngtsc/host';
import type { Compilation } from '../ngtsc/private-api';
import { Reports } from '../ngtsc/reports';
import { declaredNames } from '../ngtsc/syntax';
import { factsOf } from '../ngtsc/template/facts';
import { moduleDigests } from '../side-effects/findings';
import { memoized } from '../util/collections';
import { isInNodeModules, relativePath } from '../util/files/paths';
import { fileDiagnostics, isLocal } from './diagnostics';
import { foreignFiles } from './foreign-files';
import { checkProject, type ProjectFindings } from './project-checks';
import type { Run } from './run';

/** An earlier run, and the part of it that is out of date. */
export interface Update {
  readonly snapshot: Snapshot;
  readonly selection: Selection;
}

/** Checks a whole program, or brings a part of a snapshot up to date. */
export function analyse(run: Run, update?: Update): Snapshot {
  const { toolchain, request, job, config, checks, state } = run;
  const { workspaceRoot } = request;
  const asksChecks = !(job.kind === 'fix' ? job.by : job.kind).startsWith('compile');
  const { ts } = toolchain;
  const { settings, options } = config;
  const newHost = (): Host => createHost(toolchain, options, request, state);
  const host = newHost();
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
  if (job.kind === 'fix' && !update && isUntouched(program, request)) {
    return untouched(run);
  }
  const foreign = foreignFiles(run, program);
  const wanted = update?.selection.files;
  const only =
    foreign.size === 0
      ? wanted
      : new Set(
          [...(wanted ?? program.files().map(({ fileName }) => fileName))].filter(
            (name) => !foreign.has(name),
          ),
        );
  const skipsTemplates = request.skipsTemplates === true;
  const isChecked = ({ fileName, isDeclarationFile }: ts.SourceFile): boolean =>
    !isDeclarationFile && !isInNodeModules(fileName) && (only?.has(fileName) ?? true);
  const runnerOf = memoized(
    (compiled: Compilation) =>
      new CheckRunner(compiled, {
        checks: checks.active,
        workspaceRoot,
        skipsTemplates,
        createHost: newHost,
      }),
  );
  const diagnosis = diagnose(program, {
    onBlocks: () => asksChecks && runnerOf(program).prepare(program.files().filter(isChecked)),
    onProgress: run.onProgress,
    configErrors: config.errors,
    recompile: compile,
    only,
    isWhole: !update,
    skipsTemplates,
    skipsSources: job.kind === 'compile-templates',
  });
  const { templates } = diagnosis;
  const reports = new Reports(templates, workspaceRoot);
  const files = templates.files().filter(({ fileName }) => wanted?.has(fileName) ?? true);
  const results = new Map(
    files.map(({ fileName }): [string, FileResult] => [
      fileName,
      { findings: [], suppressions: [], hidden: [], blindSpots: [], reads: [], answers: {} },
    ]),
  );
  const unfiled = fileDiagnostics(
    run,
    { program, host, reports },
    diagnosis,
    new Map([...results].filter(([name]) => !foreign.has(name))),
  );

  const records: Record<string, FileRecord> = { ...update?.snapshot.files };
  const facts = new Map(Object.entries(records).map(([name, record]) => [name, record.facts]));
  files.forEach((file) => facts.set(file.fileName, factsOf(templates, file)));
  const incomplete = [...diagnosis.incomplete];
  const project: ProjectFindings = update
    ? {
        findings: update.snapshot.general,
        modules:
          update.snapshot.hasDroppable && incomplete.length === 0
            ? moduleDigests(templates, files, workspaceRoot)
            : undefined,
      }
    : asksChecks
      ? checkProject(run, templates, newHost(), incomplete.length === 0)
      : { findings: [] };
  if (asksChecks && incomplete.length === 0) {
    const subjects = new Map(
      files.filter(isChecked).map((file) => [file, results.get(file.fileName) as FileResult]),
    );
    incomplete.push(
      ...runnerOf(templates).run(subjects, new AppFacts([...facts.values()]), reports),
    );
  }

  const isKept = run.isKept && incomplete.length === 0;
  for (const file of files) {
    const result = results.get(file.fileName) as FileResult;
    records[file.fileName] = {
      ...result,
      findings: inEarlierOrder(result.findings, records[file.fileName]?.findings ?? []),
      facts: facts.get(file.fileName) as FileFacts,
      names: file.statements
        .flatMap((node) => (ts.isImportDeclaration(node) ? [] : declaredNames(ts, node)))
        .join(' '),
      module: project.modules?.get(file.fileName) ?? '',
      ...(isKept ? linksOf(templates, file) : noLinks(file)),
    };
  }
  // In a library, an import cycle through any files can fail a component of an NgModule.
  const hasDistantErrors =
    options.flatModuleOutFile !== undefined ||
    (options.compilationMode === 'partial' &&
      Object.values(records).some(({ owners }) => owners.length > 0));
  return {
    states: state.inputs.states,
    rootNames: config.rootNames,
    builtNames: config.builtNames,
    settings: settingsOf(run),
    files: records,
    general: [...project.findings, ...unfiled],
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
      !program.hasMissedAnalysis &&
      !hasDistantErrors &&
      // Only a warning about the configuration has no identity here, and no edit can change that.
      unfiled.every(({ identity }) => !identity) &&
      [...results.values()].every(({ findings }) => findings.every(isLocal)),
    hasDroppable: project.modules !== undefined,
  };
}

/** Whether some files stand in for those on disk, and a program has none of them. */
function isUntouched(program: Compilation, { overlay = {} }: ProgramRequest): boolean {
  const [files, edited] = [program.files(), Object.keys(overlay)];
  return (
    edited.length > 0 &&
    !files.some(({ fileName }) => fileName in overlay) &&
    (edited.every((file) => /\.[cm]?tsx?$/.test(file)) ||
      !files.some((file) => program.resourcesOf(file).some((resource) => resource in overlay)))
  );
}

/** Stands for a program that needs no check, because no fix is in it. Nothing can build on it. */
function untouched(run: Run): Snapshot {
  const lists = { rootNames: [], builtNames: [], general: [], incomplete: [], notes: [] };
  const rules = { known: [], running: [], severity: undefined };
  const flags = { isDivisible: false, hasDroppable: false };
  return {
    ...lists,
    ...flags,
    rules,
    files: {},
    states: run.state.inputs.states,
    settings: settingsOf(run),
  };
}

function settingsOf({
  config: { chain, settings },
  checks,
  toolchain,
  request,
}: Run): Snapshot['settings'] {
  const severities = new Map([
    ...checks.codes.map((code) => [code, undefined] as const),
    ...CHECKS.map((check) => [check.name, severityOf(check, settings)] as const),
    ...checks.active.map(({ code, severity }) => [code, severity] as const),
  ]);
  return {
    strictness: strictnessOf(chain, toolchain.versions, severities),
    compilers:
      `Angular ${toolchain.versions.angular}, TypeScript ${toolchain.versions.typescript}`.replace(
        /(\d+\.\d+)[^,]*/g,
        '$1',
      ),
    setUpBy: [...chain.map(({ path }) => path), ...checks.files]
      .filter((file) => !isInNodeModules(file))
      .map((file) => relativePath(request.workspaceRoot, file)),
    uncounted: [
      ...ADDED_LATER.filter((name) => !settings.categories.has(name)),
      ...(severityOf(UNSAFE_SIDE_EFFECT, settings) === 'error' ? [UNSAFE_SIDE_EFFECT.name] : []),
    ],
  };
}
