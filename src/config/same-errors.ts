import * as path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { getObjectAt } from '../util/json/value';
import { FLAGS } from './catalogue';
import { findFlagByName, getDiagnosticCategory, isFlagOn } from './presets';
import { findEffectiveSetting, type TsConfigChain } from './tsconfig-chain';
import type { Versions } from './versions';

const SECTIONS = ['compilerOptions', 'angularCompilerOptions'];
/** The keys of a tsconfig that select no file and set no option. */
const NEUTRAL_KEYS = ['$schema', 'extends', 'ngStrictOptions'];

/**
 * Whether a strict tsconfig reports every error of the ordinary one that it extends, because it has
 * the same files and options. Only extended diagnostics may be stricter.
 *
 * A stricter flag is not enough. Without `strictNullChecks`, some unions are not narrowed, and without
 * any flag a `@ts-expect-error` can be unused. Both are errors that the stricter tsconfig lacks.
 */
export function reportsSameErrors(
  strict: TsConfigChain,
  ordinary: TsConfigChain,
  versions: Versions,
): boolean {
  const [own, ...others] = strict.slice(ordinary.length);
  if (
    !own ||
    others.length > 0 ||
    ordinary.some((file, index) => strict[index]?.path !== file.path) ||
    path.dirname(own.path) !== path.dirname(ordinary.at(-1)?.path ?? '') ||
    Object.keys(own.json).some((key) => !SECTIONS.includes(key) && !NEUTRAL_KEYS.includes(key))
  ) {
    return false;
  }
  const hasSameOptions = SECTIONS.every((section) =>
    Object.entries(getObjectAt(own.json, section)).every(([name, value]) => {
      const flag = findFlagByName(name);
      return flag?.section === section
        ? isFlagOn(flag, strict, versions) === isFlagOn(flag, ordinary, versions)
        : name === 'extendedDiagnostics' ||
            isDeepStrictEqual(value, findEffectiveSetting(ordinary, section, name)?.value);
    }),
  );
  const settings = findEffectiveSetting(ordinary, 'angularCompilerOptions', 'extendedDiagnostics');
  const diagnostics = [
    ...FLAGS.filter(({ section }) => section === 'extendedDiagnostics').map(({ name }) => name),
    ...Object.keys(getObjectAt(settings?.value, 'checks')),
    // No tsconfig has this name, so it stands for the diagnostics that we do not know.
    'a diagnostic that has the default category',
  ];
  return (
    hasSameOptions &&
    diagnostics.every(
      (name) =>
        getDiagnosticCategory(ordinary, name) !== 'error' ||
        getDiagnosticCategory(strict, name) === 'error',
    )
  );
}

/** Lists the codes of the extended diagnostics that a tsconfig does not make errors. */
export function listToleratedCodes(chain: TsConfigChain): string[] {
  return FLAGS.filter(
    ({ section, name }) =>
      section === 'extendedDiagnostics' && getDiagnosticCategory(chain, name) !== 'error',
  ).flatMap(({ codes }) => codes);
}
