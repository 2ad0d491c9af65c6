import type { Flag, Preset } from '../../src/config/flag';
import { DraftErrorFinder } from '../../src/gate/flags/draft-error-finder';
import { FlagPromotion } from '../../src/gate/flags/promotion';
import type { FlagSearch } from '../../src/gate/flags/search';
import { formatErrorCount } from '../../src/reporters/text';
import { formatCount } from '../../src/util/words';
import type { ProjectProgram } from '../../src/workspace/programs';
import type { ProjectFiles } from '../../src/workspace/project-files';
import { runCompiler } from '../shared/run-compiler';
import type { SummaryRow } from './options';

/**
 * Turns on a preset's flags for some projects. Mode `all` turns on every flag. Mode `clean` turns
 * on only the flags that add no error to any program that inherits the edit.
 */
export async function promoteFlags(
  files: ProjectFiles,
  programs: readonly ProjectProgram[],
  projects: readonly string[],
  preset: Preset,
  mode: 'clean' | 'all',
): Promise<SummaryRow[]> {
  const promotion = new FlagPromotion(files, programs, projects, preset);
  const { candidateFlags, currentConfig } = promotion;
  const errorFinder = new DraftErrorFinder(programs, currentConfig, (...args) =>
    runCompiler(files, ...args),
  );
  const search = promotion.createSearch(candidateFlags, (draft) =>
    errorFinder.findNewErrors(draft),
  );
  if (mode === 'clean') {
    await search.run();
  }
  const rows = promotion.turnOn(mode === 'all' ? candidateFlags : search.accepted, (flag, isOn) =>
    isOn ? (mode === 'all' ? 'not measured' : 'no errors') : explainLeftOff(search, flag),
  );
  const runs = `in ${formatCount(errorFinder.maxRunCount, 'compiler run')} for each tsconfig`;
  return [...rows, ...(errorFinder.maxRunCount > 0 ? [['flags', 'measured', runs] as const] : [])];
}

/** Says why a search did not accept a flag, or returns `''` if it never tried the flag. */
function explainLeftOff(search: FlagSearch, flag: Flag): string {
  const errors = search.errorsByFlag.get(flag);
  const missing = search.listMissingPrerequisites(flag);
  return [
    ...(errors ? [formatErrorCount(errors)] : []),
    ...(missing.length > 0 ? [`needs ${missing.join(' and ')}`] : []),
  ].join('; ');
}
