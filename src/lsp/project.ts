import { Gate } from '../gate/gate';
import type { GateOptions } from '../gate/options';
import { isCompilerCode } from '../model/code-families';
import type { Finding } from '../model/finding';
import type { Overlay } from '../model/request';
import type { JudgedFinding, Verdict } from '../model/verdict';
import type { Logger } from '../reporters/terminal';
import { groupBy } from '../util/collections';
import { relativePath } from '../util/files/paths';
import { UserError } from '../util/user-error';
import { editorTsConfigOf, lacksFlagsFor } from './editor-config';

const SPEC = /\.(spec|test|worker)\.[cm]?ts$/;

/** Keeps the findings of one check target up to date with the text in the editor. */
export class Project {
  /** The verdict of the last complete check, and the unsaved texts that it used. */
  checked: { readonly verdict: Verdict; readonly overlay: Overlay } | undefined;
  /**
   * Why `lastCheck` is out of date. `isShownAsError` is set for bad configuration or a crash, but
   * not for code that does not compile yet.
   */
  obstacle: { readonly message: string; readonly isFault: boolean } | undefined;
  private gate: Gate;
  /** For each file and finding key, whether the editor's own tsconfig also reports the finding. */
  private readonly shared = new Map<string, Map<string, boolean>>();
  /** For each file, the findings with their slow fixes. Kept until the next complete check. */
  private readonly proposals = new Map<string, readonly Finding[]>();

  constructor(
    readonly options: GateOptions,
    private readonly logger: Logger,
    private readonly onTouched: () => void,
  ) {
    this.gate = this.open();
  }

  async check(overlay: Overlay, files: readonly string[]): Promise<void> {
    const outcome = await this.gate.check({
      overlay,
      skipsSpecs: !files.some((file) => SPEC.test(file)),
    });
    if (outcome instanceof UserError) {
      this.obstacle = { message: outcome.message, isFault: true };
      if (outcome.kind === 'loaded-module-changed') {
        await this.gate.close();
        [this.gate, this.obstacle] = [this.open(), undefined];
        this.onTouched();
      }
    } else if (outcome?.verdict.incomplete.length) {
      const message = outcome.verdict.incomplete.join(' ');
      const fault = outcome.verdict.findings.find(
        ({ file, severity }) => file.endsWith('.json') && severity === 'error',
      );
      this.obstacle = fault
        ? { message: `${fault.file}:${fault.line}: ${fault.message}`, isFault: true }
        : { message, isFault: outcome.verdict.hasCrashed === true };
    } else if (outcome) {
      // Keep the comparison with the editor's tsconfig only while there are unsaved changes.
      if (Object.keys(overlay).length === 0) {
        this.shared.clear();
      }
      [this.checked, this.obstacle] = [{ verdict: outcome.verdict, overlay }, undefined];
      this.proposals.clear();
    }
    if (!this.obstacle) {
      await this.compareWithEditor(files);
    }
  }

  /** Returns the findings of a file, except the findings that the editor already shows itself. */
  findingsIn(file: string): JudgedFinding[] {
    return this.allIn(file).filter((finding) => !this.shared.get(file)?.get(keyOf(finding)));
  }

  /**
   * Returns what `getFindings` does, with the fixes that are slow to compute. Those fixes take only
   * this file and its template into account.
   */
  async withFixes(file: string): Promise<JudgedFinding[]> {
    const known = this.proposals.get(file) ?? (await this.gate.inspect({ files: [file] }));
    this.proposals.set(file, known);
    const proposed = new Map(known.map((finding) => [placeOf(finding), finding]));
    return this.findingsIn(file).map((finding) => ({
      ...finding,
      fix: (proposed.get(placeOf(finding)) ?? finding).fix,
    }));
  }

  close(): Promise<void> {
    return this.gate.close();
  }

  private open(): Gate {
    const gate = new Gate(this.options, this.logger);
    const listen = async (): Promise<void> => {
      while (!gate.isClosed()) {
        await gate.wakeup.wait();
        if (!gate.isClosed()) {
          this.onTouched();
        }
      }
    };
    void listen();
    return gate;
  }

  private allIn(file: string): JudgedFinding[] {
    const name = relativePath(this.options.workspaceRoot, file);
    return this.checked?.verdict.findings.filter((finding) => finding.file === name) ?? [];
  }

  /**
   * Records which findings the editor also reports, by compiling files under the editor's tsconfig.
   * Only files with a finding that has not been compared yet are compiled.
   */
  private async compareWithEditor(files: readonly string[]): Promise<void> {
    [...this.shared.keys()].forEach((file) => files.includes(file) || this.shared.delete(file));
    const unknown = files.filter((file) => this.unknownIn(file).length > 0);
    for (const [tsConfig, some] of groupBy(unknown, (file) =>
      editorTsConfigOf(file, this.options),
    )) {
      const theirs =
        tsConfig === undefined ? [] : await this.reportedUnder(tsConfig, some).catch(ignoreFault);
      const places = new Set(theirs?.map(placeOf));
      for (const file of some) {
        const known = this.shared.get(file);
        const isShared = (finding: Finding): boolean =>
          theirs ? places.has(placeOf(finding)) : known?.get(keyOf(finding)) === true;
        this.shared.set(
          file,
          new Map(this.allIn(file).map((finding) => [keyOf(finding), isShared(finding)])),
        );
      }
    }
  }

  /** Returns the compiler findings of a file that `compareWithEditor` has not seen yet. */
  private unknownIn(file: string): Finding[] {
    return this.allIn(file).filter(
      (finding) => isCompilerCode(finding.code) && !this.shared.get(file)?.has(keyOf(finding)),
    );
  }

  /**
   * Returns the findings of some files under another tsconfig. Returns `undefined` without
   * compiling if that tsconfig lacks the flags to report any of the uncompared findings.
   */
  private async reportedUnder(
    tsConfig: string,
    files: readonly string[],
  ): Promise<Finding[] | undefined> {
    const unknown = files.flatMap((file) => this.unknownIn(file));
    return lacksFlagsFor(this.options.workspaceRoot, tsConfig, unknown)
      ? undefined
      : this.gate.inspect({ files, tsConfig });
  }
}

/** Returns a key for a finding that does not change when the code around it is edited. */
function keyOf({ code, message, identity }: Finding): string {
  return JSON.stringify([code, message, identity?.scope, identity?.text]);
}

function placeOf({ file, line, column, code }: Finding): string {
  return `${file}:${line}:${column} ${code}`;
}

/** Turns a `UserError` into no findings: an editor whose tsconfig is broken reports nothing. */
function ignoreFault(error: unknown): Finding[] {
  if (error instanceof UserError) {
    return [];
  }
  throw error;
}
