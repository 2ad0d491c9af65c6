import type { BuilderContext, BuilderRun, Target } from '@angular-devkit/architect';
import type { WorkspaceHost } from '@angular-devkit/architect/node';
import type { logging } from '@angular-devkit/core';
import { type JsonObject, objectAt, stringAt } from '../util/json/value';
import { codeOf, messageOf, UserError } from '../util/user-error';
import { labelOf, resolveOptions } from './configurations';
import { architect, architectNode, devkitCore } from './devkit';
import { fitToSchema } from './overrides';
import { stockBuilderOf, stockLayer, stockOptions } from './unwrap';
import { findTarget, requireTarget, type Workspace } from './workspace';

/** The options that a caller adds to a target's declared options, and the logger for the run. */
export interface StockRunOptions {
  readonly overrides: JsonObject;
  /** Overrides that apply only if the builder has such an option. */
  readonly hints?: JsonObject;
  readonly logger: logging.LoggerApi;
}

type Surroundings = Pick<BuilderContext, 'workspaceRoot' | 'getProjectMetadata'>;

/**
 * Runs a target in a separate Architect that sees the workspace as it would be without ng-strict.
 * Angular's builders branch on the builder names of other targets, so they must not see our names.
 */
export async function runStock(
  workspace: Workspace,
  target: Target,
  context: Surroundings,
  { overrides, hints = {}, logger }: StockRunOptions,
): Promise<BuilderRun> {
  const entry = requireTarget(workspace, target.project, target.target);
  const builder = stockBuilderOf(entry);
  const [{ Architect }, { WorkspaceNodeModulesArchitectHost }, { json }] = [
    architect(),
    architectNode(),
    devkitCore(),
  ];
  const host = new WorkspaceNodeModulesArchitectHost(
    stockHost(workspace, context),
    context.workspaceRoot,
  );
  // Architect asks for each configuration of a list separately, but `basedOn` needs the whole list.
  host.getOptionsForTarget = ({ project, target: name, configuration }) =>
    later(() => {
      const found = findTarget(workspace, project, name);
      return found
        ? structuredClone(stockOptions(found, resolveOptions(found, configuration)))
        : null;
    });
  let schema: unknown;
  try {
    schema = (await host.resolveBuilder(builder)).optionSchema;
  } catch (error) {
    const cause =
      codeOf(error) === 'MODULE_NOT_FOUND' ? 'Its package is not installed.' : messageOf(error);
    throw new UserError(
      workspace.file,
      `${labelOf(entry)} needs the builder ${builder}. ${cause}`,
      'Install it, or correct the name.',
    );
  }

  // The CLI fills unset arrays with [] for every builder but those of @angular/build.
  const { addUndefinedDefaults, addUndefinedObjectDefaults } = json.schema.transforms;
  const registry = new json.schema.CoreSchemaRegistry();
  registry.addPostTransform(
    builder.startsWith('@angular/build:') && 'addUndefinedObjectDefaults' in json.schema.transforms
      ? addUndefinedObjectDefaults
      : addUndefinedDefaults,
  );
  registry.useXDeprecatedProvider((message) => logger.warn(message));

  const known = Object.entries(hints).filter(([key]) => key in objectAt(schema, 'properties'));
  const options = { ...Object.fromEntries(known), ...stockOptions(entry, overrides) };
  return new Architect(host, registry).scheduleTarget(target, fitToSchema(options, schema), {
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- Only `log` is used.
    logger: logger as logging.Logger,
  });
}

/** Runs `compute` in a promise, because Architect expects a rejection rather than a throw. */
function later<T>(compute: () => T): Promise<T> {
  return Promise.resolve().then(compute);
}

/** Creates a workspace host that shows each wrapped target with its stock builder and options. */
function stockHost(workspace: Workspace, context: Surroundings): WorkspaceHost {
  return {
    getBuilderName: (project, name) =>
      later(() => stockBuilderOf(requireTarget(workspace, project, name))),
    getOptions: (project, name, configuration) =>
      later(() => stockLayer(requireTarget(workspace, project, name), configuration)),
    getMetadata: (project) => context.getProjectMetadata(project),
    hasTarget: (project, name) => later(() => findTarget(workspace, project, name) !== undefined),
    getDefaultConfigurationName: (project, name) =>
      later(() => stringAt(findTarget(workspace, project, name)?.json, 'defaultConfiguration')),
  };
}
