import { getRelativePath } from '../util/files/paths';
import { type Encoding, detectLineEnding, readDecoded } from '../util/files/text';
import { UserError } from '../util/user-error';
import { compareText } from '../util/words';
import { type Entry, formatEntry, parseEntry } from './entry';

export const FORMAT_VERSION = 3;

const HEADER = [
  `# ng-strict baseline, format ${FORMAT_VERSION}`,
  '# Findings that the strict check accepts: file, code, scope, «flagged text», hint, statement, body, mismatch.',
  '# The blank lines let git merge branches that drop neighbouring findings.',
];
const VERSION_LINE = /^# ng-strict baseline, format (\d+)\s*$/;
const FIELDS_PREFIX = '# Findings that the strict check accepts:';
const ENFORCED_PREFIX = '# Enforced: ';
const COMPILERS_PREFIX = '# Compilers: ';
const CONFLICT_MARKER = /^(<{7}|={7}|>{7}|\|{7})( |$)/;
const MAX_BLANKS_PER_ENTRY = 4;

/** The parsed content of a baseline file. */
export interface Baseline {
  readonly entries: readonly Entry[];
  /** Every line: an entry, or the text of a comment or blank line. */
  readonly lines: readonly (Entry | string)[];
  /**
   * The flags and checks that were errors when the baseline was recorded, if its header says so.
   */
  readonly enforced?: readonly string[] | undefined;
  /** The compiler versions that recorded the baseline, if its header says so. */
  readonly compilers?: string | undefined;
  readonly version: number;
  readonly eol: string;
  readonly encoding: Encoding;
}

export const EMPTY_BASELINE: Baseline = {
  entries: [],
  lines: HEADER,
  version: FORMAT_VERSION,
  eol: '\n',
  encoding: 'utf8',
};

export function isBaseline(text: string): boolean {
  return VERSION_LINE.test(text.trimStart().split(/[\r\n]/, 1)[0] ?? '');
}

/**
 * Reads a baseline. Returns undefined if the file is missing. Throws a `UserError` if it is
 * invalid.
 */
export function readBaseline(workspaceRoot: string, file: string): Baseline | undefined {
  const content = readDecoded(file);
  if (content?.encoding === 'latin1' && content.text.includes('Â«')) {
    // The file is UTF-8 with an invalid byte. Decode it as UTF-8, so that at most one entry is
    // lost.
    return parseBaseline(
      Buffer.from(content.text, 'latin1').toString(),
      getRelativePath(workspaceRoot, file),
    );
  }
  return (
    content && parseBaseline(content.text, getRelativePath(workspaceRoot, file), content.encoding)
  );
}

/**
 * Parses the text of a baseline. Throws a `UserError` if it is invalid.
 *
 * @param name The file name to show in messages.
 */
export function parseBaseline(text: string, name: string, encoding: Encoding = 'utf8'): Baseline {
  const rows = text.replace(/(\r\n|\n|\r)$/, '').split(/\r\n|\n|\r/);
  const conflict = rows.findIndex((row) => CONFLICT_MARKER.test(row));
  if (conflict >= 0) {
    throw new UserError(
      `${name}:${conflict + 1}`,
      'the baseline has merge conflict markers.',
      'Delete the marker lines, keep both sides, and run the check with --prune-baseline.',
    );
  }
  const version = Number(VERSION_LINE.exec(rows.find((row) => row.trim()) ?? '')?.[1]);
  if (!(version >= 1)) {
    throw new UserError(
      `${name}:1`,
      `this is not a baseline: it does not start with "${HEADER[0] ?? ''}".`,
      'Restore the file from version control, or correct the "baseline" option.',
    );
  }
  if (version > FORMAT_VERSION) {
    throw new UserError(
      name,
      `the baseline has format ${version}, and this ng-strict reads up to format ${FORMAT_VERSION}.`,
      'Update ng-strict.',
    );
  }
  const lines = rows.map((row, index) => {
    const line = parseEntry(row) ?? (row.trim() === '' || row.startsWith('#') ? row : undefined);
    if (line === undefined) {
      throw new UserError(
        `${name}:${index + 1}`,
        'this line of the baseline is not five to eight fields with tabs between them.',
        'Restore the file from version control, or delete the line.',
      );
    }
    return line;
  });
  const readHeaderValue = (label: string): string | undefined =>
    rows
      .find((row) => row.startsWith(label))
      ?.slice(label.length)
      .trim();
  return {
    entries: lines.filter((line) => typeof line !== 'string'),
    lines,
    enforced: readHeaderValue(ENFORCED_PREFIX)?.split(/\s+/),
    compilers: readHeaderValue(COMPILERS_PREFIX),
    version,
    eol: detectLineEnding(text),
    // A legacy code page cannot represent every name, so the file is written back as UTF-8.
    encoding: encoding === 'latin1' ? 'utf8' : encoding,
  };
}

