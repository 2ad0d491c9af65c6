import { type GateOptions, normalizeGateOptions, runInBackground } from '../../gate/options';
import { objectAt, stringAt } from '../../util/json/value';
import { referencedTarget } from '../../workspace/check-target';
import { resolveOptions } from '../../workspace/configurations';
import { programRequest } from '../../workspace/program-request';
import { BUILD, builderOf, stockBuilderOf } from '../../workspace/unwrap';
import { findTarget } from '../../workspace/workspace';
import type { Invocation } from '../invocation';

/**
 * Returns the options for checking the strict configuration of the served build target, preferring
 * `ci`. Returns `undefined` if there is none, or if `strictCheck` is false.
 */
export function gateOptionsOf(
  { workspace, target, options }: Invocation,
  workspaceRoot: string,
): GateOptions | undefined {
  const served = referencedTarget(
    stringAt(options, 'buildTarget') ?? stringAt(options, 'browserTarget'),
    target.project,
  );
  const build = served && findTarget(workspace, served.project, served.target);
  if (!build || builderOf(build) !== BUILD || options['strictCheck'] === false) {
    return undefined;
  }
  const names = Object.keys(objectAt(build.json, 'configurations')).sort(
    (a, b) => Number(b === 'ci') - Number(a === 'ci'),
  );
  const strict = [...names, undefined]
    .map((name) => resolveOptions(build, name))
    .find((layer) => stringAt(layer, 'strictTsConfig'));
  const tsConfig = stringAt(strict, 'strictTsConfig');
  if (!strict || !tsConfig) {
    return undefined;
  }
  const request = programRequest(workspaceRoot, tsConfig, {
    builder: stockBuilderOf(build),
    options: strict,
  });
  const poll = typeof options['poll'] === 'number' ? options['poll'] : undefined;
  const settings = {
    baseline: stringAt(strict, 'baseline'),
    format: 'text',
    watch: options['watch'] !== false,
    poll,
  };
  return runInBackground(normalizeGateOptions(request, settings), { hasLowPriority: true });
}
