import type { Snapshot } from '../cache/snapshot';
import { CompilerClient, type CompilerEvents } from './client';
import type { ProgramSetup } from './protocol';

/** A released worker with a larger heap is ended, which is the only way to free that memory. */
const MAX_IDLE_HEAP_MB = 500;

/**
 * Reuses workers for a command that checks many programs. For a small program, most of the time
 * goes into loading the compilers, so a worker that has loaded them is kept for the next program.
 */
export class CompilerPool {
  private readonly busy = new Set<CompilerClient>();
  private readonly idle: CompilerClient[] = [];

  constructor(private readonly events: CompilerEvents = {}) {}

  take(programSetup: ProgramSetup): CompilerClient {
    const client =
      this.idle.pop()?.switchProgram(programSetup) ??
      new CompilerClient({ ...programSetup, watch: undefined }, this.events);
    this.busy.add(client);
    return client;
  }

  /**
   * Takes a client back. Returns the snapshot of its last complete run, for later runs to reuse.
   */
  async release(client: CompilerClient): Promise<Snapshot | undefined> {
    const released = await client.releaseProgram();
    if (this.busy.delete(client) && released && released.heapMb < MAX_IDLE_HEAP_MB) {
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