/**
 * Returns the baseline with a header in the current format, which lists the enforced flags and the
 * compiler versions.
 */
export function updateHeader(
  baseline: Baseline,
  { enforced, compilers }: Pick<Baseline, 'enforced' | 'compilers'>,
): Baseline {
  const lines = baseline.lines.map((line) =>
    typeof line !== 'string'
      ? line
      : VERSION_LINE.test(line)
        ? (HEADER[0] as string)
        : line.startsWith(FIELDS_PREFIX)
          ? (HEADER[1] as string)
          : line,
  );
  const notes = [
    [ENFORCED_PREFIX, enforced && [...enforced].sort(compareText).join(' ')],
    [COMPILERS_PREFIX, compilers],
  ] as const;
  for (const [label, note] of notes.filter(([, text]) => text !== undefined)) {
    const at = lines.findIndex((line) => typeof line === 'string' && line.startsWith(label));
    const end = lines.findIndex(
      (line, index) => index > 0 && (typeof line !== 'string' || !line.startsWith('#')),
    );
    lines.splice(
      at >= 0 ? at : end >= 0 ? end : lines.length,
      at >= 0 ? 1 : 0,
      label + (note ?? ''),
    );
  }
  return { ...baseline, version: FORMAT_VERSION, lines };
}

/**
 * Returns the text of a baseline with some entries dropped and others added.
 *
 * Git reports a conflict if two branches change adjacent lines. So entries are separated by a blank
 * line, and dropping an entry leaves its blank line behind. The file is compacted only once it has
 * too many blank lines.
 */
export function printBaseline(
  baseline: Baseline,
  dropped: ReadonlySet<Entry>,
  added: readonly Entry[],
): string {
  const kept = baseline.lines.filter((line) => typeof line === 'string' || !dropped.has(line));
  const entries = kept.filter((line) => typeof line !== 'string');
  const comments = kept.filter((line) => typeof line === 'string').filter((line) => line.trim());
  const blanks = kept.length - entries.length - comments.length;
  const isSparse = entries.length === 0 || blanks > MAX_BLANKS_PER_ENTRY * entries.length + 100;
  const formatLine = (line: Entry | string): string =>
    typeof line === 'string' ? line : formatEntry(line);
  const addedLines = added.map(formatEntry).sort(compareText);
  const lines = isSparse
    ? [
        ...comments,
        ...[...entries.map(formatEntry), ...addedLines]
          .sort(compareText)
          .flatMap((line) => ['', line]),
      ]
    : insertEntries(kept.map(formatLine), addedLines);
  return lines.join(baseline.eol) + baseline.eol;
}

/**
 * Inserts sorted entries without reordering the existing lines. It reuses the blank lines that
 * dropped entries left behind.
 */
function insertEntries(lines: readonly string[], entries: readonly string[]): string[] {
  const result: string[] = [];
  let [next, blanks] = [0, 0];
  const insertBefore = (line: string | undefined): void => {
    for (
      let entry;
      (entry = entries[next]) !== undefined && (line === undefined || entry < line);
      next++
    ) {
      result.push('', entry);
      blanks = Math.max(line === undefined ? 0 : 1, blanks - 1);
    }
    result.push(...Array<string>(blanks).fill(''));
    blanks = 0;
  };
  for (const line of lines) {
    if (line.trim() === '') {
      blanks++;
    } else {
      insertBefore(line.includes('\t') ? line : '');
      result.push(line);
    }
  }
  insertBefore(undefined);
  return result;
}
