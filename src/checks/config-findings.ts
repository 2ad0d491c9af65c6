import { readdirSync } from 'node:fs';
import * as path from 'node:path';
import { auditConfig } from '../config/audit';
import { type CheckSettings, getCheckSeverity } from '../config/check-settings';
import type { TsConfigChain } from '../config/tsconfig-chain';
import { findCompilers } from '../config/versions';
import type { Finding } from '../model/finding';
import { listCompilerOptionNames } from '../ngtsc/private-api/tsconfig';
import type { Toolchain } from '../ngtsc/toolchain';
import { readText } from '../util/files/text';
import { INEFFECTIVE_COMPILER_OPTION } from './registry';

/**
 * Returns the findings of `ineffectiveCompilerOption`. They have no identity, so a baseline cannot
 * accept them.
 */
export function findIneffectiveCompilerOptions(
  { ts, versions }: Toolchain,
  chain: TsConfigChain,
  settings: CheckSettings,
  checkNames: readonly string[],
): Finding[] {
  const severity = getCheckSeverity(INEFFECTIVE_COMPILER_OPTION, settings);
  if (!severity) {
    return [];
  }
  let source: string | undefined;
  const isInCompiler = (name: string): boolean => {
    source ??= readAngularCompilerSource(path.dirname(chain.at(-1)?.path ?? '.'));
    // Matches a read of the option in the compiler's code, like `options.name` or
    // `options["name"]`.
    return /^\w+$/.test(name) && new RegExp(`ptions\\d*\\??(\\.|\\[")${name}\\b`).test(source);
  };
  const typescriptOptions = listCompilerOptionNames(ts);
  return auditConfig(chain, { versions, typescriptOptions, checkNames, isInCompiler }).map(
    (remark) => ({ code: INEFFECTIVE_COMPILER_OPTION.name, severity, ...remark, related: [] }),
  );
}

/** Returns the bundled source code of the Angular compiler, or `''` if it cannot be read. */
function readAngularCompilerSource(directory: string): string {
  const folder = path.join(path.dirname(findCompilers(directory).angular), 'bundles');
  try {
    return readdirSync(folder)
      .map((name) => readText(path.join(folder, name)) ?? '')
      .join('\n');
  } catch {
    return '';
  }
}
