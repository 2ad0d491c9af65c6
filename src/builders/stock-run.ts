import type { BuilderContext, BuilderOutput } from '@angular-devkit/architect';
import { Wakeup } from '../util/wakeup';
import { runStockBuilder, type StockRunOptions } from '../workspace/run-stock';
import type { Invocation } from './invocation';

/** Runs the wrapped builder and yields its outputs. Stops it when our builder is stopped. */
export async function* streamStockOutputs(
  { workspace, target, overrides }: Invocation,
  context: BuilderContext,
  options: Partial<StockRunOptions> = {},
): AsyncGenerator<BuilderOutput> {
  const run = await runStockBuilder(workspace, target, context, {
    overrides,
    logger: context.logger,
    ...options,
  });
  const wakeup = new Wakeup();
  const pending: BuilderOutput[] = [];
  const state: { end?: { error?: unknown } } = {};
  const finish = (end: { error?: unknown }): void => {
    state.end ??= end;
    wakeup.notify();
  };
  run.output.subscribe({
    next: (output) => {
      pending.push(output);
      wakeup.notify();
    },
    error: (error: unknown) => finish({ error }),
    complete: () => finish({}),
  });
  const progress = run.progress.subscribe({
    next: ({ current, total, status }) => {
      if (current !== undefined) {
        context.reportProgress(current, total, status);
      }
    },
    error: () => undefined,
  });
  let stopping: Promise<void> | undefined;
  const stop = (): Promise<void> => {
    finish({});
    progress.unsubscribe();
    return (stopping ??= run.stop());
  };
  context.addTeardown(stop);

  try {
    while (pending.length > 0 || !state.end) {
      const output = pending.shift();
      if (output) {
        yield output;
      } else {
        await wakeup.wait();
      }
    }
    if ('error' in state.end) {
      throw state.end.error;
    }
  } finally {
    await stop();
  }
}
