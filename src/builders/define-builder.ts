import type { BuilderContext, BuilderOutput } from '@angular-devkit/architect';
import type { JsonObject } from '../util/json/value';
import { UserError } from '../util/user-error';
import { architect } from '../workspace/devkit';
import { migrationAdvice } from '../workspace/unfinished';
import { CHECK } from '../workspace/unwrap';

export type BuilderFunction = (
  options: JsonObject,
  context: BuilderContext,
) => AsyncIterable<BuilderOutput>;

/** Creates a builder that turns a user's mistake into one message and a failed result. */
export function defineBuilder(run: BuilderFunction): unknown {
  return architect().createBuilder<JsonObject>(async function* (options, context) {
    try {
      yield* run(options, context);
    } catch (error) {
      if (!(error instanceof UserError || isSchemaError(error))) {
        throw error;
      }
      const isStock = !(error instanceof UserError) && context.builder.builderName !== CHECK;
      yield {
        success: false,
        error: isStock
          ? `${error.message}\n${migrationAdvice(context.workspaceRoot)}`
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
