import type { BuilderOutput } from '@angular-devkit/architect';
import type { Gate } from '../../gate/gate';

/** Runs the bundler and the check concurrently. The build succeeds only if both do. */
export async function* buildOnce(
  bundles: AsyncIterable<BuilderOutput>,
  gate: Gate,
): AsyncGenerator<BuilderOutput> {
  const bundle = async (): Promise<BuilderOutput> => {
    let last: BuilderOutput = { success: false };
    gate.progress.setPaused(true);
    for await (last of bundles);
    gate.progress.setPaused(false);
    return last;
  };
  const [built, outcome] = await Promise.all([bundle(), gate.check()]);
  const passed = outcome !== undefined && gate.report(outcome);
  // "Strict check passed" is printed last, and must not be mistaken for the build's result.
  const error =
    passed && !built.success ? { error: built.error ?? 'The build itself failed.' } : {};
  yield { ...built, ...error, success: built.success && passed };
}

/** Yields the combined result in watch mode, whenever the bundler or the check has a new result. */
export async function* buildOnChange(
  bundles: AsyncIterable<BuilderOutput>,
  gate: Gate,
): AsyncGenerator<BuilderOutput> {
  const bundler: { output?: BuilderOutput; ended?: boolean } = {};
  const trackBundler = async (): Promise<void> => {
    try {
      for await (bundler.output of bundles) {
        gate.wakeup.notify();
      }
    } finally {
      bundler.ended = true;
      gate.wakeup.notify();
    }
  };
  const tracking = trackBundler();
  // Avoid an unhandled rejection. The loop below awaits this promise once the bundler has ended.
  tracking.catch(() => undefined);
  gate.progress.setPaused(true);

  let reported: BuilderOutput | undefined;
  let passed = false;
  while (!gate.isClosed()) {
    // Read the bundler's state before checking, so that the verdict is never older than the bundle.
    const { output, ended } = bundler;
    const outcome = await gate.check();
    if (outcome) {
      passed = gate.report(outcome);
    }
    if (output && (outcome || output !== reported)) {
      reported = output;
      yield { ...output, success: output.success && passed };
    }
    if (ended) {
      await tracking;
      return;
    }
    await gate.wakeup.wait();
  }
}
