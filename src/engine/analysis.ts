import type * as ts from 'typescript';
import { linksOf, noLinks } from '../cache/records';
import type { FileRecord, Snapshot } from '../cache/snapshot';
import { inEarlierOrder } from '../cache/union-order';
import { UNSAFE_SIDE_EFFECT, UNUSED_SUPPRESSION } from '../checks/registry';
import { CheckRunner } from '../checks/run-checks';
import { severityOf } from '../config/check-settings';
import type { FileFacts } from '../model/check';
import type { Finding } from '../model/finding';
import type { ProgramRequest } from '../model/request';
import type { FileResult } from '../model/suppression';
import { AppFacts } from '../ngtsc/app-facts';
import { diagnose } from '../ngtsc/diagnose';
import type { Compilation } from '../ngtsc/private-api';
import { Reports } from '../ngtsc/reports';
import { declaredNames } from '../ngtsc/syntax';
import { factsOf } from '../ngtsc/template/facts';
import type { Ts } from '../ngtsc/toolchain';
import { moduleDigests } from '../side-effects/findings';
import { memoized } from '../util/collections';
import { isInNodeModules } from '../util/files/paths';
import { fileDiagnostics, isLocal } from './diagnostics';
import { foreignFiles } from './foreign-files';
import type { Update } from './part';
import { checkProject, type ProjectFindings } from './project-checks';
import { Reading } from './reading';
import type { Run } from './run';
import { settingsOf } from './settings';

export interface Analysis {
  /** Of a worker's share, it has the records of that share only. */
  readonly snapshot: Snapshot;
  /** In an update: the unchecked files whose classes have a new NgModule, with the files of those. */
  readonly adopted: ReadonlyMap<string, readonly string[]>;
  /** Every file of the program, in order, with the digest for its `module`. */
  readonly modules: ReadonlyMap<string, string>;
}

/** Checks a whole program or a share of one, or brings a part of a snapshot up to date. */
export function analyse(run: Run, update?: Update): Analysis {
  const { toolchain, request, job, config, checks, state } = run;
  const { workspaceRoot } = request;
  const asksChecks = !(job.kind === 'fix' ? job.by : job.kind).startsWith('compile');
  const { settings, options } = config;
  const skipsTemplates = request.skipsTemplates === true;
  const isPlain = skipsTemplates && !asksChecks;
  const reading = new Reading(run, update, isPlain);
  const { host, program, part, division, newHost, recompile } = reading;
  if (job.kind === 'fix' && !update && isUntouched(program, request)) {
    return { snapshot: untouched(run), adopted: new Map(), modules: new Map() };
  }
  const foreign = foreignFiles(run, program);
  const wanted = part?.files ?? division?.files;
  const isWanted = ({ fileName }: ts.SourceFile): boolean => wanted?.has(fileName) ?? true;
  const only =
    foreign.size === 0
      ? wanted
      : new Set(
          [...(wanted ?? program.files().map(({ fileName }) => fileName))].filter(
            (name) => !foreign.has(name),
          ),
        );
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
    recompile,
    only,
    isWhole: !update,
    skipsTemplates,
    skipsSources: job.kind === 'compile-templates',
  });
  const { templates } = diagnosis;
  const reports = new Reports(templates, workspaceRoot);
  const files = templates.files().filter(isWanted);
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
    (name) =>
      division !== undefined &&
      !division.files.has(name) &&
      program.original.getSourceFile(name) !== undefined,
  );

  const records: Record<string, FileRecord> = { ...update?.snapshot.files };
  const facts = new Map(Object.entries(records).map(([name, record]) => [name, record.facts]));
  (update ? files : templates.files()).forEach((file) =>
    facts.set(file.fileName, factsOf(templates, file)),
  );
  const incomplete = [...diagnosis.incomplete];
  const project: ProjectFindings = update
    ? {
        findings: update.snapshot.general,
        modules:
          update.snapshot.hasDroppable && incomplete.length === 0
            ? moduleDigests(templates, files, workspaceRoot)
            : undefined,
      }
    : asksChecks && !run.share?.index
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
  const modules = new Map(
    templates.files().map(({ fileName }) => [fileName, project.modules?.get(fileName) ?? '']),
  );
  for (const file of files) {
    const { fileName } = file;
    const result = results.get(fileName) as FileResult;
    records[fileName] = {
      ...result,
      findings: inEarlierOrder(result.findings, records[fileName]?.findings ?? []),
      facts: facts.get(fileName) as FileFacts,
      names: topLevelNames(toolchain.ts, file),
      module: modules.get(fileName) ?? '',
      cost: run.share ? diagnosis.costs.get(fileName) : records[fileName]?.cost,
      ...(isKept ? linksOf(templates, file, workspaceRoot) : noLinks(file)),
    };
  }
  // In a library, an import cycle through any files can fail a component of an NgModule.
  const hasDistantErrors =
    options.flatModuleOutFile !== undefined ||
    (options.compilationMode === 'partial' &&
      Object.values(records).some(({ owners }) => owners.length > 0));
  const { shard } = division ?? {};
  // What stands in no shard's files is the first one's.
  const isOurs = ({ file }: Finding): boolean =>
    !shard || shard.own.has(file) || (request.shard?.index === 0 && !shard.others.has(file));
  const snapshot: Snapshot = {
    states: state.inputs.states,
    rootNames: config.rootNames,
    builtNames: config.builtNames,
    settings: settingsOf(run),
    files: records,
    general: [...project.findings.filter(isOurs), ...unfiled],
    rules: {
      known: checks.codes,
      running: [...checks.active.map(({ code }) => code), UNSAFE_SIDE_EFFECT.name],
      severity: asksChecks ? severityOf(UNUSED_SUPPRESSION, settings) : undefined,
    },
    incomplete,
    notes: program.notes(),
    isDivisible:
      !(job.kind === 'fix' && job.only) &&
      checks.active.every(({ check }) => check.isLocal) &&
      templates === program &&
      (isPlain || !program.hasMissedAnalysis) &&
      !hasDistantErrors &&
      !reading.hasFallenShort() &&
      !part?.hasDoubtfulNewcomer(host, workspaceRoot) &&
      // Only a warning about the configuration has no identity here, and no edit can change that.
      unfiled.every(({ identity }) => !identity) &&
      [...results.values()].every(({ findings }) => findings.every(isLocal)),
    hasDroppable: project.modules !== undefined,
    ...(shard && { shard: { files: [...shard.own], digest: shard.digest } }),
  };
  return { snapshot, adopted: (isKept && part?.adopted()) || new Map(), modules };
}

function topLevelNames(ts: Ts, file: ts.SourceFile): string {
  return file.statements
    .flatMap((node) => (ts.isImportDeclaration(node) ? [] : declaredNames(ts, node)))
    .join(' ');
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
