import * as path from 'node:path';
import { listToleratedCodes, reportsSameErrors } from '../../config/same-errors';
import { readTsConfigChain } from '../../config/tsconfig-chain';
import { isAtLeast, readInstalledVersions } from '../../config/versions';
import type { GateOptions } from '../../gate/options';
import type { Invocation } from '../invocation';

/** Angular's application builder skips its type check if this is `0`. It is not documented. */
const SWITCH = 'NG_BUILD_TYPE_CHECK';
const FIRST_VERSION = '17.3';
const APPLICATION_BUILDER = /^@angular(\/build|-devkit\/build-angular):application$/;

/**
 * Turns off the bundler's type check if the strict check reports all its errors. Returns the options
 * for that strict check, which then fails on such an error even if the baseline or a comment accepts it.
 */
export function takeOverTypeCheck(
  { builder, target }: Invocation,
  options: GateOptions,
): GateOptions {
  const { workspaceRoot, tsConfig, bundler, shard, checkedElsewhere } = options.request;
  // The builder reads the switch once, so no other build may run in this process.
  const isOnlyBuild = /^(build|b)$/.test(process.argv[2] ?? '') && target.target === 'build';
  if (
    !APPLICATION_BUILDER.test(builder) ||
    !isOnlyBuild ||
    !bundler?.tsConfig ||
    options.watch ||
    (shard ?? checkedElsewhere) ||
    SWITCH in process.env
  ) {
    return options;
  }
  const versions = readInstalledVersions(path.dirname(tsConfig));
  const ordinary = readTsConfigChain(workspaceRoot, bundler.tsConfig);
  if (
    !isAtLeast(versions.angular, FIRST_VERSION) ||
    !reportsSameErrors(readTsConfigChain(workspaceRoot, tsConfig), ordinary, versions)
  ) {
    return options;
  }
  process.env[SWITCH] = '0';
  return { ...options, onlyAcceptableCodes: listToleratedCodes(ordinary) };
}
