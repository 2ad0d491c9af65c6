import '../../util/node-version';
import type { BuilderContext, BuilderOutput } from '@angular-devkit/architect';
import { Gate } from '../../gate/gate';
import type { JsonObject } from '../../util/json/value';
import { getErrorMessage } from '../../util/user-error';
import { auditBuild } from '../../workspace/strict-build';
import { findTarget } from '../../workspace/workspace';
import { defineBuilder } from '../define-builder';
import { type Invocation, readInvocation } from '../invocation';
import { streamStockOutputs } from '../stock-run';
import { printStrictWarnings, formatCannotRunWarning } from './strict-warnings';
import { getServeGateOptions } from './options';

async function* serve(options: JsonObject, context: BuilderContext): AsyncGenerator<BuilderOutput> {
  const invocation = await readInvocation(options, context);
  const gate = tryCreateGate(invocation, context);
  context.addTeardown(() => gate?.close());
  let warningLoop: Promise<void> | undefined;
  try {
    for await (const output of streamStockOutputs(invocation, context)) {
      // Start checking only after the first build, so that the check does not slow that build down.
      warningLoop ??= gate && printStrictWarnings(gate, context.logger);
      yield output;
    }
  } finally {
    await gate?.close();
  }
}

/** Creates the gate, if there is a strict build. A failure only warns, so that serving goes on. */
function tryCreateGate(
  invocation: Invocation,
  { workspaceRoot, logger }: BuilderContext,
): Gate | undefined {
  try {
    const build = findTarget(invocation.workspace, invocation.target.project, 'build');
    if (build) {
      auditBuild(workspaceRoot, invocation.workspace, build).forEach((line) => logger.warn(line));
    }
    const options = getServeGateOptions(invocation, workspaceRoot);
    return options && new Gate(options, logger);
  } catch (error) {
    logger.warn(formatCannotRunWarning(getErrorMessage(error)));
    return undefined;
  }
}

export default defineBuilder(serve);
