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

export function formatEntry({ file, code, scope, text, hint, statement }: Entry): string {
  const line = `${file}\t${code}\t${scope || '-'}\t${text}\t${hint}`;
  return statement ? `${line}\t${statement}` : line;
}

export function parseEntry(line: string): Entry | undefined {
  const [file, code, scope, text, hint, statement, ...extraFields] = line.trimEnd().split('\t');
  return file && code && scope && text && hint && extraFields.length === 0
    ? {
        file: file.replaceAll('\\', '/'),
        code,
        scope: scope === '-' ? '' : scope,
        text,
        hint,
        statement,
      }
    : undefined;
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
 * Whether an entry still describes the finding that it accepts. The hint is ignored: it only tells
 * identical findings apart, and changes when neighbouring code does.
 */
export function isEntryUpToDate(entry: Entry, finding: Entry): boolean {
  const getStatementTokens = ({ statement = '' }: Entry): string =>
    extractTokens(statement).join(' ');
  return (
    entry.file === finding.file &&
    (getExactKey(entry) === getExactKey(finding) || getLooseKey(entry) === getLooseKey(finding)) &&
    (!entry.statement ||
      entry.statement === finding.statement ||
      getStatementTokens(entry) === getStatementTokens(finding))
  );
}
