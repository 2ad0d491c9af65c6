import * as os from 'node:os';

const MB = 1024 * 1024;

/** What one compiler takes on a large app. */
const WORKER_MB = 2048;

/** The memory of the machine, or of the container where that has less. */
export function memoryMb(): number {
  // It gives 0 or nothing where there is no limit.
  return Math.min(os.totalmem(), process.constrainedMemory() || Infinity) / MB;
}

/** How many compilers the cores and the memory have room for. */
export function affordableWorkers(): number {
  return Math.max(1, Math.min(os.availableParallelism(), Math.floor(memoryMb() / WORKER_MB)));
}
