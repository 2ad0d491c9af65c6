import type { BuilderContext, BuilderOutput } from '@angular-devkit/architect';
import type { JsonObject } from '../util/json/value';
import { readInvocation } from './invocation';
import { stockOutputs } from './stock-run';

/** Runs the builder in `wraps`, and nothing else. */
export async function* passThrough(
  options: JsonObject,
  context: BuilderContext,
): AsyncGenerator<BuilderOutput> {
  yield* stockOutputs(await readInvocation(options, context), context);
}
