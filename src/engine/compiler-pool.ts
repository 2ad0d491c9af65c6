import type { Snapshot } from '../cache/snapshot';
import { CompilerClient, type CompilerEvents } from './client';
import type { Subject } from './protocol';

/** A worker whose heap has outgrown this is ended, which is the only way to get that memory back. */
const MAX_IDLE_HEAP_MB = 500;

/**
 * Compilers for one command that goes through many programs. For a small program, most of the
 * time goes into loading the compilers, so a worker that has done so is kept for the next.
 */
export class CompilerPool {
  private readonly busy = new Set<CompilerClient>();
  private readonly idle: CompilerClient[] = [];

  constructor(private readonly events: CompilerEvents = {}) {}

  take(subject: Subject): CompilerClient {
    const client =
      this.idle.pop()?.turnTo(subject) ??
      new CompilerClient({ ...subject, watch: undefined }, this.events);
    this.busy.add(client);
    return client;
  }

  /** Gives the client's last run that saw everything, for a later one to build on. */
  async release(client: CompilerClient): Promise<Snapshot | undefined> {
    const left = await client.leave();
    if (this.busy.delete(client) && left && left.heapMb < MAX_IDLE_HEAP_MB) {
      this.idle.push(client);
    } else {
      await client.close();
    }
    return left?.snapshot;
  }

  async close(): Promise<void> {
    const all = [...this.busy, ...this.idle.splice(0)];
    this.busy.clear();
    await Promise.all(all.map((client) => client.close()));
  }
}
