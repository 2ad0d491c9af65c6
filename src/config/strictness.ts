import type { Strictness } from '../model/coverage';
import type { Severity } from '../model/finding';
import { getValueAt } from '../util/json/value';
import { FLAGS } from './catalogue';
import type { Category } from './check-settings';
import type { Flag } from './flag';
import { getDiagnosticCategory, isFlagAvailable, isFlagOnByName, isFlagOn } from './presets';
import type { TsConfigChain } from './tsconfig-chain';
import type { Versions } from './versions';

/**
 * Groups the flags and checks by how a tsconfig treats them: as errors, as warnings or as off.
 *
 * @param checks The severity of each known check, or undefined for a check that is off.
 */
export function computeStrictness(
  chain: TsConfigChain,
  versions: Versions,
  checks: ReadonlyMap<string, Severity | undefined>,
): Strictness {
  const flags = FLAGS.filter((flag) => isFlagAvailable(flag, versions) && flag.name !== 'strict');
  const getLevel = (flag: Flag): Category => {
    if (!(flag.requires ?? []).every((name) => isFlagOnByName(name, chain, versions))) {
      return 'suppress';
    }
    if (flag.section === 'extendedDiagnostics') {
      return getDiagnosticCategory(chain, flag.name) as Category;
    }
    return isFlagOn(flag, chain, versions) ? 'error' : 'suppress';
  };
  const levels = [
    ...flags.map((flag) => [flag.name, getLevel(flag)] as const),
    ...[...checks].map(([name, severity]) => [name, severity ?? 'suppress'] as const),
  ];
  const listNamesAt = (level: Category): string[] =>
    levels.filter((item) => item[1] === level).map(([name]) => name);
  const isExplicitlyOff = ({ section, name, strictValue }: Flag): boolean =>
    getValueAt(chain.at(-1)?.json, section, name) === !strictValue;
  return {
    enforced: listNamesAt('error'),
    warned: listNamesAt('warning'),
    off: listNamesAt('suppress'),
    refused: flags.filter(isExplicitlyOff).map(({ name }) => name),
  };
}
