import { dirname } from 'node:path';
import { type CodeAction, CodeActionKind, type WorkspaceEdit } from 'vscode-languageserver';
import { createIgnoreEdit } from '../checks/ignore-edit';
import { isIgnorable } from '../checks/suppressions';
import { selectCandidateFixes } from '../fixes/options';
import { EditSet } from '../fixes/verify/edit-set';
import type { FileEdit } from '../model/finding';
import type { JudgedFinding } from '../model/verdict';
import { loadParsers, preloadParsers } from '../ngtsc/toolchain';
import { isInNodeModules } from '../util/files/paths';
import { formatCount } from '../util/words';
import { type BaselinedDisplay, type PositionMapperLookup, toDiagnostic } from './diagnostics';

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.ng-strict`;

/** Creates the code actions for the findings of one file. */
export class CodeActionFactory {
  constructor(
    private readonly getMapper: PositionMapperLookup,
    /** Whether a file is not generated, and unchanged since the check, so that offsets still apply. */
    private readonly mayEdit: (file: string) => boolean,
    private readonly baselined: BaselinedDisplay,
  ) {}

  createFixActions(finding: JudgedFinding): CodeAction[] {
    const { fix, code } = finding;
    const variants = [
      { edits: fix?.edits, isSafe: fix?.isSafe === true },
      { edits: fix?.bolder, isSafe: false },
    ];
    return variants.flatMap(({ edits, isSafe }) =>
      edits?.every(({ file }) => this.isEditable(file))
        ? {
            ...this.createQuickFix(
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
  async createIgnoreActions(finding: JudgedFinding, tsConfig: string): Promise<CodeAction[]> {
    const { file, code } = finding;
    const mapper = this.getMapper(file);
    await preloadParsers(dirname(tsConfig));
    const edit =
      isIgnorable(code) && this.isEditable(file)
        ? createIgnoreEdit(
            loadParsers(dirname(tsConfig)),
            { name: file, text: mapper.text },
            mapper.getStartOffset(finding),
            code,
          )
        : undefined;
    return edit
      ? [this.createQuickFix(finding, `Ignore ${code} on this line`, [{ file, ...edit }])]
      : [];
  }

  /** Creates one action that applies all the safe fixes, which change only types. */
  createFixAllActions(findings: readonly JudgedFinding[], kind: string): CodeAction[] {
    const options = { isUnsafe: false, codes: [], globs: [] };
    const editSet = new EditSet(
      selectCandidateFixes(findings, options, (file) => this.isEditable(file)),
    );
    const title = `Fix all in this file (${formatCount(editSet.candidates.length, 'finding')})`;
    return editSet.candidates.length > 0
      ? [{ title, kind, edit: this.createWorkspaceEdit(editSet) }]
      : [];
  }

  private isEditable(file: string): boolean {
    return !file.startsWith('../') && !isInNodeModules(file) && this.mayEdit(file);
  }

  private createQuickFix(
    finding: JudgedFinding,
    title: string,
    edits: readonly FileEdit[],
  ): CodeAction {
    return {
      title,
      kind: CodeActionKind.QuickFix,
      diagnostics: [toDiagnostic(finding, this.getMapper, this.baselined)],
      edit: this.createWorkspaceEdit(new EditSet([{ finding, edits, isSafe: false }])),
    };
  }

  private createWorkspaceEdit({ byFile }: EditSet): WorkspaceEdit {
    const changes = [...byFile].map(([file, edits]) => {
      const mapper = this.getMapper(file);
      return [
        mapper.uri,
        edits.map((edit) => ({ range: mapper.getRangeFromOffsets(edit), newText: edit.text })),
      ] as const;
    });
    return { changes: Object.fromEntries(changes) };
  }
}
