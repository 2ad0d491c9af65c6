import { readFileSync } from 'node:fs';
import * as os from 'node:os';
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const MB = 1024 * 1024;

/** The memory that one compiler needs for a large app. */
const WORKER_MB = 2048;

/** Returns the memory of the machine, or the container's limit if that is lower. */
export function getMemoryMb(): number {
  // `constrainedMemory` returns 0 or undefined if there is no limit.
  return Math.min(os.totalmem(), process.constrainedMemory() || Infinity) / MB;
}

/** Returns the number of cores of the machine, or the container's CPU quota if that is lower. */
export function countAvailableCores(): number {
  // Node.js before 22.12 does not look at a container's quota.
  const [quota = NaN, period = NaN] = (readCpuQuota() ?? '').split(' ').map(Number);
  return Math.min(os.availableParallelism(), Math.ceil(quota / period) || Infinity);
}

function readCpuQuota(): string | undefined {
  try {
    return readFileSync('/sys/fs/cgroup/cpu.max', 'utf8');
  } catch {
    return undefined;
  }
}

/** Returns how many compilers can run at once with the available cores and memory. */
export function countAffordableWorkers(): number {
  return Math.max(1, Math.min(countAvailableCores(), Math.floor(getMemoryMb() / WORKER_MB)));
}

/**
 * Makes V8 collect garbage when a heap has grown by `percent`, in every thread. By default V8 waits
 * until the heap is up to four times the live data, which a process that builds one program after
 * another soon reaches.
 */
export function limitHeapGrowth(percent: number): void {
  setFlagsFromString(`--heap-growing-percent=${percent}`);
}

let heapAfterCollection = 0;

/**
 * Frees this thread's garbage, if there may be much of it. After a compiler has finished, V8 would
 * keep that program in memory until the next one has grown just as large.
 */
export function collectGarbage(): void {
  if (getHeapStatistics().used_heap_size > heapAfterCollection + 300 * MB) {
    setFlagsFromString('--expose-gc');
    (runInNewContext('gc') as () => void)();
    heapAfterCollection = getHeapStatistics().used_heap_size;
  }
}
