import { type GateOptions, normalizeGateOptions, toBackgroundOptions } from '../../gate/options';
import { getObjectAt, getStringAt } from '../../util/json/value';
import { parseBuildTarget } from '../../workspace/check-target';
import { resolveOptions } from '../../workspace/configurations';
import { createProgramRequest } from '../../workspace/program-request';
import { BUILD_BUILDER, getBuilder, getStockBuilder } from '../../workspace/unwrap';
import { findTarget } from '../../workspace/workspace';
import type { Invocation } from '../invocation';

/**
 * Returns the options for checking the strict configuration of the served build target, preferring
 * `ci`. Returns `undefined` if there is none, or if `strictCheck` is false.
 */
export function getServeGateOptions(
  { workspace, target, options }: Invocation,
  workspaceRoot: string,
): GateOptions | undefined {
  const served = parseBuildTarget(
    getStringAt(options, 'buildTarget') ?? getStringAt(options, 'browserTarget'),
    target.project,
  );
  const build = served && findTarget(workspace, served.project, served.target);
  if (!build || getBuilder(build) !== BUILD_BUILDER || options['strictCheck'] === false) {
    return undefined;
  }
  const configurationNames = Object.keys(getObjectAt(build.json, 'configurations')).sort(
    (a, b) => Number(b === 'ci') - Number(a === 'ci'),
  );
  const strictOptions = [...configurationNames, undefined]
    .map((name) => resolveOptions(build, name))
    .find((layer) => getStringAt(layer, 'strictTsConfig'));
  const tsConfig = getStringAt(strictOptions, 'strictTsConfig');
  if (!strictOptions || !tsConfig) {
    return undefined;
  }
  const request = createProgramRequest(workspaceRoot, tsConfig, {
    builder: getStockBuilder(build),
    options: strictOptions,
  });
  const poll = typeof options['poll'] === 'number' ? options['poll'] : undefined;
  const settings = {
    baseline: getStringAt(strictOptions, 'baseline'),
    format: 'text',
    watch: options['watch'] !== false,
    poll,
  };
  return toBackgroundOptions(normalizeGateOptions(request, settings), { hasLowPriority: true });
}
