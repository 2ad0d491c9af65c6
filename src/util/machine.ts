import { readFileSync } from 'node:fs';
import * as os from 'node:os';
import { setFlagsFromString } from 'node:v8';

const MB = 1024 * 1024;

/** What one compiler takes on a large app. */
const WORKER_MB = 2048;

/** The memory of the machine, or of the container where that has less. */
export function memoryMb(): number {
  // It gives 0 or nothing where there is no limit.
  return Math.min(os.totalmem(), process.constrainedMemory() || Infinity) / MB;
}

/** The cores of the machine, or as many as the container may keep busy. */
export function availableCores(): number {
  // Node.js before 22.12 does not look at a container's quota.
  const [quota = NaN, period = NaN] = (quotaText() ?? '').split(' ').map(Number);
  return Math.min(os.availableParallelism(), Math.ceil(quota / period) || Infinity);
}

function quotaText(): string | undefined {
  try {
    return readFileSync('/sys/fs/cgroup/cpu.max', 'utf8');
  } catch {
    return undefined;
  }
}

/** How many compilers the cores and the memory have room for. */
export function affordableWorkers(): number {
  return Math.max(1, Math.min(availableCores(), Math.floor(memoryMb() / WORKER_MB)));
}

/**
 * Has V8 collect when a heap has grown by so much. Left alone, it waits for up to four times the
 * live data, which a process that builds one program after another soon reaches. It is for every thread.
 */
export function limitHeapGrowth(percent: number): void {
  setFlagsFromString(`--heap-growing-percent=${percent}`);
}
