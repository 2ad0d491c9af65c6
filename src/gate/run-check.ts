import { dirname } from 'node:path';
import { checkOnce } from '../engine/client';
import type { Verdict } from '../model/verdict';
import { preloadParsers } from '../ngtsc/toolchain';
import { createProgramRequest } from '../workspace/program-request';
import { loadBaseline } from './apply-baseline';
import { judge } from './judge';
import { normalizeGateOptions } from './options';

/** The options of {@link runCheck}. */
export interface RunCheckOptions {
  /** The tsconfig to check. */
  readonly tsConfig: string;
  /** The folder that all paths are relative to. The default is the current directory. */
  readonly workspaceRoot?: string;
  /** The path of the baseline, which lists the accepted findings. */
  readonly baseline?: string;
  /** Whether to fail if the baseline lists findings that are fixed. */
  readonly failOnStaleBaseline?: boolean;
  /** The number of warnings above which the check fails. */
  readonly maxWarnings?: number;
}

/**
 * Runs the strict check once, in a worker. It prints and writes nothing.
 *
 * @throws {UserError} For bad input, such as a missing tsconfig.
 */
export async function runCheck(options: RunCheckOptions): Promise<Verdict> {
  const request = createProgramRequest(options.workspaceRoot ?? process.cwd(), options.tsConfig);
  const { baseline, failOnStaleBaseline, maxWarnings } = options;
  const gateOptions = normalizeGateOptions(request, {
    baseline,
    failOnStaleBaseline,
    maxWarnings,
    cache: false,
  });
  const loadedBaseline = loadBaseline(gateOptions);
  const result = await checkOnce(request);
  await preloadParsers(dirname(request.tsConfig));
  return judge(result, gateOptions, loadedBaseline);
}
