import type { BuilderContext, Target } from '@angular-devkit/architect';
import type { JsonObject } from '../util/json/value';
import { UserError } from '../util/user-error';
import { resolveOptions } from '../workspace/configurations';
import { readAnyWorkspace } from '../workspace/nx';
import { findOverrides } from '../workspace/overrides';
import { getStockBuilder } from '../workspace/unwrap';
import { requireTarget, requireWorkspace, type Workspace } from '../workspace/workspace';

/** The target and options with which one of our wrapping builders was called. */
export interface Invocation {
  readonly workspace: Workspace;
  readonly target: Target;
  /** The name of the wrapped builder. */
  readonly builder: string;
  /** Our options and the wrapped builder's options, with `basedOn` and the overrides applied. */
  readonly options: JsonObject;
  /** The options that the caller passed to override those declared for the target. */
  readonly overrides: JsonObject;
}

export async function readInvocation(
  givenOptions: JsonObject,
  context: BuilderContext,
): Promise<Invocation> {
  const { target } = context;
  if (!target) {
    throw new UserError(
      context.builder.builderName,
      'this builder runs only as a target.',
      'Declare it in angular.json and schedule that target.',
    );
  }
  // `nx init` moves the targets of a workspace that is set up into project.json files.
  const workspace =
    readAnyWorkspace(context.workspaceRoot) ?? requireWorkspace(context.workspaceRoot);
  const entry = requireTarget(workspace, target.project, target.target);
  const builder = getStockBuilder(entry);
  const overrides = findOverrides(
    givenOptions,
    await context.getTargetOptions(target),
    process.argv,
  );
  const options = { ...resolveOptions(entry, target.configuration), ...overrides };
  return { workspace, target, builder, options, overrides };
}
