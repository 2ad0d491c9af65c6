import type { Flag, Preset } from '../../config/flag';
import { getDiagnosticCategory, listPresetFlags } from '../../config/presets';
import { readInstalledVersions, type Versions } from '../../config/versions';
import type { Finding } from '../../model/finding';
import { createSourceLineReader } from '../../reporters/code-frame';
import { formatCount } from '../../util/words';
import type { ProjectProgram } from '../../workspace/programs';
import type { ProjectFiles } from '../../workspace/project-files';
import { TsConfigDraft } from './draft';
import { FlagSearch } from './search';

type FlagRow = readonly [flag: string, outcome: string, why: string];

/** The flags of a preset that some projects still lack, and the edits that turn them on. */
export class FlagPromotion {
  readonly currentConfig: TsConfigDraft;
  readonly presetFlags: readonly Flag[];
  readonly disabledFlags: readonly Flag[];
  /** The flags that are off and not suppressed, except `strict`, which only sets its members. */
  readonly candidateFlags: readonly Flag[];
  /** Whether the edits also set `skipLibCheck`, because a flag causes errors in a package's types. */
  skipsLibCheck = false;
  private readonly versions: Versions;
  private readonly projectPrograms: readonly ProjectProgram[];
  private readonly selectedPrograms: readonly ProjectProgram[];

  constructor(
    private readonly files: ProjectFiles,
    private readonly programs: readonly ProjectProgram[],
    projects: readonly string[],
    preset: Preset,
  ) {
    this.versions = readInstalledVersions(files.root);
    this.projectPrograms = programs.filter(
      ({ project }) => project !== undefined && projects.includes(project),
    );
    this.selectedPrograms = this.projectPrograms.filter(({ role }) => role !== 'gate');
    this.currentConfig = new TsConfigDraft(files, programs, this.versions);
    this.presetFlags = listPresetFlags(preset, this.versions);
    this.disabledFlags = this.presetFlags.filter((flag) =>
      this.selectedPrograms.some((program) => !this.currentConfig.isOn(flag, program)),
    );
    this.candidateFlags = this.disabledFlags.filter(
      (flag) => flag.name !== 'strict' && !this.isSuppressed(flag),
    );
  }

  createDraft(flags: readonly Flag[]): TsConfigDraft {
    const draft = new TsConfigDraft(this.files, this.programs, this.versions);
    draft.turnOn(this.addStrictIfComplete(flags), this.presetFlags, this.selectedPrograms);
    draft.skipLibCheck(this.skipsLibCheck ? this.selectedPrograms : []);
    return draft;
  }

  /** Creates a search for those of some flags under which `findErrors` finds none. */
  createSearch(
    flags: readonly Flag[],
    findErrors: (draft: TsConfigDraft) => Promise<readonly Finding[]>,
    readLine = createSourceLineReader(this.files.root),
  ): FlagSearch {
    return new FlagSearch(
      flags,
      (tried) => findErrors(this.createDraft(tried)),
      ({ file, line, column }) => {
        const text = readLine(file, line) ?? '';
        return [text.slice(0, column - 1), text.slice(column - 1)];
      },
    );
  }

  /**
   * Writes the tsconfigs with some flags on. Returns a row for each flag that was off.
   *
   * @param explain Says why a flag is on, or why it is not, if it knows.
   */
  turnOn(flags: readonly Flag[], explain: (flag: Flag, isOn: boolean) => string): FlagRow[] {
    const { disabledFlags, presetFlags } = this;
    const promoted = this.addStrictIfComplete(flags);
    const draft = this.createDraft(flags);
    draft.edited.forEach((json, file) => this.files.writeJson(file, json));
    const gates = this.projectPrograms.filter(({ role }) => role === 'gate');
    const createRow = (flag: Flag): FlagRow => {
      const state = gates.some((gate) => draft.isOn(flag, gate)) ? 'CI only' : 'left off';
      return promoted.includes(flag)
        ? [flag.name, 'turned on', explain(flag, true)]
        : [
            flag.name,
            state,
            this.isSuppressed(flag)
              ? 'you suppressed it'
              : explain(flag, false) || 'waits for its members',
          ];
    };
    const unchanged = presetFlags.length - disabledFlags.length;
    const others = formatCount(unchanged, disabledFlags.length > 0 ? 'other flag' : 'flag');
    return [
      ...disabledFlags.map(createRow),
      ...(draft.addsSkipLibCheck
        ? [
            [
              'skipLibCheck',
              'turned on',
              'the flags cause errors in the types of a package',
            ] as const,
          ]
        : []),
      ...(unchanged > 0 ? [[others, 'on already', ''] as const] : []),
    ];
  }

  private isSuppressed({ section, name }: Flag): boolean {
    return (
      section === 'extendedDiagnostics' &&
      this.selectedPrograms.some(
        (program) =>
          getDiagnosticCategory(this.currentConfig.getChain(program), name) === 'suppress',
      )
    );
  }

  /** Adds `strict` to the flags if they include all of its members that are still off. */
  private addStrictIfComplete(flags: readonly Flag[]): Flag[] {
    const hasAllStrictMembers = this.candidateFlags.every(
      (flag) => flag.memberOf !== 'strict' || flags.includes(flag),
    );
    return this.disabledFlags.filter(
      (flag) => flags.includes(flag) || (hasAllStrictMembers && flag.name === 'strict'),
    );
  }
}
