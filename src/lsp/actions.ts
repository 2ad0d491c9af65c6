import { dirname } from 'node:path';
import { type CodeAction, CodeActionKind, type WorkspaceEdit } from 'vscode-languageserver';
import { ignoreEdit } from '../checks/ignore-edit';
import { isIgnorable } from '../checks/suppressions';
import { candidatesOf } from '../fixes/options';
import { EditSet } from '../fixes/verify/edit-set';
import type { FileEdit } from '../model/finding';
import type { JudgedFinding } from '../model/verdict';
import { loadParsers, preloadParsers } from '../ngtsc/toolchain';
import { isInNodeModules } from '../util/files/paths';
import { count } from '../util/words';
import { type Baselined, type SheetOf, toDiagnostic } from './diagnostics';

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.ng-strict`;

/** Creates the code actions for the findings of one file. */
export class Actions {
  constructor(
    private readonly sheetOf: SheetOf,
    /** Whether a file is unchanged since the check, so that the offsets of edits still apply. */
    private readonly isCurrent: (file: string) => boolean,
    private readonly baselined: Baselined,
  ) {}

  fixesOf(finding: JudgedFinding): CodeAction[] {
    const { fix, code } = finding;
    const all = [
      { edits: fix?.edits, isSafe: fix?.isSafe === true },
      { edits: fix?.bolder, isSafe: false },
    ];
    return all.flatMap(({ edits, isSafe }) =>
      edits?.every(({ file }) => this.isEditable(file))
        ? {
            ...this.quickFix(
              finding,
              `Fix ${code}${isSafe ? '' : ' (unsafe: it can change what the app does)'}`,
              edits,
            ),
            isPreferred: isSafe,
          }
        : [],
    );
  }

  /** Creates the action that suppresses a finding with a comment, if its code can be ignored. */
  async ignoreOf(finding: JudgedFinding, tsConfig: string): Promise<CodeAction[]> {
    const { file, code } = finding;
    const sheet = this.sheetOf(file);
    await preloadParsers(dirname(tsConfig));
    const edit = isIgnorable(code)
      ? ignoreEdit(
          loadParsers(dirname(tsConfig)),
          { name: file, text: sheet.text },
          sheet.startOf(finding),
          code,
        )
      : undefined;
    return edit ? [this.quickFix(finding, `Ignore ${code} on this line`, [{ file, ...edit }])] : [];
  }

  /** Creates one action that applies all the safe fixes, which change only types. */
  fixAll(findings: readonly JudgedFinding[], kind: string): CodeAction[] {
    const options = { isUnsafe: false, isDryRun: false, codes: [], globs: [] };
    const set = new EditSet(candidatesOf(findings, options, (file) => this.isEditable(file)));
    const title = `Fix all in this file (${count(set.candidates.length, 'finding')})`;
    return set.candidates.length > 0 ? [{ title, kind, edit: this.editOf(set) }] : [];
  }

  private isEditable(file: string): boolean {
    return !file.startsWith('../') && !isInNodeModules(file) && this.isCurrent(file);
  }

  private quickFix(finding: JudgedFinding, title: string, edits: readonly FileEdit[]): CodeAction {
    return {
      title,
      kind: CodeActionKind.QuickFix,
      diagnostics: [toDiagnostic(finding, this.sheetOf, this.baselined)],
      edit: this.editOf(new EditSet([{ finding, edits, isSafe: false }])),
    };
  }

  private editOf({ byFile }: EditSet): WorkspaceEdit {
    const changes = [...byFile].map(([file, edits]) => {
      const sheet = this.sheetOf(file);
      return [
        sheet.uri,
        edits.map((edit) => ({ range: sheet.rangeAt(edit), newText: edit.text })),
      ] as const;
    });
    return { changes: Object.fromEntries(changes) };
  }
}
