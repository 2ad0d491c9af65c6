import type { CheckInfo } from '../model/check';
import type { Severity } from '../model/finding';
import { isObject, getValueAt } from '../util/json/value';
import { UserError } from '../util/user-error';
import type { TsConfigChain, TsConfigFile } from './tsconfig-chain';

/** The severity of a check, named as in Angular's `extendedDiagnostics`. */
export type Category = Severity | 'suppress';

/** The merged `ngStrictOptions` of a tsconfig chain. */
export interface CheckSettings {
  readonly categories: ReadonlyMap<string, Category>;
  readonly plugins: readonly { readonly specifier: string; readonly from: TsConfigFile }[];
}

export function readCheckSettings(chain: TsConfigChain): CheckSettings {
  const categories = new Map<string, Category>();
  const plugins: { specifier: string; from: TsConfigFile }[] = [];
  for (const from of chain) {
    const { name, json } = from;
    const specifiers = readStringList(from, 'plugins', '["./checks/index.mjs", "some-package"]');
    // Only a fix needs this list, but a mistake in it should show in the next check.
    readGeneratedGlobs(from);
    plugins.push(...specifiers.map((specifier) => ({ specifier, from })));
    const checks = getValueAt(json, 'ngStrictOptions', 'checks') ?? {};
    if (!isObject(checks)) {
      throw new UserError(
        name,
        '"ngStrictOptions.checks" is not an object.',
        'Write it as { "looseEquality": "error" }.',
      );
    }
    for (const [check, category] of Object.entries(checks)) {
      if (category !== 'error' && category !== 'warning' && category !== 'suppress') {
        throw new UserError(
          name,
          `the check "${check}" is set to ${JSON.stringify(category)}.`,
          'Use "error", "warning" or "suppress".',
        );
      }
      categories.set(check, category);
    }
  }
  return { categories, plugins };
}

/** Returns the globs of `ngStrictOptions.generated`. They are relative to their tsconfig. */
export function readGeneratedGlobs(file: TsConfigFile): string[] {
  return readStringList(file, 'generated', '["src/app/api", "**/*.gen.ts"]');
}

function readStringList({ name, json }: TsConfigFile, key: string, example: string): string[] {
  const list = getValueAt(json, 'ngStrictOptions', key) ?? [];
  if (!Array.isArray(list) || !list.every((item) => typeof item === 'string')) {
    throw new UserError(
      name,
      `"ngStrictOptions.${key}" is not a list of names.`,
      `Write it as ${example}.`,
    );
  }
  return list;
}

/** Returns the severity of a check's findings, or undefined if the check is turned off. */
export function getCheckSeverity(
  { name, group }: CheckInfo,
  { categories }: CheckSettings,
): Severity | undefined {
  const category =
    categories.get(name) ??
    (group === 'correctness' || group === 'config' ? 'warning' : 'suppress');
  return category === 'suppress' ? undefined : category;
}
