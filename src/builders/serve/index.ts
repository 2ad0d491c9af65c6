import type { BuilderContext, BuilderOutput } from '@angular-devkit/architect';
import { Gate } from '../../gate/gate';
import type { JsonObject } from '../../util/json/value';
import { messageOf } from '../../util/user-error';
import { unfinishedSetUps } from '../../workspace/unfinished';
import { findTarget } from '../../workspace/workspace';
import { defineBuilder } from '../define-builder';
import { type Invocation, readInvocation } from '../invocation';
import { stockOutputs } from '../stock-run';
import { advise, stopped } from './adviser';
import { gateOptionsOf } from './options';

async function* serve(options: JsonObject, context: BuilderContext): AsyncGenerator<BuilderOutput> {
  const invocation = await readInvocation(options, context);
  const build = findTarget(invocation.workspace, invocation.target.project, 'build');
  (build ? unfinishedSetUps(context.workspaceRoot, invocation.workspace, build) : []).forEach(
    (line) => context.logger.warn(line),
  );
  const gate = gateFor(invocation, context);
  context.addTeardown(() => gate?.close());
  let advising: Promise<void> | undefined;
  try {
    for await (const output of stockOutputs(invocation, context)) {
      // Start checking only after the first build, so that the check does not slow that build down.
      advising ??= gate && advise(gate, context.logger);
      yield output;
    }
  } finally {
    await gate?.close();
  }
}

/** Creates the gate, if there is a strict build. A failure only warns, so that serving goes on. */
function gateFor(
  invocation: Invocation,
  { workspaceRoot, logger }: BuilderContext,
): Gate | undefined {
  try {
    const options = gateOptionsOf(invocation, workspaceRoot);
    return options && new Gate(options, logger);
  } catch (error) {
    logger.warn(stopped(messageOf(error)));
    return undefined;
  }
}

export default defineBuilder(serve);
