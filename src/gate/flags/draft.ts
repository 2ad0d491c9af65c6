import type { Flag } from '../../config/flag';
import { isFlagOnByName, isFlagOn, getSectionPath } from '../../config/presets';
import {
  readTsConfigChain,
  findEffectiveSetting,
  type TsConfigChain,
  type TsConfigFile,
} from '../../config/tsconfig-chain';
import { isAtLeast, type Versions } from '../../config/versions';
import { ensureObject, getValueAt, type JsonObject, type JsonValue } from '../../util/json/value';
import type { ProjectProgram } from '../../workspace/programs';
import type { ProjectFiles } from '../../workspace/project-files';

/** The workspace's tsconfigs with trial edits. The edits stay in memory until they are saved. */
export class TsConfigDraft {
  readonly edited = new Map<string, JsonObject>();
  addsSkipLibCheck = false;
  private readonly chains = new Map<string, TsConfigChain>();

  /** @param programs Every program that could inherit an edit. */
  constructor(
    private readonly files: ProjectFiles,
    private readonly programs: readonly ProjectProgram[],
    private readonly versions: Versions,
  ) {
    const shared = new Map<string, TsConfigFile>();
    for (const { tsConfig } of programs) {
      const chain = readTsConfigChain(files.root, tsConfig, files.read).map(
        (file) => shared.get(file.path) ?? file,
      );
      chain.forEach((file) => shared.set(file.path, file));
      this.chains.set(tsConfig, chain);
    }
  }

  getChain({ tsConfig }: ProjectProgram): TsConfigChain {
    return this.chains.get(tsConfig) ?? [];
  }

  isOn(flag: Flag, program: ProjectProgram): boolean {
    return isFlagOn(flag, this.getChain(program), this.versions);
  }

  /**
   * Turns `flags` on for `selectedPrograms`. If that includes an umbrella flag such as `strict`,
   * its members that were off and are not in `flags` are set to `false`, so that they stay off.
   */
  turnOn(
    flags: readonly Flag[],
    presetFlags: readonly Flag[],
    selectedPrograms: readonly ProjectProgram[],
  ): void {
    for (const flag of presetFlags.filter((item) => flags.includes(item))) {
      for (const program of selectedPrograms.filter((item) => !this.isOn(flag, item))) {
        const membersToKeepOff = presetFlags.filter(
          (member) =>
            member.memberOf === flag.name && !flags.includes(member) && !this.isOn(member, program),
        );
        const file = this.chooseFileForFlag(flag, program);
        this.set(file, [...getSectionPath(flag), flag.name], flag.strictValue);
        membersToKeepOff
          .filter((member) => this.isOn(member, program))
          .forEach((member) => this.set(file, [member.section, member.name], false));
        if (flag.name === 'strictTemplates') {
          this.allowStrictTemplates(program);
        }
      }
    }
  }

  /** Sets `skipLibCheck` in the shared base of each program whose tsconfigs do not mention it. */
  skipLibCheck(selectedPrograms: readonly ProjectProgram[]): void {
    const keys = ['compilerOptions', 'skipLibCheck'];
    for (const chain of selectedPrograms.map((program) => this.getChain(program))) {
      const base = chain.find(({ path }) => this.files.isInWorkspace(path));
      if (base && !findEffectiveSetting(chain, ...keys)) {
        this.set(base, keys, true);
        this.addsSkipLibCheck = true;
      }
    }
  }

  /**
   * Chooses the tsconfig to set a flag in: the file that its current value comes from or, if it is
   * unset, the shared base. If that file is unsafe to edit, it chooses a file that extends it.
   */
  private chooseFileForFlag(flag: Flag, program: ProjectProgram): TsConfigFile {
    const chain = this.getChain(program);
    const keys =
      flag.section === 'extendedDiagnostics'
        ? getSectionPath(flag).slice(0, 2)
        : [flag.section, flag.name];
    const source =
      findEffectiveSetting(chain, ...keys) ??
      (flag.memberOf && findEffectiveSetting(chain, flag.section, flag.memberOf));
    const candidates = chain
      .slice(source ? chain.lastIndexOf(source.file) : 0)
      .filter(({ path }) => this.files.isInWorkspace(path));
    // The compiler rejects some flags without their prerequisite, in every tsconfig that inherits
    // them.
    const isSafe = (file: TsConfigFile): boolean =>
      this.programs
        .map((other) => this.getChain(other))
        .every(
          (other) =>
            !other.includes(file) ||
            (flag.requires ?? []).every((name) => isFlagOnByName(name, other, this.versions)),
        );
    const leaf = chain.at(-1) as TsConfigFile;
    const file =
      candidates.find((item) => flag.memberOf === 'strictTemplates' || isSafe(item)) ?? leaf;
    if (flag.section === 'extendedDiagnostics' && source && source.file !== file) {
      // The new `extendedDiagnostics` replaces the inherited one, so copy the user's settings.
      this.set(file, keys, structuredClone(source.value));
    }
    return file;
  }

  /**
   * Overrides `fullTemplateTypeCheck: false`, which Angular before 22 rejects together with
   * `strictTemplates`. It deletes a `true` that `strictTemplates` has made needless.
   */
  private allowStrictTemplates(program: ProjectProgram): void {
    const keys = ['angularCompilerOptions', 'fullTemplateTypeCheck'];
    const chain = this.getChain(program);
    const optOut = findEffectiveSetting(chain, ...keys);
    if (optOut?.value === false && !isAtLeast(this.versions.angular, '22')) {
      this.set(
        chain
          .slice(chain.indexOf(optOut.file))
          .find(({ path }) => this.files.isInWorkspace(path)) ?? optOut.file,
        keys,
        true,
      );
    } else if (
      optOut?.value === true &&
      getValueAt(optOut.file.json, 'angularCompilerOptions', 'strictTemplates') === true &&
      chain.every(({ json }) => getValueAt(json, ...keys) !== false)
    ) {
      delete ensureObject(optOut.file.json, 'angularCompilerOptions')['fullTemplateTypeCheck'];
      this.edited.set(optOut.file.path, optOut.file.json);
    }
  }

  private set(file: TsConfigFile, keys: readonly string[], value: JsonValue): void {
    ensureObject(file.json, ...keys.slice(0, -1))[keys.at(-1) ?? ''] = value;
    this.edited.set(file.path, file.json);
  }
}
