import { spawn } from 'node:child_process';
import { posix } from 'node:path';
import { resolvePath } from '../util/files/paths';
import { runGit, splitGitOutput } from '../util/git';
import { UserError } from '../util/user-error';

/** A commit on the first-parent line of `HEAD`. */
export interface Commit {
  readonly id: string;
  /** The time of the commit, in seconds since 1970. */
  readonly time: number;
}

/** The content that a commit gave a file. The blob is absent if the commit deleted the file. */
export interface FileRevision {
  readonly commit: string;
  readonly file: string;
  readonly blob: string | undefined;
}

/** Merges count as one change, and no setting of the user's may change the output. */
const LOG = [
  '-c',
  'log.follow=false',
  'log',
  '--first-parent',
  '-m',
  '--root',
  '--no-show-signature',
  '--no-color',
];

/** Reads the history of a git repository. Paths start at its root. */
export class Repository {
  readonly root: string;
  /** The commits, oldest first. */
  readonly commits: readonly Commit[];

  constructor(folder: string) {
    const { output, failure } = runGit(folder, ['rev-parse', '--show-cdup']);
    if (!output) {
      throw new UserError(
        'ng-strict progress',
        `it reads the history from git, which failed here. ${failure}`,
        'Run it in a git repository.',
      );
    }
    this.root = resolvePath(folder, output.toString().trim());
    const hasCommits = runGit(this.root, ['rev-parse', '--verify', 'HEAD']).output !== undefined;
    const lines = hasCommits
      ? this.readLines(['rev-list', '--first-parent', '--timestamp', 'HEAD', '--'])
      : [];
    this.commits = lines.reverse().map((line) => {
      const [time = '', id = ''] = line.split(' ');
      return { id, time: Number(time) };
    });
  }

  get isShallow(): boolean {
    return this.readLines(['rev-parse', '--is-shallow-repository'])[0] === 'true';
  }

  run(args: readonly string[]): Buffer {
    const { output, failure } = runGit(this.root, args);
    if (!output) {
      throw new UserError('ng-strict progress', `git failed. ${failure}`, 'Check the repository.');
    }
    return output;
  }

  readLines(args: readonly string[]): string[] {
    return this.run(args).toString().split('\n').filter(Boolean);
  }

  /** Lists the revisions of a file up to a commit, oldest first. */
  listRevisions(file: string, last: string): FileRevision[] {
    const args = ['--raw', '--no-abbrev', '--no-renames', '-z', '--format=%H', last];
    const output = this.run([...LOG, ...args, '--', `:(literal)${file}`]).toString();
    return [...output.matchAll(/(\w+)\0\s*:\d+ \d+ \w+ (\w+) (\w)\0/g)]
      .map(([, commit = '', blob, status]) => ({
        commit,
        file,
        blob: status === 'D' ? undefined : blob,
      }))
      .reverse();
  }

  /** Lists the files that a commit deleted and that may be a baseline, each with its last blob. */
  listDeletedFiles(commit: string, like: string): FileRevision[] {
    const parent = runGit(this.root, ['rev-parse', '--verify', '--quiet', `${commit}^`])
      .output?.toString()
      .trim();
    const fields = parent
      ? splitGitOutput(
          this.run(['diff-tree', '-r', '-z', '--no-renames', '--diff-filter=D', parent, commit]),
        )
      : [];
    return fields.flatMap((file, index) =>
      parent &&
      index % 2 === 1 &&
      (/baseline/i.test(file) || posix.extname(file) === posix.extname(like))
        ? { commit: parent, file, blob: fields[index - 1]?.split(' ')[2] }
        : [],
    );
  }

  listCommitsThatChange(glob: string): Set<string> {
    return new Set(this.readLines([...LOG, '-s', '--format=%H', 'HEAD', '--', glob]));
  }

  /** Yields the content of each blob. All of them together may not fit in memory. */
  async *readBlobs(ids: readonly string[]): AsyncGenerator<Buffer, void> {
    const git = spawn('git', ['cat-file', '--batch'], {
      cwd: this.root,
      windowsHide: true,
      stdio: ['pipe', 'pipe', 'ignore'],
    });
    git.stdin.on('error', () => undefined).end(ids.map((id) => `${id}\n`).join(''));
    // For each blob, git prints a line with its size, then its content, and then a line break.
    let [chunks, length, count] = [[] as Buffer[], 0, 0];
    let size: number | undefined;
    for await (const chunk of git.stdout as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      length += chunk.length;
      while (length > (size ?? 0)) {
        const bytes = chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks);
        const end = size ?? bytes.indexOf('\n');
        if (end < 0) {
          break;
        }
        if (size === undefined) {
          size = Number(bytes.toString('latin1', 0, end).split(' ')[2] ?? Infinity);
        } else {
          yield bytes.subarray(0, end);
          [size, count] = [undefined, count + 1];
        }
        [chunks, length] = [[bytes.subarray(end + 1)], bytes.length - end - 1];
      }
    }
    if (count < ids.length) {
      throw new UserError(
        'ng-strict progress',
        `git cannot read the object ${ids[count] ?? ''}.`,
        'Check the repository.',
      );
    }
  }
}
