import { FLAGS } from '../../../src/config/catalogue';
import type { Flag, Preset } from '../../../src/config/flag';
import { categoryOf, flagsOf } from '../../../src/config/presets';
import { installedVersions } from '../../../src/config/versions';
import type { Finding } from '../../../src/model/finding';
import { sourceLinesIn } from '../../../src/reporters/code-frame';
import { count } from '../../../src/util/words';
import type { Program } from '../../../src/workspace/programs';
import type { ProjectFiles } from '../../../src/workspace/project-files';
import type { Row } from '../options';
import { Draft } from './draft';
import { Meter } from './meter';
import { FlagSearch } from './search';

/**
 * Turns on a preset's flags for some projects. Mode `all` turns on every flag. Mode `clean` turns
 * on only the flags that add no error to any program that inherits the edit.
 */
export async function promoteFlags(
  files: ProjectFiles,
  programs: readonly Program[],
  projects: readonly string[],
  preset: Preset,
  mode: 'clean' | 'all',
): Promise<Row[]> {
  const versions = installedVersions(files.root);
  const own = programs.filter(({ project }) => project !== undefined && projects.includes(project));
  const subjects = own.filter(({ role }) => role !== 'gate');
  const today = new Draft(files, programs, versions);
  const isSuppressed = ({ section, name }: Flag): boolean =>
    section === 'extendedDiagnostics' &&
    subjects.some((program) => categoryOf(today.chainOf(program), name) === 'suppress');
  const all = flagsOf(preset, versions);
  const off = all.filter((flag) => subjects.some((program) => !today.isOn(flag, program)));
  const open = off.filter((flag) => flag.name !== 'strict' && !isSuppressed(flag));

  /** Adds `strict` to the flags if they include all of its members that are still off. */
  const withUmbrella = (flags: readonly Flag[]): Flag[] => {
    const isWhole = open.every((flag) => flag.memberOf !== 'strict' || flags.includes(flag));
    return off.filter((flag) => flags.includes(flag) || (isWhole && flag.name === 'strict'));
  };
  const draftOf = (flags: readonly Flag[]): Draft => {
    const draft = new Draft(files, programs, versions);
    draft.turnOn(withUmbrella(flags), all, subjects);
    return draft;
  };
  const meter = new Meter(files, programs, FLAGS, today);
  const lines = sourceLinesIn(files.root);
  const search = new FlagSearch(
    open,
    (flags) => meter.newErrors(draftOf(flags)),
    ({ file, line, column }) => {
      const text = lines(file, line) ?? '';
      return [text.slice(0, column - 1), text.slice(column - 1)];
    },
  );
  if (mode === 'clean') {
    await search.run();
  }
  const promoted = withUmbrella(mode === 'all' ? open : search.accepted);
  const draft = draftOf(promoted);
  draft.edited.forEach((json, file) => files.writeJson(file, json));

  const gates = own.filter(({ role }) => role === 'gate');
  const rowOf = (flag: Flag): Row => {
    const errors = search.costs.get(flag);
    const needs = search.needs(flag);
    const state = gates.some((gate) => draft.isOn(flag, gate)) ? 'CI only' : 'left off';
    if (promoted.includes(flag)) {
      return [flag.name, 'turned on', mode === 'all' ? 'not measured' : 'no errors'];
    }
    if (isSuppressed(flag)) {
      return [flag.name, state, 'you suppressed it'];
    }
    const why = [
      ...(errors ? [costOf(errors)] : []),
      ...(needs.length > 0 ? [`needs ${needs.join(' and ')}`] : []),
    ];
    return [flag.name, state, why.join('; ') || 'waits for its members'];
  };
  const runs = `in ${count(meter.runs, 'compiler run')} for each tsconfig`;
  const unchanged = all.length - off.length;
  return [
    ...off.map(rowOf),
    ...(unchanged > 0
      ? [[count(unchanged, off.length > 0 ? 'other flag' : 'flag'), 'on already', ''] as const]
      : []),
    ...(meter.runs > 0 ? [['flags', 'measured', runs] as const] : []),
  ];
}

function costOf(errors: readonly Finding[]): string {
  return `${count(errors.length, 'error')} in ${count(new Set(errors.map(({ file }) => file)).size, 'file')}`;
}
