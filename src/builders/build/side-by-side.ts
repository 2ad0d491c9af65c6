import type { BuilderOutput } from '@angular-devkit/architect';
import type { Gate } from '../../gate/gate';

/** Runs the bundler and the check at once. It passes only if both do. */
export async function* buildOnce(
  bundles: AsyncIterable<BuilderOutput>,
  gate: Gate,
): AsyncGenerator<BuilderOutput> {
  const bundle = async (): Promise<BuilderOutput> => {
    let last: BuilderOutput = { success: false };
    gate.progress.share(true);
    for await (last of bundles);
    gate.progress.share(false);
    return last;
  };
  const [built, outcome] = await Promise.all([bundle(), gate.check()]);
  const passed = outcome !== undefined && gate.report(outcome);
  // The check's verdict is the last line printed, and must not pass for the build's.
  const error =
    passed && !built.success ? { error: built.error ?? 'The build itself failed.' } : {};
  yield { ...built, ...error, success: built.success && passed };
}

/** Watch mode: yields the joint state whenever the bundler or the check has news. */
export async function* buildOnChange(
  bundles: AsyncIterable<BuilderOutput>,
  gate: Gate,
): AsyncGenerator<BuilderOutput> {
  const bundler: { output?: BuilderOutput; ended?: boolean } = {};
  const follow = async (): Promise<void> => {
    try {
      for await (bundler.output of bundles) {
        gate.wakeup.notify();
      }
    } finally {
      bundler.ended = true;
      gate.wakeup.notify();
    }
  };
  const following = follow();
  // Its failure is awaited below, once the loop has seen that the bundler ended.
  following.catch(() => undefined);
  gate.progress.share(true);

  let reported: BuilderOutput | undefined;
  let passed = false;
  while (!gate.isClosed()) {
    // Taken before the check, so that the verdict is never older than the bundle.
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
      await following;
      return;
    }
    await gate.wakeup.wait();
  }
}
