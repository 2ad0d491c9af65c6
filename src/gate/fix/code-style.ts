import type { CandidateFix, GetFileText } from '../../fixes/verify/edit-set';
import type { FormatFile } from '../../fixes/verify/trial';
import { memoize } from '../../util/collections';
import { resolvePath } from '../../util/files/paths';
import { getErrorMessage } from '../../util/user-error';
import { WorkspaceEslint } from '../../workspace/eslint';
import { loadPrettier, type RunPrettier } from '../../workspace/prettier';

/** Keeps fixes to the style that the workspace's own ESLint and Prettier ask for. */
export class CodeStyle {
  /** Messages for the user, by the tool or the rule that they are about. */
  readonly notes = new Map<string, string>();
  /** Formats an edited file, with each tool that it passed before, so the diff shows only fixes. */
  readonly format: FormatFile;
  private readonly eslint: WorkspaceEslint;

  constructor(
    private readonly workspaceRoot: string,
    private readonly getOriginalText: GetFileText,
  ) {
    this.eslint = new WorkspaceEslint(workspaceRoot);
    const lint = this.createFormatter('ESLint', this.eslint.format);
    const prettify = this.createFormatter('Prettier', loadPrettier(workspaceRoot));
    this.format = async (file, text) => prettify(file, await lint(file, text));
  }

  /** Leaves out the fixes that write `a['b']` in a file where ESLint forbids that. */
  async keepAllowedFixes<T extends CandidateFix>(candidates: readonly T[]): Promise<T[]> {
    const allowed: T[] = [];
    for (const candidate of candidates) {
      const { code, file } = candidate.finding;
      const rule =
        code === 'TS4111' &&
        !file.endsWith('.html') &&
        (await this.eslint
          .findRuleAgainstBrackets(resolvePath(this.workspaceRoot, file))
          .catch(this.noteFailure('ESLint')));
      if (rule) {
        this.notes.set(
          rule,
          `Left out the fixes for TS4111, because ESLint's ${rule} forbids a['b']. To get them, use @typescript-eslint/dot-notation with "allowIndexSignaturePropertyAccess": true.`,
        );
      } else {
        allowed.push(candidate);
      }
    }
    return allowed;
  }

  /** Warns of the ESLint rules that fail on assertions in some files. */
  async describeLintedAssertions(files: readonly string[]): Promise<string[]> {
    const rules = new Set<string>();
    for (const file of files) {
      const found = await this.eslint
        .listRulesAgainstAssertions(resolvePath(this.workspaceRoot, file))
        .catch(this.noteFailure('ESLint'));
      found?.forEach((rule) => rules.add(rule));
    }
    return rules.size > 0
      ? [
          `If ESLint fails on the assertions, turn these rules off, which the strict check now replaces: ${[...rules].join(', ')}.`,
        ]
      : [];
  }

  private createFormatter(tool: string, run: RunPrettier | undefined): FormatFile {
    const getFormatter = memoize((file: string) =>
      memoize((text: string) =>
        run?.(resolvePath(this.workspaceRoot, file), text).catch(this.noteFailure(tool)),
      ),
    );
    return async (file, text) => {
      const [format, original] = [getFormatter(file), this.getOriginalText(file)];
      const formatted = (await format(text)) ?? text;
      return formatted === text || (await format(original)) === original ? formatted : text;
    };
  }

  private noteFailure(tool: string): (error: unknown) => undefined {
    return (error) => {
      const [reason = ''] = getErrorMessage(error).trim().split('\n');
      this.notes.set(tool, `${tool} failed, so some edits may not follow its rules: ${reason}`);
      return undefined;
    };
  }
}
