import { createRequire } from 'node:module';
import { type CheckSettings, readCheckSettings, getCheckSeverity } from '../config/check-settings';
import { readTsConfigChain } from '../config/tsconfig-chain';
import type { ActiveCheck, Check, Plugin } from '../model/check';
import type { Ts } from '../ngtsc/toolchain';
import { preloadModule, requireModule } from '../util/es-modules';
import { toPosix } from '../util/files/paths';
import type { ReadText } from '../util/files/text';
import { getErrorMessage, UserError } from '../util/user-error';
import { addPluginFiles } from './plugin-files';
import { BUILT_IN_CHECKS, CHECKS, getCheckInfo } from './registry';

export interface CheckSet {
  readonly active: readonly ActiveCheck[];
  /** The codes of all checks, running or not. */
  readonly codes: readonly string[];
  /** The files that the plugins were loaded from. */
  readonly files: readonly string[];
}

/** Imports a tsconfig's plugins that are ES modules. Await this before {@link loadChecks}. */
export async function preloadPlugins(
  root: string,
  tsConfig: string,
  read: ReadText,
): Promise<void> {
  try {
    const { plugins } = readCheckSettings(readTsConfigChain(root, tsConfig, read));
    for (const { specifier, from } of plugins) {
      await preloadModule(createRequire(from.path), specifier);
    }
  } catch {
    // The run reads the tsconfig again. It then reports the error and watches the file for a fix.
  }
}

/** Loads the built-in checks and the checks of the plugins that the settings list. */
export function loadChecks(ts: Ts, settings: CheckSettings): CheckSet {
  const checksByCode = new Map(BUILT_IN_CHECKS.map((check) => [check.name, check]));
  const files = new Set<string>();
  for (const { specifier, from } of settings.plugins) {
    const createPluginError = (problem: string, remedy: string): UserError =>
      new UserError(from.name, `the plugin "${specifier}" ${problem}`, remedy);
    const load = createRequire(from.path);
    let exported: unknown;
    try {
      exported = requireModule(load, specifier);
      addPluginFiles(ts, toPosix(load.resolve(specifier)), files);
    } catch (error) {
      throw createPluginError(
        `cannot be loaded: ${getErrorMessage(error).split('\n')[0] ?? ''}`,
        'Install or repair it, or take it out of "ngStrictOptions.plugins".',
      );
    }
    const plugin = (exported as { default?: unknown } | undefined)?.default ?? exported;
    if (!isPlugin(plugin)) {
      throw createPluginError(
        'does not export a name and checks.',
        'Its default export must be { name, checks: [defineCheck(…)] }.',
      );
    }
    for (const check of plugin.checks) {
      const code = `${plugin.name}/${check.name}`;
      if ((checksByCode.get(code) ?? check) !== check) {
        throw createPluginError(
          `declares a second check "${code}".`,
          'Give each plugin and each check a name of its own.',
        );
      }
      checksByCode.set(code, check);
    }
  }
  const active = [...checksByCode].flatMap(([code, check]) => {
    const severity = getCheckSeverity({ ...getCheckInfo(check), name: code }, settings);
    return severity ? { code, check, severity } : [];
  });
  return {
    active,
    codes: [...new Set([...CHECKS.map(({ name }) => name), ...checksByCode.keys()])],
    files: [...files],
  };
}

/** Creates a set in which only the given checks run, all as errors. */
export function createCheckSet(checks: readonly Check[]): CheckSet {
  const active = checks.map((check) => ({ code: check.name, check, severity: 'error' as const }));
  return { active, codes: [...CHECKS, ...checks].map(({ name }) => name), files: [] };
}

function isPlugin(value: unknown): value is Plugin {
  const isName = (name: unknown): boolean => typeof name === 'string' && /^[\w@./-]+$/.test(name);
  const isCheck = (check: Partial<Check> | undefined): boolean =>
    isName(check?.name) &&
    [check?.docs, check?.visitor].every((part) => part && typeof part === 'object');
  const { name, checks } = (value ?? {}) as Partial<Plugin>;
  return isName(name) && Array.isArray(checks) && checks.every(isCheck);
}

/** Whether any active check is not a built-in check. */
export function hasPluginCheck({ active }: CheckSet): boolean {
  return active.some(({ check }) => !BUILT_IN_CHECKS.includes(check));
}
