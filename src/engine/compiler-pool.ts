import type { Snapshot } from '../cache/snapshot';
import { CompilerClient, type CompilerEvents } from './client';
import type { ProgramSetup } from './protocol';

export interface PoolLimits {
  /** A released worker with a larger heap is ended, which is the only way to free that memory. */
  readonly maxIdleHeapMb?: number;
  /** The size of each worker's young generation. A smaller one saves memory and costs time. */
  readonly youngHeapMb?: number;
}

/**
 * Reuses workers for a command that checks many programs. A worker that has loaded the compilers
 * and parsed the libraries is much faster with the next program.
 */
export class CompilerPool {
  private readonly busy = new Set<CompilerClient>();
  private readonly idle: CompilerClient[] = [];

  constructor(
    private readonly events: CompilerEvents = {},
    private readonly limits: PoolLimits = {},
  ) {}

  take(programSetup: ProgramSetup): CompilerClient {
    const client =
      this.idle.pop()?.switchProgram(programSetup) ??
      new CompilerClient(
        { ...programSetup, watch: undefined },
        this.events,
        this.limits.youngHeapMb,
      );
    this.busy.add(client);
    return client;
  }

  /**
   * Takes a client back. Returns the snapshot of its last complete run, for later runs to reuse.
   */
  async release(client: CompilerClient): Promise<Snapshot | undefined> {
    const { maxIdleHeapMb = 500 } = this.limits;
    const released = await client.releaseProgram();
    if (this.busy.delete(client) && released && released.heapMb < maxIdleHeapMb) {
      this.idle.push(client);
    } else {
      await client.close();
    }
    return released?.snapshot;
  }

  async close(): Promise<void> {
    const all = [...this.busy, ...this.idle.splice(0)];
    this.busy.clear();
    await Promise.all(all.map((client) => client.close()));
  }
}
