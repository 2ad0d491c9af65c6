import { findCheckTargets, formatRunCommand } from '../workspace/check-target';
import { readDeclaredGate } from '../workspace/declared-gate';
import { listProjectNames, type Workspace } from '../workspace/workspace';
import { type GateOptions, normalizeGateOptions } from './options';

const ONLY_CHECKS = { updateBaseline: false, pruneBaseline: false, watch: false, fix: false };

/** Lists the options of each project's first check target, if it has a baseline. */
export function listProjectChecks(
  root: string,
  workspace: Workspace,
): { project: string; options: GateOptions }[] {
  return listProjectNames(workspace).flatMap((project) => {
    const check = findCheckTargets(workspace, project)[0]?.check;
    const declared = check && readDeclaredGate(root, workspace, check);
    const options =
      declared &&
      normalizeGateOptions(
        declared.request,
        { ...declared.settings, ...ONLY_CHECKS },
        formatRunCommand({ project, target: check.name }),
      );
    return options?.baseline ? { project, options } : [];
  });
}
