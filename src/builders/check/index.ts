import '../../util/node-version';
import type { BuilderContext, BuilderOutput } from '@angular-devkit/architect';
import { Gate } from '../../gate/gate';
import { formatCompactError } from '../../reporters/compact';
import type { JsonObject } from '../../util/json/value';
import { UserError } from '../../util/user-error';
import { defineBuilder } from '../define-builder';
import { getCheckGateOptions } from './options';

async function* check(options: JsonObject, context: BuilderContext): AsyncGenerator<BuilderOutput> {
  try {
    const gate = new Gate(await getCheckGateOptions(options, context), context.logger);
    context.addTeardown(() => gate.close());
    for await (const success of gate.run()) {
      yield { success };
    }
  } catch (error) {
    if (!(error instanceof UserError && options['format'] === 'compact')) {
      throw error;
    }
    context.logger.info(formatCompactError(error));
    yield { success: false };
  }
}

export default defineBuilder(check);
