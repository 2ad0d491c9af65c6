import '../../util/node-version';
import type { BuilderContext, BuilderOutput } from '@angular-devkit/architect';
import { Gate } from '../../gate/gate';
import { ownsStandardOutput } from '../../reporters/report';
import type { JsonObject } from '../../util/json/value';
import { loadDevkitCore } from '../../workspace/devkit';
import type { StockRunOptions } from '../../workspace/run-stock';
import { auditBuild } from '../../workspace/strict-build';
import { requireTarget } from '../../workspace/workspace';
import { defineBuilder } from '../define-builder';
import { readInvocation } from '../invocation';
import { streamStockOutputs } from '../stock-run';
import { takeOverTypeCheck } from './one-type-check';
import { getBuildGateOptions } from './options';
import { buildOnce, buildOnChange } from './side-by-side';

async function* build(options: JsonObject, context: BuilderContext): AsyncGenerator<BuilderOutput> {
  const invocation = await readInvocation(options, context);
  const { workspace, target } = invocation;
  auditBuild(
    context.workspaceRoot,
    workspace,
    requireTarget(workspace, target.project, target.target),
  ).forEach((line) => context.logger.warn(line));
  const gateOptions = getBuildGateOptions(invocation, context.workspaceRoot);
  if (!gateOptions) {
    yield* streamStockOutputs(invocation, context);
    return;
  }
  const workerSettings = { ...gateOptions.workerSettings, sharesMachine: true };
  const gate = new Gate(
    takeOverTypeCheck(invocation, { ...gateOptions, workerSettings }),
    context.logger,
  );
  context.addTeardown(() => gate.close());
  try {
    await gate.prepare();
    const bundles = streamStockOutputs(
      invocation,
      context,
      ownsStandardOutput(gateOptions) ? redirectLogToStandardError(context) : {},
    );
    yield* (gateOptions.watch ? buildOnChange : buildOnce)(bundles, gate);
  } finally {
    await gate.close();
  }
}

/** Returns options that send the bundler's log to standard error, so the report can be piped. */
function redirectLogToStandardError(context: BuilderContext): Partial<StockRunOptions> {
  const logger = new (loadDevkitCore().logging.Logger)('bundler');
  logger.subscribe(({ level, message }) =>
    context.logger.log(level === 'info' ? 'warn' : level, message),
  );
  return { logger, optionalOverrides: { progress: false } };
}

export default defineBuilder(build);
