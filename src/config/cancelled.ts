import { objectAt, valueAt } from '../util/json/value';
import { FLAGS } from './catalogue';
import { flagNamed, isAvailable, isNamedOn } from './presets';
import { settingOf, type TsConfigChain, type TsConfigFile } from './tsconfig-chain';
import { isAtLeast, type Versions } from './versions';

/** A message about one key of one tsconfig. */
export interface Remark {
  readonly file: TsConfigFile;
  readonly keys: readonly string[];
  readonly message: string;
}

const DIAGNOSTICS = ['angularCompilerOptions', 'extendedDiagnostics'];
/** Flags for which TypeScript itself reports an error if their prerequisite is off. */
const LOUD = ['strictPropertyInitialization', 'exactOptionalPropertyTypes'];

/** Finds the settings that have no effect because of another setting. */
export function cancelledSettings(chain: TsConfigChain, versions: Versions): Remark[] {
  return [
    ...unmetPrerequisites(chain, versions),
    ...undercutUmbrellas(chain),
    ...discardedChecks(chain),
    ...supersededMode(chain, versions),
  ];
}

function unmetPrerequisites(chain: TsConfigChain, versions: Versions): Remark[] {
  return FLAGS.filter(
    (flag) =>
      flag.section !== 'extendedDiagnostics' &&
      !LOUD.includes(flag.name) &&
      isAvailable(flag, versions),
  ).flatMap((flag) => {
    const keys = [flag.section, flag.name];
    const setting = settingOf(chain, ...keys);
    const unmet = flag.requires?.find((name) => !isNamedOn(name, chain, versions));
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
function undercutUmbrellas(chain: TsConfigChain): Remark[] {
  return FLAGS.flatMap(({ name, section, memberOf }) => {
    const umbrella = memberOf && settingOf(chain, section, memberOf);
    const member = settingOf(chain, section, name);
    const isUndercut =
      umbrella &&
      umbrella.value === true &&
      member?.value === false &&
      chain.indexOf(member.file) < chain.indexOf(umbrella.file);
    return isUndercut
      ? {
          file: umbrella.file,
          keys: [section, memberOf],
          message: `'${memberOf}' does not turn on '${name}', because ${member.file.name} turns that off by name. Set '${name}' here too.`,
        }
      : [];
  });
}

/** Finds the checks that are lost because a child's `extendedDiagnostics` replaces its base's. */
function discardedChecks(chain: TsConfigChain): Remark[] {
  const winner = settingOf(chain, ...DIAGNOSTICS);
  const loser = winner && settingOf(chain.slice(0, chain.indexOf(winner.file)), ...DIAGNOSTICS);
  if (!loser) {
    return [];
  }
  const lost = Object.entries(objectAt(loser.value, 'checks')).filter(
    ([name, category]) =>
      valueAt(winner.value, 'checks', name) === undefined &&
      category !== (valueAt(winner.value, 'defaultCategory') ?? 'warning') &&
      flagNamed(name)?.until === undefined,
  );
  return lost.map(([name]) => ({
    file: loser.file,
    keys: [...DIAGNOSTICS, 'checks', name],
    message: `'${name}' has no effect, because the "extendedDiagnostics" of ${winner.file.name} replaces this one whole. Repeat it there.`,
  }));
}

/**
 * Finds a `fullTemplateTypeCheck` that `strictTemplates` makes redundant. It is reported only if
 * one file sets both, because a strict tsconfig for CI is meant to be stricter than its base.
 */
function supersededMode(chain: TsConfigChain, versions: Versions): Remark[] {
  const keys = ['angularCompilerOptions', 'fullTemplateTypeCheck'];
  const full = settingOf(chain, ...keys);
  const base = chain.slice(
    0,
    chain.findIndex((file) => file === full?.file),
  );
  const isSuperseded =
    full?.value === true &&
    valueAt(full.file.json, 'angularCompilerOptions', 'strictTemplates') === true &&
    settingOf(base, ...keys)?.value !== false &&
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
