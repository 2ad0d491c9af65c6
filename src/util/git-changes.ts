import { posix } from 'node:path';
import { decodeText } from './files/text';
import { runGit, splitGitOutput } from './git';
import { UserError } from './user-error';

/** The files whose old text is read. No compiler reads the others. */
const TEXT_FILE = /\.([cm]?[jt]sx?|json|html|svg)$/;

/** A file that differs between a commit and the working tree. */
export interface ChangedFile {
  /** The path, relative to the folder that was asked about. It starts with `..` for a file outside. */
  readonly file: string;
  /** The text at the commit. It is undefined for an added file, and for one that is no code. */
  readonly oldText: string | undefined;
}

/** Returns the commit that a ref names, and throws a `UserError` if there is none. */
export function resolveCommit(folder: string, ref: string): string {
  const { output, failure } = ref.startsWith('-')
    ? { output: undefined, failure: '' }
    : runGit(folder, ['rev-parse', '--verify', '--quiet', `${ref}^{commit}`]);
  if (!output) {
    throw new UserError(
      'typesOnlySince',
      `git finds no commit "${ref}".${failure && ` ${failure}`}`,
      'Name a branch, a tag or a commit. In CI, fetch it first.',
    );
  }
  return output.toString().trim();
}

/** Lists the files of a folder's repository that have changed since a ref, untracked ones too. */
export function listChangesSince(folder: string, ref: string): ChangedFile[] {
  const git = (args: readonly string[], input?: string): Buffer => {
    const { output, failure } = runGit(folder, args, input);
    if (!output) {
      throw new UserError('typesOnlySince', `git failed. ${failure}`, 'Check the repository.');
    }
    return output;
  };
  const commit = resolveCommit(folder, ref);
  const prefix = git(['rev-parse', '--show-prefix']).toString().trim();
  const tracked = splitGitOutput(
    git([
      '-c',
      'diff.relative=false',
      'diff',
      '--name-only',
      '--no-renames',
      '--ignore-submodules=none',
      '-z',
      commit,
      '--',
    ]),
  );
  const untracked = splitGitOutput(
    git(['ls-files', '-z', '--others', '--exclude-standard', '--full-name', '--', ':/']),
  );
  const names = [...new Set([...tracked, ...untracked])];
  const wanted = names.filter((name) => TEXT_FILE.test(name) && !name.includes('\n'));
  const batch = git(['cat-file', '--batch'], wanted.map((name) => `${commit}:${name}\n`).join(''));
  // For each name, git prints "<name> missing", or "<id> blob <size>" and then that many bytes.
  let offset = 0;
  const oldTexts = new Map(
    wanted.map((name) => {
      const start = batch.indexOf('\n', offset) + 1;
      const size = /^\w+ \w+ (\d+)\n$/.exec(batch.toString('utf8', offset, start))?.[1];
      offset = size ? start + Number(size) + 1 : start;
      return [name, size && decodeText(batch.subarray(start, offset - 1)).text];
    }),
  );
  return names.map((name) => ({
    file: posix.relative(`/${prefix}`, `/${name}`),
    oldText: oldTexts.get(name),
  }));
}
