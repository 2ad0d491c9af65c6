/**
 * Starts tasks in order, `concurrency` at a time. Once `isStopped` is true, no more are started.
 */
export async function runConcurrently(
  tasks: readonly (() => Promise<void>)[],
  concurrency: number,
  isStopped: () => boolean,
): Promise<void> {
  const waiting = [...tasks];
  const work = async (): Promise<void> => {
    for (let task; !isStopped() && (task = waiting.shift());) {
      await task();
    }
  };
  await Promise.all(Array.from({ length: concurrency }, work));
}
