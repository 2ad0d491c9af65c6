import type { BuilderContext, Target } from '@angular-devkit/architect';
import { type GateOptions, normalizeGateOptions } from '../../gate/options';
import { type JsonObject, getStringAt } from '../../util/json/value';
import { UserError } from '../../util/user-error';
import { formatRunCommand } from '../../workspace/check-target';
import { formatTargetName, resolveOptions } from '../../workspace/configurations';
import { loadArchitect } from '../../workspace/devkit';
import { INHERITED_BUILD_OPTIONS } from '../../workspace/declared-gate';
import { createCacheInputMatcher, readAnyWorkspace, readNxWorkspace } from '../../workspace/nx';
import { type Build, createProgramRequest } from '../../workspace/program-request';
import { auditBuild } from '../../workspace/strict-build';
import { BUILD_BUILDER, getBuilder, getStockBuilder, isWrapped } from '../../workspace/unwrap';
import { findTarget, readWorkspace, requireTarget } from '../../workspace/workspace';

/** Works out what to check from `tsConfig`, `buildTarget`, or both. */
export async function getCheckGateOptions(
  options: JsonObject,
  context: BuilderContext,
): Promise<GateOptions> {
  const specifier = getStringAt(options, 'buildTarget');
  const ownTsConfig = getStringAt(options, 'tsConfig');
  const build = specifier ? await readBuild(parseTarget(specifier, context), context) : undefined;
  const tsConfig = ownTsConfig ?? getStringAt(build?.strictOptions, 'strictTsConfig');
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
    ['isCacheInput', nx && entry && createCacheInputMatcher(nx, entry)],
    ['alwaysUpdates', defaults['updateBaseline'] === true],
    ['ordinaryTsConfig', getStringAt(build?.options, 'tsConfig')],
    ...inherited.filter(([key]) => INHERITED_BUILD_OPTIONS.includes(key)),
    ...Object.entries<unknown>(options).filter(([, value]) => value !== undefined),
  ]);
  const command =
    context.target &&
    formatRunCommand(context.target, readWorkspace(context.workspaceRoot) ? 'ng' : 'nx');
  return normalizeGateOptions(
    createProgramRequest(context.workspaceRoot, tsConfig, build),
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
  return loadArchitect().targetFromTargetString(specifier, context.target?.project, 'build');
}

/**
 * Reads the builder and options of a build target. `strictOptions` is set only if the target
 * uses our build builder.
 */
async function readBuild(
  target: Target,
  context: BuilderContext,
): Promise<Build & { strictOptions?: JsonObject }> {
  const workspace = readAnyWorkspace(context.workspaceRoot);
  const declared = workspace && findTarget(workspace, target.project, target.target);
  // Nx knows more of a target than its project.json says, so it is asked unless the builder is ours.
  if (!workspace || (!readWorkspace(context.workspaceRoot) && !(declared && isWrapped(declared)))) {
    return {
      builder: await context.getBuilderNameForTarget(target),
      options: await context.getTargetOptions(target),
    };
  }
  const entry = requireTarget(workspace, target.project, target.target);
  auditBuild(context.workspaceRoot, workspace, entry).forEach((line) => context.logger.warn(line));
  const options = resolveOptions(entry, target.configuration);
  if ('strictTsConfig' in options && getBuilder(entry) !== BUILD_BUILDER) {
    throw new UserError(
      workspace.file,
      `${formatTargetName(entry)} has "strictTsConfig", but its builder is not one of ng-strict's.`,
      'If `ng-strict stock` was cut short, run it again without a command.',
    );
  }
  return {
    builder: getStockBuilder(entry),
    options,
    ...(getBuilder(entry) === BUILD_BUILDER && { strictOptions: options }),
  };
}
