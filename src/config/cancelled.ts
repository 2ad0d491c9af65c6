import { getObjectAt, getValueAt } from '../util/json/value';
import { FLAGS } from './catalogue';
import { findFlagByName, isFlagAvailable, isFlagOnByName } from './presets';
import { findEffectiveSetting, type TsConfigChain, type TsConfigFile } from './tsconfig-chain';
import { isAtLeast, type Versions } from './versions';

/** A message about one key of one tsconfig. */
export interface TsConfigProblem {
  readonly file: TsConfigFile;
  readonly keys: readonly string[];
  readonly message: string;
}

const DIAGNOSTICS = ['angularCompilerOptions', 'extendedDiagnostics'];
/** Flags for which TypeScript itself reports an error if their prerequisite is off. */
const REPORTED_BY_TYPESCRIPT = ['strictPropertyInitialization', 'exactOptionalPropertyTypes'];

/** Finds the settings that have no effect because of another setting. */
export function findCancelledSettings(chain: TsConfigChain, versions: Versions): TsConfigProblem[] {
  return [
    ...findUnmetPrerequisites(chain, versions),
    ...findMembersDisabledByBase(chain),
    ...findDiscardedChecks(chain),
    ...findRedundantFullTemplateTypeCheck(chain, versions),
  ];
}

function findUnmetPrerequisites(chain: TsConfigChain, versions: Versions): TsConfigProblem[] {
  return FLAGS.filter(
    (flag) =>
      flag.section !== 'extendedDiagnostics' &&
      !REPORTED_BY_TYPESCRIPT.includes(flag.name) &&
      isFlagAvailable(flag, versions),
  ).flatMap((flag) => {
    const keys = [flag.section, flag.name];
    const setting = findEffectiveSetting(chain, ...keys);
    const unmet = flag.requires?.find((name) => !isFlagOnByName(name, chain, versions));
    return setting?.value === true && unmet
      ? {
          file: setting.file,
          keys,
          message: `'${flag.name}' has no effect while '${unmet}' is off.`,
        }
      : [];
  });
}

/**
 * Finds the members of `strict` or `strictTemplates` that stay off because a base tsconfig turns
 * them off by name: `strict: true` in a child does not undo `strictNullChecks: false` in its base.
 */
function findMembersDisabledByBase(chain: TsConfigChain): TsConfigProblem[] {
  return FLAGS.flatMap(({ name, section, memberOf }) => {
    const groupFlag = memberOf && findEffectiveSetting(chain, section, memberOf);
    const member = findEffectiveSetting(chain, section, name);
    const isDisabledByBase =
      groupFlag &&
      groupFlag.value === true &&
      member?.value === false &&
      chain.indexOf(member.file) < chain.indexOf(groupFlag.file);
    return isDisabledByBase
      ? {
          file: groupFlag.file,
          keys: [section, memberOf],
          message: `'${memberOf}' does not turn on '${name}', because ${member.file.name} turns that off by name. Set '${name}' here too.`,
        }
      : [];
  });
}

/** Finds the checks that are lost because a child's `extendedDiagnostics` replaces its base's. */
function findDiscardedChecks(chain: TsConfigChain): TsConfigProblem[] {
  const effective = findEffectiveSetting(chain, ...DIAGNOSTICS);
  const replaced =
    effective &&
    findEffectiveSetting(chain.slice(0, chain.indexOf(effective.file)), ...DIAGNOSTICS);
  if (!replaced) {
    return [];
  }
  const lost = Object.entries(getObjectAt(replaced.value, 'checks')).filter(
    ([name, category]) =>
      getValueAt(effective.value, 'checks', name) === undefined &&
      category !== (getValueAt(effective.value, 'defaultCategory') ?? 'warning') &&
      findFlagByName(name)?.until === undefined,
  );
  return lost.map(([name]) => ({
    file: replaced.file,
    keys: [...DIAGNOSTICS, 'checks', name],
    message: `'${name}' has no effect, because the "extendedDiagnostics" of ${effective.file.name} replaces this one whole. Repeat it there.`,
  }));
}

/**
 * Finds a `fullTemplateTypeCheck` that `strictTemplates` makes redundant. It is reported only if
 * one file sets both, because a strict tsconfig for CI is meant to be stricter than its base.
 */
function findRedundantFullTemplateTypeCheck(
  chain: TsConfigChain,
  versions: Versions,
): TsConfigProblem[] {
  const keys = ['angularCompilerOptions', 'fullTemplateTypeCheck'];
  const full = findEffectiveSetting(chain, ...keys);
  const base = chain.slice(
    0,
    chain.findIndex((file) => file === full?.file),
  );
  const isSuperseded =
    full?.value === true &&
    getValueAt(full.file.json, 'angularCompilerOptions', 'strictTemplates') === true &&
    findEffectiveSetting(base, ...keys)?.value !== false &&
    !isAtLeast(versions.angular, '22');
  return isSuperseded
    ? [
        {
          file: full.file,
          keys,
          message: "'fullTemplateTypeCheck' has no effect beside 'strictTemplates'. Remove it.",
        },
      ]
    : [];
}
