import '../../util/node-version';
import type { BuilderContext, BuilderOutput } from '@angular-devkit/architect';
import { Gate } from '../../gate/gate';
import type { JsonObject } from '../../util/json/value';
import { defineBuilder } from '../define-builder';
import { getCheckGateOptions } from './options';

async function* check(options: JsonObject, context: BuilderContext): AsyncGenerator<BuilderOutput> {
  const gate = new Gate(await getCheckGateOptions(options, context), context.logger);
  context.addTeardown(() => gate.close());
  for await (const success of gate.run()) {
    yield { success };
  }
}

export default defineBuilder(check);
