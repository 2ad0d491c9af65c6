import type { BuilderContext, BuilderOutput } from '@angular-devkit/architect';
import { Gate } from '../../gate/gate';
import { ownsStandardOutput } from '../../reporters/report';
import type { JsonObject } from '../../util/json/value';
import { devkitCore } from '../../workspace/devkit';
import type { StockRunOptions } from '../../workspace/run-stock';
import { unfinishedSetUps } from '../../workspace/unfinished';
import { requireTarget } from '../../workspace/workspace';
import { defineBuilder } from '../define-builder';
import { readInvocation } from '../invocation';
import { stockOutputs } from '../stock-run';
import { gateOptionsOf } from './options';
import { buildOnce, buildOnChange } from './side-by-side';

async function* build(options: JsonObject, context: BuilderContext): AsyncGenerator<BuilderOutput> {
  const invocation = await readInvocation(options, context);
  const { workspace, target } = invocation;
  unfinishedSetUps(
    context.workspaceRoot,
    workspace,
    requireTarget(workspace, target.project, target.target),
  ).forEach((line) => context.logger.warn(line));
  const gateOptions = gateOptionsOf(invocation, context.workspaceRoot);
  if (!gateOptions) {
    yield* stockOutputs(invocation, context);
    return;
  }
  const workerSettings = { ...gateOptions.workerSettings, sharesMachine: true };
  const gate = new Gate({ ...gateOptions, workerSettings }, context.logger);
  context.addTeardown(() => gate.close());
  try {
    await gate.prepare();
    const bundles = stockOutputs(
      invocation,
      context,
      ownsStandardOutput(gateOptions) ? offStandardOutput(context) : {},
    );
    yield* (gateOptions.watch ? buildOnChange : buildOnce)(bundles, gate);
  } finally {
    await gate.close();
  }
}

/** Returns options that send the bundler's log to standard error, so the report can be piped. */
function offStandardOutput(context: BuilderContext): Partial<StockRunOptions> {
  const logger = new (devkitCore().logging.Logger)('bundler');
  logger.subscribe(({ level, message }) =>
    context.logger.log(level === 'info' ? 'warn' : level, message),
  );
  return { logger, hints: { progress: false } };
}

export default defineBuilder(build);
