import { existsSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { getRelativePath, isInside, resolvePath, walkUpFolders } from '../util/files/paths';
import { decodeText } from '../util/files/text';
import { findChangedLines } from './changed-lines';
import type { AcceptedFinding, BaselineChange, Settings } from './ledger';
import type { FileRevision, Repository } from './repository';

/** What this folder needs to know about the format of a baseline. */
export interface BaselineFormat {
  /** Reads the comments at the top of a baseline. Returns undefined for any other text. */
  readonly parseHeader: (text: string) => Settings | undefined;
  readonly parseEntry: (line: string) => AcceptedFinding | undefined;
  readonly assertionCodes: readonly string[];
}

/** A change to a baseline, with its commit. Uncommitted changes have none. */
export interface DatedChange extends Omit<BaselineChange, 'baseline' | 'changesTsConfig'> {
  readonly commit: string | undefined;
}

const CONFLICT_MARKER = /^(<{7}|>{7}) /;
const HEADER_BYTES = 20_000;
const EMPTY: Buffer = Buffer.alloc(0);

/** Reads how one baseline has changed, from its first commit to the file on disk. */
export class BaselineHistory {
  /** The commits in which the file could not be read. They are left out. */
  readonly unreadableCommits: string[] = [];
  /** The folder that the paths in the baseline start at. */
  private readonly workspace: string;

  /** @param file The path from the repository's root. */
  constructor(
    private readonly repository: Repository,
    private readonly file: string,
    private readonly format: BaselineFormat,
    currentFolder: string,
  ) {
    const { root } = repository;
    const folder = [...walkUpFolders(resolvePath(root, file, '..'))].find(
      (name) =>
        isInside(root, name) &&
        ['angular.json', 'nx.json'].some((config) => existsSync(`${name}/${config}`)),
    );
    this.workspace = getRelativePath(root, folder ?? currentFolder);
  }

  async readChanges(): Promise<DatedChange[]> {
    const revisions =
      this.repository.commits.length > 0 ? this.listRevisions(this.file, 'HEAD') : [];
    const blobs = this.repository.readBlobs(revisions.flatMap(({ blob }) => blob ?? []));
    const changes: DatedChange[] = [];
    let previous = EMPTY;
    const add = (commit: string | undefined, bytes: Buffer | undefined): void => {
      const content = bytes ? toUtf8(bytes) : EMPTY;
      const after = bytes && this.parseHeader(content);
      const lines = [...findChangedLines(previous, content)];
      if (bytes && (!after || lines.some(([line]) => CONFLICT_MARKER.test(line)))) {
        this.unreadableCommits.push(commit ?? 'the working tree');
      } else if (commit !== undefined || lines.length > 0) {
        changes.push({
          commit,
          before: changes.at(-1)?.after,
          after,
          findings: this.toFindings(lines),
        });
        previous = content;
      }
    };
    for (const { commit, blob } of revisions) {
      add(commit, blob ? ((await blobs.next()).value as Buffer) : undefined);
    }
    await blobs.next();
    add(undefined, readFileSync(resolvePath(this.repository.root, this.file)));
    return changes;
  }

  /**
   * Lists the revisions of a file, under its earlier names too. Git does not see such a rename if
   * the sources moved with the baseline, because then every line has changed.
   */
  private listRevisions(file: string, last: string): FileRevision[] {
    const revisions = this.repository.listRevisions(file, last);
    const [first] = revisions;
    const origin = first?.blob && this.findOrigin(first.commit, file, first.blob);
    return origin ? [...this.listRevisions(origin.file, origin.commit), ...revisions] : revisions;
  }

  /** Finds the baseline that a commit deleted, and that shares the most findings with a new one. */
  private findOrigin(commit: string, file: string, blob: string): FileRevision | undefined {
    const listTexts = (id = ''): string[] => {
      const content = toUtf8(this.repository.run(['cat-file', 'blob', id]));
      const lines = this.parseHeader(content) ? content.toString().split('\n') : [];
      return lines.flatMap((line) => this.format.parseEntry(line)?.text ?? []);
    };
    const deleted = this.repository.listDeletedFiles(commit, file);
    const texts = new Set(deleted.length > 0 ? listTexts(blob) : []);
    return deleted
      .map((origin) => ({
        origin,
        shared: listTexts(origin.blob).filter((text) => texts.has(text)).length,
      }))
      .filter(({ shared }) => shared > 0)
      .sort((a, b) => b.shared - a.shared)[0]?.origin;
  }

  private parseHeader(content: Buffer): Settings | undefined {
    return this.format.parseHeader(
      /^\s*(#.*\s*)*/.exec(content.toString('utf8', 0, HEADER_BYTES))?.[0] ?? '',
    );
  }

  private toFindings(lines: readonly (readonly [string, number])[]): BaselineChange['findings'] {
    return lines.flatMap(([line, count]) => {
      const entry = this.format.parseEntry(line);
      return entry
        ? {
            key: `${this.workspace}\t${line}`,
            finding: { ...entry, file: posix.join(this.workspace, entry.file) },
            count,
          }
        : [];
    });
  }
}

/** Converts a file that starts with a byte-order mark, is UTF-16, or has CR line ends. Most need no decoding. */
function toUtf8(bytes: Buffer): Buffer {
  const isPlain = /^# [^\r\n]*\r?\n/.test(bytes.toString('latin1', 0, 100));
  return isPlain ? bytes : Buffer.from(decodeText(bytes).text.replace(/\r\n?/g, '\n'));
}
