import { GeneratedFiles } from '../config/generated-files';
import { readTsConfigChain } from '../config/tsconfig-chain';
import { Gate } from '../gate/gate';
import type { GateOptions } from '../gate/options';
import { filterPossibleFindings } from '../gate/ordinary-build';
import { isCompilerCode } from '../model/code-families';
import type { Finding } from '../model/finding';
import type { Overlay } from '../model/request';
import type { JudgedFinding, Verdict } from '../model/verdict';
import type { Logger } from '../reporters/terminal';
import { groupBy } from '../util/collections';
import { getRelativePath, resolvePath } from '../util/files/paths';
import { UserError } from '../util/user-error';
import { findEditorTsConfig } from './editor-config';
import { findProvenFixes } from './proven-fixes';

const SPEC_OR_WORKER_FILE = /\.(spec|test|worker)\.[cm]?ts$/;

/** Keeps the findings of one check target up to date with the text in the editor. */
export class Project {
  /** The verdict of the last complete check, and the unsaved texts that it used. */
  lastCheck: { readonly verdict: Verdict; readonly overlay: Overlay } | undefined;
  /**
   * Why `lastCheck` is out of date. `isShownAsError` is set for bad configuration or a crash, but
   * not for code that does not compile yet.
   */
  staleReason: { readonly message: string; readonly isShownAsError: boolean } | undefined;
  private gate: Gate;
  /** For each file and finding key, whether the editor's own tsconfig also reports the finding. */
  private readonly reportedByEditor = new Map<string, Map<string, boolean>>();
  /** For each file, the findings with their slow fixes. Kept until the next complete check. */
  private readonly findingsWithFixes = new Map<string, readonly Finding[]>();

  constructor(
    readonly options: GateOptions,
    private readonly logger: Logger,
    private readonly onTouched: () => void,
  ) {
    this.gate = this.createGate();
  }

  async check(overlay: Overlay, files: readonly string[]): Promise<void> {
    const outcome = await this.gate.check({
      overlay,
      skipsSpecs: !files.some((file) => SPEC_OR_WORKER_FILE.test(file)),
    });
    if (outcome instanceof UserError) {
      this.staleReason = { message: outcome.message, isShownAsError: true };
      if (outcome.kind === 'loaded-module-changed') {
        await this.gate.close();
        [this.gate, this.staleReason] = [this.createGate(), undefined];
        this.onTouched();
      }
    } else if (outcome?.verdict.incomplete.length) {
      const message = outcome.verdict.incomplete.join(' ');
      const configError = outcome.verdict.findings.find(
        ({ file, severity }) => file.endsWith('.json') && severity === 'error',
      );
      this.staleReason = configError
        ? {
            message: `${configError.file}:${configError.line}: ${configError.message}`,
            isShownAsError: true,
          }
        : { message, isShownAsError: outcome.verdict.hasCrashed === true };
    } else if (outcome) {
      // Keep the comparison with the editor's tsconfig only while there are unsaved changes.
      if (Object.keys(overlay).length === 0) {
        this.reportedByEditor.clear();
      }
      [this.lastCheck, this.staleReason] = [{ verdict: outcome.verdict, overlay }, undefined];
      this.findingsWithFixes.clear();
    }
    if (!this.staleReason) {
      await this.compareWithEditor(files);
    }
  }

  /** Returns the findings of a file, except the findings that the editor already shows itself. */
  getFindings(file: string): JudgedFinding[] {
    return this.getAllFindings(file).filter(
      (finding) => !this.reportedByEditor.get(file)?.get(getStableKey(finding)),
    );
  }

  /**
   * Returns what `getFindings` does, with the fixes that are slow to compute, and without those that
   * change the emitted code. The fixes take only this file and its template into account.
   */
  async getFindingsWithFixes(file: string): Promise<JudgedFinding[]> {
    const withFixes = this.findingsWithFixes.get(file) ?? (await this.findProvenFixes(file));
    this.findingsWithFixes.set(file, withFixes);
    const fixes = new Map(withFixes.map((finding) => [getLocationKey(finding), finding.fix]));
    return this.getFindings(file).map((finding) => ({
      ...finding,
      fix: fixes.get(getLocationKey(finding)),
    }));
  }

