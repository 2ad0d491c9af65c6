import type { Finding } from '../model/finding';
import { createFindingFilter } from '../model/finding-filter';
import { UserError } from '../util/user-error';
import type { CandidateFix } from './verify/edit-set';

/** The fix options as the user passes them. */
export interface RawFixOptions {
  readonly fix?: boolean | undefined;
  readonly fixUnsafe?: boolean | undefined;
  readonly fixDryRun?: boolean | undefined;
  readonly fixOnly?: readonly string[] | undefined;
  readonly fixPath?: readonly string[] | undefined;
  readonly fixPatches?: string | undefined;
  readonly verbose?: boolean | undefined;
}

/** The fix options after validation, with their defaults filled in. */
export interface FixOptions {
  readonly isUnsafe: boolean;
  /** Whether the sources and the baseline stay as they are. */
  readonly isDryRun: boolean;
  /** The folder to write the fixes to as patches. */
  readonly patchFolder: string | undefined;
  readonly isVerbose: boolean;
  readonly codes: readonly string[];
  readonly globs: readonly string[];
}

/** Validates the fix settings. Returns undefined if they do not ask for any fixing. */
export function parseFixOptions({
  fix,
  fixUnsafe = false,
  fixDryRun = false,
  fixOnly = [],
  fixPath = [],
  fixPatches,
  verbose = false,
}: RawFixOptions): FixOptions | undefined {
  if (fixPatches === '' || (fixPatches !== undefined && fixDryRun)) {
    throw new UserError(
      'fixPatches',
      fixDryRun ? 'it cannot be combined with fixDryRun.' : 'it names no folder.',
      'Run it on its own, as in `--fix-patches patches`. It changes no source.',
    );
  }
  if (fix || fixUnsafe || fixDryRun || fixPatches) {
    const globs = fixPath.filter(Boolean);
    return {
      isUnsafe: fixUnsafe,
      isDryRun: fixDryRun || fixPatches !== undefined,
      patchFolder: fixPatches,
      isVerbose: verbose,
      codes: fixOnly,
      globs,
    };
  }
  if (fixOnly.length + fixPath.length > 0) {
    throw new UserError(
      fixOnly.length > 0 ? 'fixOnly' : 'fixPath',
      'it only narrows a fix.',
      'Add --fix, --fix-unsafe or --fix-dry-run.',
    );
  }
  return undefined;
}

/** Returns the fixes that the options select, leaving out any that edits a read-only file. */
export function selectCandidateFixes(
  findings: readonly Finding[],
  options: Pick<FixOptions, 'isUnsafe' | 'codes' | 'globs'>,
  isEditable: (file: string) => boolean,
): CandidateFix[] {
  return findings.filter(createFindingFilter(options.codes, options.globs)).flatMap((finding) => {
    const { fix } = finding;
    // A safe fix can have an alternative for `--fix-unsafe`. Its type changes describe only the safe one.
    const edits = (options.isUnsafe ? fix?.bolder : undefined) ?? fix?.edits ?? [];
    return fix && (fix.isSafe || options.isUnsafe) && edits.every((edit) => isEditable(edit.file))
      ? {
          finding,
          edits,
          isSafe: fix.isSafe && edits === fix.edits,
          retypes: edits === fix.edits ? fix.retypes : undefined,
        }
      : [];
  });
}
