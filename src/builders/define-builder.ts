import type { BuilderContext, BuilderOutput } from '@angular-devkit/architect';
import type { JsonObject } from '../util/json/value';
import { UserError } from '../util/user-error';
import { architect } from '../workspace/devkit';

export type BuilderFunction = (
  options: JsonObject,
  context: BuilderContext,
) => AsyncIterable<BuilderOutput>;

/** Makes a builder in which a user's mistake is one message and a failed result. */
export function defineBuilder(run: BuilderFunction): unknown {
  return architect().createBuilder<JsonObject>(async function* (options, context) {
    try {
      yield* run(options, context);
    } catch (error) {
      if (!(error instanceof UserError || isSchemaError(error))) {
        throw error;
      }
      yield { success: false, error: error.message };
    }
  });
}

/** The wrapped builder's schema rejected an option. Its class may come from another copy. */
function isSchemaError(error: unknown): error is Error {
  return error instanceof Error && error.constructor.name === 'SchemaValidationException';
}
