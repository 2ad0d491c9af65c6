import type { Snapshot } from '../../cache/snapshot';
import type { CompilerClient } from '../../engine/client';
import type { CompilerPool } from '../../engine/compiler-pool';
import type { CompileProgram } from '../../fixes/verify/trial';
import { createOverlay } from '../../fixes/verify/verified-fixes';
import type { CheckResult } from '../../model/result';
import type { WorkspaceProgram } from '../../workspace/all-requests';

/** What a run of `--fix` needs from the gate. */
export interface FixHost {
  /** The compiler workers. The gate stops them when it closes. */
  readonly compilers: CompilerPool;
  readonly isCancelled: () => boolean;
  readonly onStep: (step: string) => void;
}

const CANCELLED: CheckResult = { findings: [], fileCount: 0, incomplete: ['It was cancelled.'] };

/** A program that `--fix` compiles repeatedly. Each run rechecks only what new edits affect. */
export class FixProgram {
  private client: CompilerClient | undefined;
  /** The results of the last released compiler, which the next compiler starts from. */
  private earlier: Snapshot | undefined;

  constructor(
    private readonly program: WorkspaceProgram,
    private readonly host: FixHost,
  ) {}

  readonly compile: CompileProgram = async (texts, step) => {
    const { host, earlier } = this;
    const { request, isGate } = this.program;
    if (host.isCancelled()) {
      return CANCELLED;
    }
    this.client ??= host.compilers.take({ request, earlier, willRunAgain: true });
    return this.client.run(
      { kind: 'fix', by: isGate ? 'check' : 'compile', ...step },
      createOverlay(request.workspaceRoot, texts),
    );
  };

  /** Frees the compiler's memory, and keeps its results for the next run. */
  readonly releaseMemory = async (): Promise<void> => {
    const { client } = this;
    this.client = undefined;
    this.earlier = (client && (await this.host.compilers.release(client))) ?? this.earlier;
  };
}
