import type { Strictness } from '../model/coverage';
import type { Severity } from '../model/finding';
import { valueAt } from '../util/json/value';
import { FLAGS } from './catalogue';
import type { Category } from './check-settings';
import type { Flag } from './flag';
import { categoryOf, isAvailable, isNamedOn, isOn } from './presets';
import type { TsConfigChain } from './tsconfig-chain';
import type { Versions } from './versions';

/**
 * Groups the flags and checks by how a tsconfig treats them: as errors, as warnings or as off.
 *
 * @param checks The severity of each known check, or undefined for a check that is off.
 */
export function strictnessOf(
  chain: TsConfigChain,
  versions: Versions,
  checks: ReadonlyMap<string, Severity | undefined>,
): Strictness {
  const flags = FLAGS.filter((flag) => isAvailable(flag, versions) && flag.name !== 'strict');
  const levelOf = (flag: Flag): Category => {
    if (!(flag.requires ?? []).every((name) => isNamedOn(name, chain, versions))) {
      return 'suppress';
    }
    if (flag.section === 'extendedDiagnostics') {
      return categoryOf(chain, flag.name) as Category;
    }
    return isOn(flag, chain, versions) ? 'error' : 'suppress';
  };
  const levels = [
    ...flags.map((flag) => [flag.name, levelOf(flag)] as const),
    ...[...checks].map(([name, severity]) => [name, severity ?? 'suppress'] as const),
  ];
  const at = (level: Category): string[] =>
    levels.filter((item) => item[1] === level).map(([name]) => name);
  const isRefused = ({ section, name, strictValue }: Flag): boolean =>
    valueAt(chain.at(-1)?.json, section, name) === !strictValue;
  return {
    enforced: at('error'),
    warned: at('warning'),
    off: at('suppress'),
    refused: flags.filter(isRefused).map(({ name }) => name),
  };
}
