import { getStringAt, getValueAt } from '../util/json/value';
import { FLAGS } from './catalogue';
import type { Flag, Preset } from './flag';
import { findEffectiveSetting, type TsConfigChain } from './tsconfig-chain';
import { isAtLeast, type Versions } from './versions';

/** Returns the installed version of the compiler that reads a flag. */
export function getCompilerVersionFor(flag: Flag, versions: Versions): string {
  return flag.section === 'compilerOptions' ? versions.typescript : versions.angular;
}

export function isFlagAvailable(flag: Flag, versions: Versions): boolean {
  const version = getCompilerVersionFor(flag, versions);
  return isAtLeast(version, flag.since ?? '0') && !(flag.until && isAtLeast(version, flag.until));
}

/** Lists the flags of a preset that the installed compilers support. */
export function listPresetFlags(preset: Preset, versions: Versions): Flag[] {
  return FLAGS.filter(
    (flag) => (preset === 'strictest' || flag.preset === preset) && isFlagAvailable(flag, versions),
  );
}

/** Returns the path of keys to the tsconfig object in which a flag is set. */
export function getSectionPath({ section }: Pick<Flag, 'section'>): string[] {
  return section === 'extendedDiagnostics'
    ? ['angularCompilerOptions', 'extendedDiagnostics', 'checks']
    : [section];
}

/**
 * Returns the category of an extended diagnostic. Only the last `extendedDiagnostics` of the chain
 * counts, because it replaces the earlier ones.
 */
export function getDiagnosticCategory(chain: TsConfigChain, check: string): string {
  const settings = findEffectiveSetting(
    chain,
    'angularCompilerOptions',
    'extendedDiagnostics',
  )?.value;
  return (
    getStringAt(getValueAt(settings, 'checks'), check) ??
    getStringAt(settings, 'defaultCategory') ??
    'warning'
  );
}

/** Codes that plain mistakes cause as often as any flag does. */
const GENERAL_CODES = /^(TS(2322|2339|2341|2345|2445|2538|2540|2551|2554)|NG800[12])$/;

export function hasGeneralCode({ code }: { readonly code: string }): boolean {
  return GENERAL_CODES.test(code);
}

/** Finds the flag that causes a diagnostic code, if the code alone identifies the flag. */
export function findFlagByCode(code: string): Flag | undefined {
  return GENERAL_CODES.test(code) ? undefined : FLAGS.find((flag) => flag.codes.includes(code));
}

export function findFlagByName(name: string): Flag | undefined {
  return FLAGS.find((flag) => flag.name === name);
}

/** Whether a flag has its strict value: explicitly, through `memberOf`, or by default. */
export function isFlagOn(flag: Flag, chain: TsConfigChain, versions: Versions): boolean {
  if (flag.section === 'extendedDiagnostics') {
    return (
      getDiagnosticCategory(chain, flag.name) === 'error' &&
      isFlagOnByName('strictTemplates', chain, versions)
    );
  }
  const value = findEffectiveSetting(chain, flag.section, flag.name)?.value ?? undefined;
  if (value !== undefined) {
    return value === flag.strictValue;
  }
  const isDefault =
    flag.onByDefaultSince !== undefined &&
    isAtLeast(getCompilerVersionFor(flag, versions), flag.onByDefaultSince);
  return (
    isDefault || (flag.memberOf !== undefined && isFlagOnByName(flag.memberOf, chain, versions))
  );
}

export function isFlagOnByName(name: string, chain: TsConfigChain, versions: Versions): boolean {
  const flag = findFlagByName(name);
  return flag !== undefined && isFlagOn(flag, chain, versions);
}

/** Whether a flag can cause errors with codes that other flags or plain mistakes also cause. */
export function hasSharedCodes(flag: Flag): boolean {
  return (
    flag.codes.some((code) => hasGeneralCode({ code })) ||
    [
      'noImplicitAny',
      'noImplicitThis',
      'noUncheckedIndexedAccess',
      'exactOptionalPropertyTypes',
      'noUnusedLocals',
      'noUnusedParameters',
    ].includes(flag.name)
  );
}
