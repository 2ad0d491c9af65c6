import type { BuilderContext, Target } from '@angular-devkit/architect';
import { type GateOptions, normalizeGateOptions } from '../../gate/options';
import { type JsonObject, stringAt } from '../../util/json/value';
import { UserError } from '../../util/user-error';
import { runCommand } from '../../workspace/check-target';
import { labelOf, resolveOptions } from '../../workspace/configurations';
import { architect } from '../../workspace/devkit';
import { INHERITED } from '../../workspace/gate-of';
import { cacheInputsOf, readNxWorkspace } from '../../workspace/nx';
import { type Build, programRequest } from '../../workspace/program-request';
import { unfinishedSetUps } from '../../workspace/unfinished';
import { BUILD, builderOf, stockBuilderOf } from '../../workspace/unwrap';
import { findTarget, readWorkspace, requireTarget } from '../../workspace/workspace';

/** Works out what to check from `tsConfig`, `buildTarget`, or both. */
export async function gateOptionsOf(
  options: JsonObject,
  context: BuilderContext,
): Promise<GateOptions> {
  const specifier = stringAt(options, 'buildTarget');
  const ownTsConfig = stringAt(options, 'tsConfig');
  const build = specifier ? await readBuild(parseTarget(specifier, context), context) : undefined;
  const tsConfig = ownTsConfig ?? stringAt(build?.strictOptions, 'strictTsConfig');
  if (!tsConfig) {
    throw new UserError(
      'angular.json',
      specifier
        ? `the build target ${specifier} has no "strictTsConfig", so there is nothing strict to check.`
        : 'ng-strict:check has neither a "buildTarget" nor a "tsConfig".',
      'Set "buildTarget" to a configuration with "strictTsConfig", such as "app:build:ci", or set "tsConfig".',
    );
  }
  const inherited = ownTsConfig ? [] : Object.entries(build?.strictOptions ?? {});
  const { project, target } = context.target ?? {};
  const defaults = project && target ? await context.getTargetOptions({ project, target }) : {};
  const nx = readWorkspace(context.workspaceRoot)
    ? undefined
    : readNxWorkspace(context.workspaceRoot);
  // Verify the Nx `inputs` only of a target that our generator wrote, which sets `ownFilesOnly`.
  const entry =
    nx && project && target && options['ownFilesOnly']
      ? findTarget(nx, project, target)
      : undefined;
  const settings = Object.fromEntries([
    ['isCacheInput', nx && entry && cacheInputsOf(nx, entry)],
    ['alwaysUpdates', defaults['updateBaseline'] === true],
    ['ordinaryTsConfig', stringAt(build?.options, 'tsConfig')],
    ...inherited.filter(([key]) => INHERITED.includes(key)),
    ...Object.entries<unknown>(options).filter(([, value]) => value !== undefined),
  ]);
  const command =
    context.target &&
    runCommand(context.target, readWorkspace(context.workspaceRoot) ? 'ng' : 'nx');
  return normalizeGateOptions(
    programRequest(context.workspaceRoot, tsConfig, build),
    settings,
    command,
  );
}

function parseTarget(specifier: string, context: BuilderContext): Target {
  if (!specifier.includes(':')) {
    throw new UserError(
      'angular.json',
      `"buildTarget" is "${specifier}", which names no target.`,
      'Write it as "project:target:configuration".',
    );
  }
  return architect().targetFromTargetString(specifier, context.target?.project, 'build');
}

/**
 * Reads the builder and options of a build target. `strictOptions` is set only if the target is in
 * angular.json and uses our build builder.
 */
async function readBuild(
  target: Target,
  context: BuilderContext,
): Promise<Build & { strictOptions?: JsonObject }> {
  const workspace = readWorkspace(context.workspaceRoot);
  if (!workspace) {
    return {
      builder: await context.getBuilderNameForTarget(target),
      options: await context.getTargetOptions(target),
    };
  }
  const entry = requireTarget(workspace, target.project, target.target);
  unfinishedSetUps(context.workspaceRoot, workspace, entry).forEach((line) =>
    context.logger.warn(line),
  );
  const options = resolveOptions(entry, target.configuration);
  if ('strictTsConfig' in options && builderOf(entry) !== BUILD) {
    throw new UserError(
      workspace.file,
      `${labelOf(entry)} has "strictTsConfig", but its builder is not ${BUILD}.`,
      'If `ng-strict stock` was cut short, run it again without a command.',
    );
  }
  return {
    builder: stockBuilderOf(entry),
    options,
    ...(builderOf(entry) === BUILD && { strictOptions: options }),
  };
}
