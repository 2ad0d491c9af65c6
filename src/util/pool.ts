/** Starts tasks in order, `concurrency` at a time. */
export async function runConcurrently(
  tasks: readonly (() => Promise<void>)[],
  concurrency: number,
): Promise<void> {
  const waiting = [...tasks];
  const work = async (): Promise<void> => {
    for (let task; (task = waiting.shift());) {
      await task();
    }
  };
  await Promise.all(Array.from({ length: concurrency }, work));
}
