import type { BuilderContext, BuilderOutput } from '@angular-devkit/architect';
import type { JsonObject } from '../util/json/value';
import { UserError } from '../util/user-error';
import { loadArchitect } from '../workspace/devkit';
import { formatMigrationAdvice } from '../workspace/unfinished-setups';
import { CHECK_BUILDER } from '../workspace/unwrap';

export type BuilderFunction = (
  options: JsonObject,
  context: BuilderContext,
) => AsyncIterable<BuilderOutput>;

/** Creates a builder that turns a user's mistake into one message and a failed result. */
export function defineBuilder(run: BuilderFunction): unknown {
  return loadArchitect().createBuilder<JsonObject>(async function* (options, context) {
    try {
      yield* run(options, context);
    } catch (error) {
      if (!(error instanceof UserError || isSchemaError(error))) {
        throw error;
      }
      const isFromStockBuilder =
        !(error instanceof UserError) && context.builder.builderName !== CHECK_BUILDER;
      yield {
        success: false,
        error: isFromStockBuilder
          ? `${error.message}\n${formatMigrationAdvice(context.workspaceRoot)}`
          : error.message,
      };
    }
  });
}

/**
 * Whether the wrapped builder's schema rejected an option. It compares the class name, because the
 * error may come from another copy of `@angular-devkit/core`.
 */
function isSchemaError(error: unknown): error is Error {
  return error instanceof Error && error.constructor.name === 'SchemaValidationException';
}