  /** Returns a test for whether a tool has generated a file, given its path and its text. */
  createGeneratedFileTest(): (file: string, text: string) => boolean {
    const { workspaceRoot, request } = this.options;
    const generated = new GeneratedFiles(
      workspaceRoot,
      readTsConfigChain(workspaceRoot, request.tsConfig),
    );
    return (file, text) =>
      generated.findReason(resolvePath(workspaceRoot, file), text) !== undefined;
  }

  close(): Promise<void> {
    return this.gate.close();
  }

  private async findProvenFixes(file: string): Promise<Finding[]> {
    const inspected = await this.gate.inspect({ files: [file] });
    const proposed = new Map(inspected.map((finding) => [getLocationKey(finding), finding]));
    const findings = this.getAllFindings(file).map(
      (finding) => proposed.get(getLocationKey(finding)) ?? finding,
    );
    return [...(await findProvenFixes(findings, this.gate, this.lastCheck?.overlay ?? {}))];
  }

  private createGate(): Gate {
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

  private getAllFindings(file: string): JudgedFinding[] {
    const name = getRelativePath(this.options.workspaceRoot, file);
    return this.lastCheck?.verdict.findings.filter((finding) => finding.file === name) ?? [];
  }

  /**
   * Records which findings the editor also reports, by compiling files under the editor's tsconfig.
   * Only files with a finding that has not been compared yet are compiled.
   */
  private async compareWithEditor(files: readonly string[]): Promise<void> {
    [...this.reportedByEditor.keys()].forEach(
      (file) => files.includes(file) || this.reportedByEditor.delete(file),
    );
    const filesToCompare = files.filter((file) => this.getUncomparedFindings(file).length > 0);
    for (const [tsConfig, groupFiles] of groupBy(filesToCompare, (file) =>
      findEditorTsConfig(file, this.options),
    )) {
      const editorFindings =
        tsConfig === undefined
          ? []
          : await this.checkUnderTsConfig(tsConfig, groupFiles).catch(ignoreUserError);
      const editorLocationKeys = new Set(editorFindings?.map(getLocationKey));
      for (const file of groupFiles) {
        const previousComparison = this.reportedByEditor.get(file);
        const isReportedByEditor = (finding: Finding): boolean =>
          editorFindings
            ? editorLocationKeys.has(getLocationKey(finding))
            : previousComparison?.get(getStableKey(finding)) === true;
        this.reportedByEditor.set(
          file,
          new Map(
            this.getAllFindings(file).map((finding) => [
              getStableKey(finding),
              isReportedByEditor(finding),
            ]),
          ),
        );
      }
    }
  }

  /** Returns the compiler findings of a file that `compareWithEditor` has not seen yet. */
  private getUncomparedFindings(file: string): Finding[] {
    return this.getAllFindings(file).filter(
      (finding) =>
        isCompilerCode(finding.code) &&
        !this.reportedByEditor.get(file)?.has(getStableKey(finding)),
    );
  }

  /**
   * Returns the findings of some files under another tsconfig. Returns `undefined` without
   * compiling if that tsconfig lacks the flags to report any of the uncompared findings.
   */
  private async checkUnderTsConfig(
    tsConfig: string,
    files: readonly string[],
  ): Promise<Finding[] | undefined> {
    const uncomparedFindings = files.flatMap((file) => this.getUncomparedFindings(file));
    return filterPossibleFindings(this.options.workspaceRoot, tsConfig, uncomparedFindings)
      .length === 0
      ? undefined
      : this.gate.inspect({ files, tsConfig });
  }
}

/** Returns a key for a finding that does not change when the code around it is edited. */
function getStableKey({ code, message, identity }: Finding): string {
  return JSON.stringify([code, message, identity?.scope, identity?.text]);
}

function getLocationKey({ file, line, column, code }: Finding): string {
  return `${file}:${line}:${column} ${code}`;
}

/** Turns a `UserError` into no findings: an editor whose tsconfig is broken reports nothing. */
function ignoreUserError(error: unknown): Finding[] {
  if (error instanceof UserError) {
    return [];
  }
  throw error;
}
