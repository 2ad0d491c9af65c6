import type { Snapshot } from '../cache/snapshot';
import type { ProgramRequest } from '../model/request';
import type { Compilation } from '../ngtsc/private-api/compilation';
import type { NgOptions } from '../ngtsc/toolchain';
import { CheckedProgram, type RunScope } from './checked-program';
import { createEmptySnapshot, createSnapshot } from './create-snapshot';
import { ProgramLoader } from './program-loader';
import { checkProject } from './project-checks';
import { hasOnlySourceEdits, type Run } from './run';

/** Checks every file of a program, on this thread. */
export function checkWholeProgram(run: Run): Snapshot {
  return checkEveryFile(run, loadWholeProgram(run));
}

/** Checks a program with the edits of `--fix` applied, unless it contains none of the edited files. */
export function checkProgramWithFixes(run: Run): Snapshot {
  const scope = loadWholeProgram(run);
  return hasOnlySourceEdits(run) && isUntouchedByFixes(scope.program, run.request)
    ? createEmptySnapshot(run)
    : checkEveryFile(run, scope);
}

function loadWholeProgram(run: Run): RunScope {
  const loader = new ProgramLoader(run);
  const compile = (changedOptions?: NgOptions): Compilation =>
    loader.limitAnalysis(loader.load(changedOptions));
  return { loader, program: compile(), recompile: compile };
}

function checkEveryFile(run: Run, scope: RunScope): Snapshot {
  const checked = new CheckedProgram(run, scope);
  checked.collectFacts();
  const project = checkProject(checked);
  checked.runOwnChecks();
  return createSnapshot(checked, project);
}

/** Whether no edited file is a source or a template of this program. */
function isUntouchedByFixes(program: Compilation, { overlay = {} }: ProgramRequest): boolean {
  const [files, edited] = [program.listFiles(), Object.keys(overlay)];
  return (
    !files.some(({ fileName }) => fileName in overlay) &&
    (edited.every((file) => /\.[cm]?tsx?$/.test(file)) ||
      !files.some((file) => program.listResources(file).some((resource) => resource in overlay)))
  );
}
