import { existsSync } from 'node:fs';
import * as path from 'node:path';
import type { Snapshot } from '../../cache/snapshot';
import type { CompilerClient } from '../../engine/client';
import type { CompilerPool } from '../../engine/compiler-pool';
import type { VerifiedProgram } from '../../fixes/verify/program-verifier';
import { createOverlay } from '../../fixes/verify/verified-fixes';
import type { Finding } from '../../model/finding';
import type { FixStep } from '../../model/request';
import { type CheckResult, NOTHING_CHECKED } from '../../model/result';
import { isNothingToCheck } from '../../ngtsc/program-config';
import { findFilesByName, getRelativePath } from '../../util/files/paths';
import { UserError } from '../../util/user-error';
import {
  formatProgramName,
  isSpecProgram,
  type WorkspaceProgram,
} from '../../workspace/all-requests';

/** What a run of `--fix` needs from the gate. */
export interface FixHost {
  /** The compiler workers. The gate stops them when it closes. */
  readonly compilers: CompilerPool;
  readonly isCancelled: () => boolean;
  readonly onStep: (step: string) => void;
}

const CANCELLED: CheckResult = { findings: [], fileCount: 0, incomplete: ['It was cancelled.'] };

/** A program that `--fix` compiles repeatedly. Each run rechecks only what new edits affect. */
export class FixProgram implements VerifiedProgram {
  readonly name: string;
  readonly skipsTemplates: boolean | undefined;
  /** The findings of any step for which our own code threw an exception. */
  readonly findingsWithFailures: Finding[] = [];
  private client: CompilerClient | undefined;
  /** The results of the last released compiler, which the next compiler starts from. */
  private earlier: Snapshot | undefined;

  constructor(
    readonly program: WorkspaceProgram,
    private readonly host: FixHost,
  ) {
    this.name = formatProgramName(program.request);
    this.skipsTemplates = program.request.skipsTemplates;
  }

  /** @param by Whether ng-strict's own checks run too. By default they do for a strict tsconfig. */
  async compile(
    texts: ReadonlyMap<string, string>,
    step: FixStep,
    by: 'check' | 'compile' = this.program.isGate ? 'check' : 'compile',
  ): Promise<CheckResult> {
    const { host, earlier } = this;
    const { request } = this.program;
    if (host.isCancelled()) {
      return CANCELLED;
    }
    this.client ??= host.compilers.take({ request, earlier, willRunAgain: true });
    const result = await this.client.run(
      { kind: 'fix', by, ...step },
      { ...request.overlay, ...createOverlay(request.workspaceRoot, texts) },
    );
    this.findingsWithFailures.push(...result.findings.filter(({ failures }) => failures));
    return result;
  }

  async release(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    this.earlier = (client && (await this.host.compilers.release(client))) ?? this.earlier;
  }
}

/** A program other than the one that is being fixed. Only an error in it counts against a fix. */
export class OtherProgram extends FixProgram {
  /** Why the program was skipped, if no target uses it and its tsconfig cannot be read. */
  skipReason: string | undefined;

  /** A tsconfig that no target names, and under which a file fails, is not used to check that file. */
  get ignoresBrokenFiles(): boolean {
    return this.program.isUnreferenced === true && !isSpecProgram(this.program);
  }

  countsAgainstFix({ severity }: Finding): boolean {
    return severity === 'error';
  }

  override async compile(
    texts: ReadonlyMap<string, string>,
    step: FixStep,
    by?: 'check' | 'compile',
  ): Promise<CheckResult> {
    try {
      return await super.compile(texts, step, by);
    } catch (error) {
      if (!(error instanceof UserError)) {
        throw error;
      }
      return isNothingToCheck(error) ? NOTHING_CHECKED : this.describeUnreadable(error, texts);
    }
  }

  /** The files of a program that cannot be read are taken to be all those in its folder. */
  private describeUnreadable(error: UserError, texts: ReadonlyMap<string, string>): CheckResult {
    const { request, isUnreferenced } = this.program;
    const reason = `${error.where}: ${error.problem}`;
    const isInUse = !isUnreferenced && existsSync(request.tsConfig);
    const files = (isInUse ? findFilesByName(path.dirname(request.tsConfig), /./) : []).map(
      (file) => getRelativePath(request.workspaceRoot, file),
    );
    if (files.some((file) => texts.has(file))) {
      return { ...NOTHING_CHECKED, incomplete: [reason], sources: [files] };
    }
    this.skipReason = reason;
    return NOTHING_CHECKED;
  }
}
