import type * as ts from 'typescript';
import { collectDependencies, createEmptyDependencies } from '../cache/records';
import type { FileRecord, Snapshot } from '../cache/snapshot';
import { keepEarlierUnionOrder } from '../cache/union-order';
import {
  UNEXPLAINED_SUPPRESSION,
  UNSAFE_SIDE_EFFECT,
  UNUSED_SUPPRESSION,
} from '../checks/registry';
import { getCheckSeverity } from '../config/check-settings';
import type { FileFacts } from '../model/check';
import { listDeclaredNames } from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';
import type { CheckedProgram } from './checked-program';
import { isLocalFinding } from './diagnostics';
import type { ProjectFindings } from './project-checks';
import { needsAngular, type Run, runsOwnChecks } from './run';
import { describeRunSettings } from './settings';

/**
 * Turns a finished run into plain data, which can be cached or sent to another thread.
 *
 * @param earlierRecords These are kept for the files that the run did not check.
 */
export function createSnapshot(
  checked: CheckedProgram,
  project: ProjectFindings,
  earlierRecords: Snapshot['files'] = {},
): Snapshot {
  const { run, program, scope } = checked;
  const { config, checks } = run;
  const recordsDependencies = run.recordsDependencies && checked.isComplete;
  const records: Record<string, FileRecord> = { ...earlierRecords };
  for (const [file, result] of checked.results) {
    const earlier = records[file.fileName];
    records[file.fileName] = {
      ...result,
      findings: keepEarlierUnionOrder(result.findings, earlier?.findings ?? []),
      facts: checked.facts.get(file.fileName) as FileFacts,
      topLevelNames: listTopLevelNames(run.toolchain.ts, file),
      module: project.sideEffectHashes?.get(file.fileName) ?? '',
      cost: earlier?.cost,
      ...(recordsDependencies
        ? collectDependencies(program, file, run.request.workspaceRoot)
        : createEmptyDependencies(file)),
    };
  }
  return {
    states: run.state.inputs.states,
    rootNames: config.rootNames,
    builtNames: config.builtNames,
    settings: describeRunSettings(run),
    files: records,
    generalFindings: [...project.findings, ...checked.generalFindings],
    rules: {
      known: checks.codes,
      running: [...checks.active.map(({ code }) => code), UNSAFE_SIDE_EFFECT.name],
      severity: runsOwnChecks(run)
        ? getCheckSeverity(UNUSED_SUPPRESSION, config.settings)
        : undefined,
      reasonSeverity: getCheckSeverity(UNEXPLAINED_SUPPRESSION, config.settings),
    },
    incomplete: checked.incomplete,
    notes: scope.program.listCompatibilityNotes(),
    supportsIncrementalUpdate: canUpdateFileByFile(checked, records),
    hasDroppableModules: project.sideEffectHashes !== undefined,
  };
}

/** Creates the snapshot of a skipped run. It has no findings, and no later run can update it. */
export function createEmptySnapshot(run: Run): Snapshot {
  return {
    states: run.state.inputs.states,
    rootNames: [],
    builtNames: [],
    settings: describeRunSettings(run),
    files: {},
    generalFindings: [],
    rules: { known: [], running: [], severity: undefined, reasonSeverity: undefined },
    incomplete: [],
    notes: [],
    supportsIncrementalUpdate: false,
    hasDroppableModules: false,
  };
}

/** Whether every finding depends only on its own file and on what that file imports. */
function canUpdateFileByFile(checked: CheckedProgram, records: Snapshot['files']): boolean {
  const { run, program } = checked;
  const { job, checks, config } = run;
  // In a library, an import cycle through any files can fail a component of an NgModule.
  const dependsOnImportCycles =
    config.options.flatModuleOutFile !== undefined ||
    (config.options.compilationMode === 'partial' &&
      Object.values(records).some(({ ngModuleFiles }) => ngModuleFiles.length > 0));
  return (
    !(job.kind === 'fix' && job.only) &&
    checks.active.every(({ check }) => check.isLocal) &&
    program === checked.scope.program &&
    !(needsAngular(run) && program.hasMissedAnalysis) &&
    !dependsOnImportCycles &&
    // A general finding without an identity is about the configuration, which no edit of code changes.
    checked.generalFindings.every(({ identity }) => !identity) &&
    [...checked.results.values()].every(({ findings }) => findings.every(isLocalFinding))
  );
}

function listTopLevelNames(ts: Ts, file: ts.SourceFile): string {
  return file.statements
    .flatMap((node) => (ts.isImportDeclaration(node) ? [] : listDeclaredNames(ts, node)))
    .join(' ');
}
