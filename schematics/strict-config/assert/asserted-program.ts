import { getErrorKey, listCompilerErrors, listErrorFiles } from '../../../src/fixes/assert/rounds';
import { type FixHost, FixProgram, OtherProgram } from '../../../src/gate/fix/fix-program';
import type { Finding } from '../../../src/model/finding';
import type { CheckResult } from '../../../src/model/result';
import { toPrintable } from '../../../src/reporters/terminal';
import { formatFindingLine } from '../../../src/reporters/text';
import { UserError } from '../../../src/util/user-error';
import type { WorkspaceProgram } from '../../../src/workspace/all-requests';

const MAX_ERRORS_SHOWN = 5;

/** One program that has to compile under the new flags, and what is known of its errors. */
export class AssertedProgram {
  readonly compiler: FixProgram;
  /** The last check of all its files, and the texts that it saw. */
  lastCheck:
    { readonly result: CheckResult; readonly texts: ReadonlyMap<string, string> } | undefined;
  /** The errors for which the last rounds had no assertion. */
  errorsLeft: readonly Finding[] = [];
  /** Why the program is left out, if the compiler cannot finish it even without the flags. */
  skipReason: string | undefined;
  /** For each file that has been compiled as it is on disk, the keys of its errors. */
  private readonly oldErrors = new Map<string, Set<string>>();

  /** @param isBuild Whether the program is the build of a project that has a strict check. */
  constructor(
    readonly program: WorkspaceProgram,
    readonly isBuild: boolean,
    host: FixHost,
  ) {
    this.compiler = new (isBuild ? FixProgram : OtherProgram)(program, host);
  }

  /** Checks every file with some texts, and returns the errors that the flags or the edits cause. */
  async check(texts: ReadonlyMap<string, string>): Promise<Finding[]> {
    try {
      const result = await this.compiler.compile(texts, {});
      this.lastCheck = { result, texts };
      if (result.incomplete.length > 0) {
        const before =
          this.isBuild || result.hasCrashed
            ? undefined
            : await this.compiler.compile(new Map(), {});
        this.skipReason = before?.hasCrashed ? undefined : before?.incomplete[0];
        if (this.skipReason === undefined) {
          throw this.createIncompleteError(result);
        }
        return [];
      }
      return await this.dropOldErrors(listCompilerErrors(result));
    } finally {
      await this.compiler.release();
    }
  }

  /**
   * Leaves out the errors that the files have on disk too. A build is expected to have none, so
   * `requireNewErrors` looks only at those that remain.
   */
  readonly dropOldErrors = async (errors: readonly Finding[]): Promise<Finding[]> => {
    const old = new Set(this.isBuild ? [] : await this.findOldErrors(errors));
    return errors.filter((error) => !old.has(error));
  };

  /** Throws if a build has one of some errors without the new flags too, and so fails as it is. */
  async requireNewErrors(errors: readonly Finding[]): Promise<void> {
    const old = await this.findOldErrors(errors);
    if (old.length > 0) {
      throw new UserError(
        this.compiler.name,
        `it does not compile as it is.${formatErrors(old)}`,
        'Fix those errors first, which `ng build` has too. Nothing was changed.',
      );
    }
  }

  createIncompleteError(result: CheckResult): UserError {
    const causes = listCompilerErrors(result).filter(
      ({ identity, code }) => !identity || /^NG[1-6]/.test(code),
    );
    return new UserError(
      this.compiler.name,
      toPrintable(`the compiler stops early. ${result.incomplete.join(' ')}`) +
        formatErrors(causes),
      'Nothing was changed.',
    );
  }

  private async findOldErrors(errors: readonly Finding[]): Promise<Finding[]> {
    const { oldErrors, compiler } = this;
    const only = [...new Set(errors.flatMap(listErrorFiles))].filter(
      (file) => !oldErrors.has(file),
    );
    if (only.length > 0) {
      const before = await compiler.compile(new Map(), { only });
      if (before.hasCrashed) {
        throw this.createIncompleteError(before);
      }
      only.forEach((file) => oldErrors.set(file, new Set()));
      listCompilerErrors(before).forEach((error) =>
        oldErrors.get(error.file)?.add(getErrorKey(error)),
      );
    }
    const ignoresBrokenFiles = compiler instanceof OtherProgram && compiler.ignoresBrokenFiles;
    return errors.filter((error) => {
      const keys = oldErrors.get(error.file);
      return ignoresBrokenFiles ? Boolean(keys?.size) : keys?.has(getErrorKey(error));
    });
  }
}

export function formatErrors(errors: readonly Finding[]): string {
  return errors
    .slice(0, MAX_ERRORS_SHOWN)
    .map((error) => `\n  ${toPrintable(formatFindingLine(error))}`)
    .join('');
}
