import { FLAGS } from '../../../src/config/catalogue';
import type { Flag, Preset } from '../../../src/config/flag';
import { getDiagnosticCategory, listPresetFlags } from '../../../src/config/presets';
import { readInstalledVersions } from '../../../src/config/versions';
import type { Finding } from '../../../src/model/finding';
import { createSourceLineReader } from '../../../src/reporters/code-frame';
import { formatCount } from '../../../src/util/words';
import type { ProjectProgram } from '../../../src/workspace/programs';
import type { ProjectFiles } from '../../../src/workspace/project-files';
import type { SummaryRow } from '../options';
import { TsConfigDraft } from './draft';
import { DraftErrorFinder } from './draft-error-finder';
import { FlagSearch } from './search';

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
  const versions = readInstalledVersions(files.root);
  const projectPrograms = programs.filter(
    ({ project }) => project !== undefined && projects.includes(project),
  );
  const selectedPrograms = projectPrograms.filter(({ role }) => role !== 'gate');
  const currentConfig = new TsConfigDraft(files, programs, versions);
  const isSuppressed = ({ section, name }: Flag): boolean =>
    section === 'extendedDiagnostics' &&
    selectedPrograms.some(
      (program) => getDiagnosticCategory(currentConfig.getChain(program), name) === 'suppress',
    );
  const presetFlags = listPresetFlags(preset, versions);
  const disabledFlags = presetFlags.filter((flag) =>
    selectedPrograms.some((program) => !currentConfig.isOn(flag, program)),
  );
  const candidateFlags = disabledFlags.filter(
    (flag) => flag.name !== 'strict' && !isSuppressed(flag),
  );

  /** Adds `strict` to the flags if they include all of its members that are still off. */
  const addStrictIfComplete = (flags: readonly Flag[]): Flag[] => {
    const hasAllStrictMembers = candidateFlags.every(
      (flag) => flag.memberOf !== 'strict' || flags.includes(flag),
    );
    return disabledFlags.filter(
      (flag) => flags.includes(flag) || (hasAllStrictMembers && flag.name === 'strict'),
    );
  };
  const createDraft = (flags: readonly Flag[]): TsConfigDraft => {
    const draft = new TsConfigDraft(files, programs, versions);
    draft.turnOn(addStrictIfComplete(flags), presetFlags, selectedPrograms);
    return draft;
  };
  const errorFinder = new DraftErrorFinder(files, programs, FLAGS, currentConfig);
  const readLine = createSourceLineReader(files.root);
  const search = new FlagSearch(
    candidateFlags,
    (flags) => errorFinder.findNewErrors(createDraft(flags)),
    ({ file, line, column }) => {
      const text = readLine(file, line) ?? '';
      return [text.slice(0, column - 1), text.slice(column - 1)];
    },
  );
  if (mode === 'clean') {
    await search.run();
  }
  const promoted = addStrictIfComplete(mode === 'all' ? candidateFlags : search.accepted);
  const draft = createDraft(promoted);
  draft.edited.forEach((json, file) => files.writeJson(file, json));

  const gates = projectPrograms.filter(({ role }) => role === 'gate');
  const createRow = (flag: Flag): SummaryRow => {
    const errors = search.errorsByFlag.get(flag);
    const missingPrerequisites = search.listMissingPrerequisites(flag);
    const state = gates.some((gate) => draft.isOn(flag, gate)) ? 'CI only' : 'left off';
    if (promoted.includes(flag)) {
      return [flag.name, 'turned on', mode === 'all' ? 'not measured' : 'no errors'];
    }
    if (isSuppressed(flag)) {
      return [flag.name, state, 'you suppressed it'];
    }
    const why = [
      ...(errors ? [formatErrorCount(errors)] : []),
      ...(missingPrerequisites.length > 0 ? [`needs ${missingPrerequisites.join(' and ')}`] : []),
    ];
    return [flag.name, state, why.join('; ') || 'waits for its members'];
  };
  const runs = `in ${formatCount(errorFinder.maxRunCount, 'compiler run')} for each tsconfig`;
  const unchanged = presetFlags.length - disabledFlags.length;
  return [
    ...disabledFlags.map(createRow),
    ...(unchanged > 0
      ? [
          [
            formatCount(unchanged, disabledFlags.length > 0 ? 'other flag' : 'flag'),
            'on already',
            '',
          ] as const,
        ]
      : []),
    ...(errorFinder.maxRunCount > 0 ? [['flags', 'measured', runs] as const] : []),
  ];
}

function formatErrorCount(errors: readonly Finding[]): string {
  return `${formatCount(errors.length, 'error')} in ${formatCount(new Set(errors.map(({ file }) => file)).size, 'file')}`;
}
