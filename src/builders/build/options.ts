import { type GateOptions, normalizeGateOptions } from '../../gate/options';
import { getStringAt } from '../../util/json/value';
import { findCheckCommand } from '../../workspace/check-target';
import { createProgramRequest } from '../../workspace/program-request';
import type { Invocation } from '../invocation';

/** Returns the options of the strict check, or `undefined` if there is no `strictTsConfig`. */
export function getBuildGateOptions(
  invocation: Invocation,
  workspaceRoot: string,
): GateOptions | undefined {
  const tsConfig = getStringAt(invocation.options, 'strictTsConfig');
  return tsConfig
    ? normalizeGateOptions(
        createProgramRequest(workspaceRoot, tsConfig, invocation),
        {
          ...invocation.options,
          updateBaseline: false,
          pruneBaseline: false,
          fix: false,
          fixUnsafe: false,
          fixDryRun: false,
        },
        findCheckCommand(invocation.workspace, invocation.target),
      )
    : undefined;
}
