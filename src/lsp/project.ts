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

/** One check target, kept up to date with what the editor has open. */
export class Project {
  /** The last verdict that saw everything, and the unsaved texts that it saw. */
  checked: { readonly verdict: Verdict; readonly overlay: Overlay } | undefined;
  /** Why there is no newer one. */
  obstacle: { readonly message: string; readonly isFault: boolean } | undefined;
  private gate: Gate;
  /** For each file, which of its findings the editor's own tsconfig gives too. */
  private readonly shared = new Map<string, Map<string, boolean>>();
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
      // What is known of the editor's tsconfig holds while the user types, and no longer.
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

  /** Without those that the editor shows by itself. */
  findingsIn(file: string): JudgedFinding[] {
    return this.allIn(file).filter((finding) => !this.shared.get(file)?.get(keyOf(finding)));
  }

  /** The same, with the fixes that take long to find. They see this file and its template only. */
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

  /** Compiles a file under the editor's tsconfig, if it has a finding that is new to us. */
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

  private unknownIn(file: string): Finding[] {
    return this.allIn(file).filter(
      (finding) => isCompilerCode(finding.code) && !this.shared.get(file)?.has(keyOf(finding)),
    );
  }

  /** Gives `undefined` where it cannot report any of the findings that are new to us. */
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

/** The same while the code around a finding is edited. */
function keyOf({ code, message, identity }: Finding): string {
  return JSON.stringify([code, message, identity?.scope, identity?.text]);
}

function placeOf({ file, line, column, code }: Finding): string {
  return `${file}:${line}:${column} ${code}`;
}

/** An editor whose tsconfig is broken reports nothing. */
function ignoreFault(error: unknown): Finding[] {
  if (error instanceof UserError) {
    return [];
  }
  throw error;
}
