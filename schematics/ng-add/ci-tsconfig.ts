import * as path from 'node:path';
import { listPresetChecks } from '../../src/checks/registry';
import { readCheckSettings } from '../../src/config/check-settings';
import type { Preset } from '../../src/config/flag';
import { getDiagnosticCategory, listPresetFlags, getSectionPath } from '../../src/config/presets';
import { findEffectiveSetting, type TsConfigChain } from '../../src/config/tsconfig-chain';
import { isAtLeast, type Versions } from '../../src/config/versions';
import { ensureObject, type JsonObject, getStringAt } from '../../src/util/json/value';

export interface CiTsConfig {
  readonly json: JsonObject;
  /** The checks that stay off because the user turned them off. */
  readonly suppressed: readonly string[];
}

/**
 * Creates the strict tsconfig that extends the last file of `chain`. It sets every flag, even the
 * members of `strict`, because a `false` in a base file would override `strict`.
 */
export function createCiTsConfig(
  chain: TsConfigChain,
  preset: Preset,
  versions: Versions,
): CiTsConfig {
  const json: JsonObject = { extends: `./${path.basename(chain.at(-1)?.path ?? '')}` };
  const getAngularOption = (name: string): unknown =>
    findEffectiveSetting(chain, 'angularCompilerOptions', name)?.value;
  const suppressed: string[] = [];
  for (const flag of listPresetFlags(preset, versions)) {
    const isSuppressed =
      flag.section === 'extendedDiagnostics' &&
      getDiagnosticCategory(chain, flag.name) === 'suppress';
    ensureObject(json, ...getSectionPath(flag))[flag.name] = isSuppressed
      ? 'suppress'
      : flag.strictValue;
    if (isSuppressed) {
      suppressed.push(flag.name);
    }
  }
  if (getStringAt(getAngularOption('extendedDiagnostics'), 'defaultCategory') === 'suppress') {
    // Our `extendedDiagnostics` replaces the user's, so keep their default for future diagnostics.
    ensureObject(json, 'angularCompilerOptions', 'extendedDiagnostics')['defaultCategory'] =
      'suppress';
  }
  if (getAngularOption('fullTemplateTypeCheck') === false && !isAtLeast(versions.angular, '22')) {
    // Angular rejects `strictTemplates` together with `fullTemplateTypeCheck: false`.
    ensureObject(json, 'angularCompilerOptions')['fullTemplateTypeCheck'] = true;
  }
  const { categories } = readCheckSettings(chain);
  for (const { name } of listPresetChecks(preset)) {
    const isSuppressed = categories.get(name) === 'suppress';
    ensureObject(json, 'ngStrictOptions', 'checks')[name] = isSuppressed ? 'suppress' : 'error';
    if (isSuppressed) {
      suppressed.push(name);
    }
  }
  return { json, suppressed };
}
