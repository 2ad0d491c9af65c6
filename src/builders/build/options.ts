import { type GateOptions, normalizeGateOptions } from '../../gate/options';
import { stringAt } from '../../util/json/value';
import { checkCommandFor } from '../../workspace/check-target';
import { programRequest } from '../../workspace/program-request';
import type { Invocation } from '../invocation';

/** Returns the options of the strict check, or `undefined` if there is no `strictTsConfig`. */
export function gateOptionsOf(
  invocation: Invocation,
  workspaceRoot: string,
): GateOptions | undefined {
  const tsConfig = stringAt(invocation.options, 'strictTsConfig');
  return tsConfig
    ? normalizeGateOptions(
        programRequest(workspaceRoot, tsConfig, invocation),
        {
          ...invocation.options,
          updateBaseline: false,
          pruneBaseline: false,
          fix: false,
          fixUnsafe: false,
          fixDryRun: false,
        },
        checkCommandFor(invocation.workspace, invocation.target),
      )
    : undefined;
}
