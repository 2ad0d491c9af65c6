import '../util/node-version';
import type { BuilderContext, BuilderOutput } from '@angular-devkit/architect';
import type { JsonObject } from '../util/json/value';
import { defineBuilder } from './define-builder';
import { readInvocation } from './invocation';
import { streamStockOutputs } from './stock-run';

/** Runs the builder in `wraps`, and nothing else. */
async function* passThrough(
  options: JsonObject,
  context: BuilderContext,
): AsyncGenerator<BuilderOutput> {
  yield* streamStockOutputs(await readInvocation(options, context), context);
}

export default defineBuilder(passThrough);
