import { spawnSync } from 'node:child_process';
import { getErrorMessage } from './user-error';

/** What a git command printed, or why it failed. */
export type GitResult =
  | { readonly output: Buffer; readonly failure?: undefined }
  | { readonly output?: undefined; readonly failure: string };

/** Runs git in a folder, without a shell. */
export function runGit(folder: string, args: readonly string[], input?: string): GitResult {
  const { status, stdout, stderr, error } = spawnSync('git', args, {
    cwd: folder,
    input,
    maxBuffer: Infinity,
    windowsHide: true,
  });
  return status === 0
    ? { output: stdout }
    : { failure: error ? `git did not start (${getErrorMessage(error)})` : String(stderr).trim() };
}

/** Splits the output of a git command that was run with `-z`. */
export function splitGitOutput(output: Buffer): string[] {
  return output.toString().split('\0').slice(0, -1);
}
