import { getCodeFamily } from '../model/code-families';
import type { Finding } from '../model/finding';
import { type Identity, SCOPE_SEPARATOR, extractTokens, extractWords } from '../model/identity';

/**
 * One line of a baseline, which accepts one finding. Matching converts findings to this form too.
 */
export interface Entry extends Identity {
  readonly file: string;
  readonly code: string;
}

/** Creates the entry that would accept a finding. Syntax and configuration errors have none. */
export function toBaselineEntry({ file, code, identity }: Finding): Entry | undefined {
  // A tab or line break in a file name would corrupt the baseline's line.
  return identity && { file: file.replace(/[\t\r\n]/g, encodeURIComponent), code, ...identity };
}

export function formatEntry(entry: Entry): string {
  const { file, code, scope, text, hint, statement, body, mismatch } = entry;
  return [file, code, scope || '-', text, hint, statement, body, mismatch].join('\t').trimEnd();
}

/** Parses a line of any format. Each format has added fields at the end of the line. */
export function parseEntry(line: string): Entry | undefined {
  const [file, code, scope, text, hint, ...laterFields] = line.trimEnd().split('\t');
  const [statement, body, mismatch] = laterFields.map((field) => (field ? field : undefined));
  return file && code && scope && text && hint && laterFields.length <= 3
    ? {
        file: file.replaceAll('\\', '/'),
        code,
        scope: scope === '-' ? '' : scope,
        ...{ text, hint, statement, body, mismatch },
      }
    : undefined;
}

/**
 * Whether an entry covers what is wrong with a finding's value. One that was recorded for a value
 * that may be null does not accept a value of another type. Formats 1 and 2 cannot tell.
 */
export function acceptsMismatch(entry: Entry, finding: Entry): boolean {
  const acceptedKinds = entry.mismatch?.split(' ');
  return (
    !acceptedKinds ||
    (finding.mismatch ?? '').split(' ').every((kind) => acceptedKinds.includes(kind))
  );
}

/** Splits a scope such as `App > save` into its parts, and keeps only the words of each part. */
export function splitScope({ scope }: Identity): string[] {
  return scope.split(SCOPE_SEPARATOR).map(extractWords);
}

/** Returns a key of everything that distinguishes an entry from other entries of its file. */
export function getExactKey({ code, scope, text, hint }: Entry): string {
  return `${code}\t${scope}\t${text}\t${hint}`;
}

/**
 * Returns the key that two findings in one file must share to count as the same: the code's family,
 * the flagged words, and the first and last parts of the scope.
 */
export function getLooseKey(entry: Entry): string {
  const first = entry.scope.indexOf(SCOPE_SEPARATOR);
  const ends =
    first < 0
      ? entry.scope
      : `${entry.scope.slice(0, first)} « ${entry.scope.slice(entry.scope.lastIndexOf(SCOPE_SEPARATOR))}`;
  return `${getCodeFamily(entry.code)}\t${extractWords(ends)}\t${extractWords(entry.text)}`;
}

/**
 * Whether an entry still describes the finding that it accepts. The hint and the body hash are
 * ignored. They change with neighbouring code, and rewriting them would cause merge conflicts.
 */
export function isEntryUpToDate(entry: Entry, finding: Entry): boolean {
  const getStatementTokens = ({ statement = '' }: Entry): string =>
    extractTokens(statement).join(' ');
  return (
    entry.file === finding.file &&
    (entry.body === undefined || entry.mismatch === finding.mismatch) &&
    (getExactKey(entry) === getExactKey(finding) || getLooseKey(entry) === getLooseKey(finding)) &&
    (!entry.statement ||
      entry.statement === finding.statement ||
      getStatementTokens(entry) === getStatementTokens(finding))
  );
}
