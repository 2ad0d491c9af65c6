import type { BuilderContext, BuilderRun, Target } from '@angular-devkit/architect';
import type { WorkspaceHost } from '@angular-devkit/architect/node';
import type { logging } from '@angular-devkit/core';
import { type JsonObject, getObjectAt, getStringAt } from '../util/json/value';
import { getErrorCode, getErrorMessage, UserError } from '../util/user-error';
import { formatTargetName, resolveOptions } from './configurations';
import { loadArchitect, loadArchitectNode, loadDevkitCore } from './devkit';
import { coerceToSchema } from './overrides';
import { getStockBuilder, getStockOptionLayer, omitWrapperOptions } from './unwrap';
import { findTarget, requireTarget, type Workspace } from './workspace';

/** The options that a caller adds to a target's declared options, and the logger for the run. */
export interface StockRunOptions {
  readonly overrides: JsonObject;
  /** Overrides that apply only if the builder has such an option. */
  readonly optionalOverrides?: JsonObject;
  readonly logger: logging.LoggerApi;
}

type StockRunContext = Pick<BuilderContext, 'workspaceRoot' | 'getProjectMetadata'>;

/**
 * Runs a target in a separate Architect that sees the workspace as it would be without ng-strict.
 * Angular's builders branch on the builder names of other targets, so they must not see our names.
 */
export async function runStockBuilder(
  workspace: Workspace,
  target: Target,
  context: StockRunContext,
  { overrides, optionalOverrides = {}, logger }: StockRunOptions,
): Promise<BuilderRun> {
  const entry = requireTarget(workspace, target.project, target.target);
  const builder = getStockBuilder(entry);
  const [{ Architect }, { WorkspaceNodeModulesArchitectHost }, { json }] = [
    loadArchitect(),
    loadArchitectNode(),
    loadDevkitCore(),
  ];
  const host = new WorkspaceNodeModulesArchitectHost(
    createStockHost(workspace, context),
    context.workspaceRoot,
  );
  // Architect asks for each configuration of a list separately, but `basedOn` needs the whole list.
  host.getOptionsForTarget = ({ project, target: name, configuration }) =>
    runAsPromise(() => {
      const found = findTarget(workspace, project, name);
      return found
        ? structuredClone(omitWrapperOptions(found, resolveOptions(found, configuration)))
        : null;
    });
  let schema: unknown;
  try {
    schema = (await host.resolveBuilder(builder)).optionSchema;
  } catch (error) {
    const cause =
      getErrorCode(error) === 'MODULE_NOT_FOUND'
        ? 'Its package is not installed.'
        : getErrorMessage(error);
    throw new UserError(
      workspace.file,
      `${formatTargetName(entry)} needs the builder ${builder}. ${cause}`,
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

  const supportedOverrides = Object.entries(optionalOverrides).filter(
    ([key]) => key in getObjectAt(schema, 'properties'),
  );
  const options = {
    ...Object.fromEntries(supportedOverrides),
    ...omitWrapperOptions(entry, overrides),
  };
  return new Architect(host, registry).scheduleTarget(target, coerceToSchema(options, schema), {
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- Only `log` is used.
    logger: logger as logging.Logger,
  });
}

/** Runs `compute` in a promise, because Architect expects a rejection rather than a throw. */
function runAsPromise<T>(compute: () => T): Promise<T> {
  return Promise.resolve().then(compute);
}

/** Creates a workspace host that shows each wrapped target with its stock builder and options. */
function createStockHost(workspace: Workspace, context: StockRunContext): WorkspaceHost {
  return {
    getBuilderName: (project, name) =>
      runAsPromise(() => getStockBuilder(requireTarget(workspace, project, name))),
    getOptions: (project, name, configuration) =>
      runAsPromise(() =>
        getStockOptionLayer(requireTarget(workspace, project, name), configuration),
      ),
    getMetadata: (project) => context.getProjectMetadata(project),
    hasTarget: (project, name) =>
      runAsPromise(() => findTarget(workspace, project, name) !== undefined),
    getDefaultConfigurationName: (project, name) =>
      runAsPromise(() =>
        getStringAt(findTarget(workspace, project, name)?.json, 'defaultConfiguration'),
      ),
  };
}
