import { getCodeFamily } from '../model/code-families';
import { extractTokens, isName, NO_STATEMENT_HASH } from '../model/identity';
import type { Entry } from './entry';
import { type ParsedScope, parseScope } from './parsed-scope';

/** Maps the error codes of a parameter property to the matching codes of an ordinary property. */
const PROPERTY_CODES: Readonly<Record<string, string>> = { TS4115: 'TS4114', TS6138: 'TS6133' };

/**
 * An entry or a finding, without the details that a formatter changes. If an entry's declaration
 * was moved or renamed, `file` and the parts of the scope say where that declaration is now.
 */
export interface ComparableEntry extends ParsedScope {
  readonly entry: Entry;
  readonly file: string;
  readonly family: string;
  /** The tokens of the flagged text, separated by spaces. */
  readonly text: string;
  /** The tokens of the statement. An entry of baseline format 1 has none. */
  readonly statement: string | undefined;
  /** The first half of the hint. */
  readonly statementHash: string;
  /** The second half of the hint: a hash of the previous statement or sibling element. */
  readonly previousHash: string;
}

export function toComparableEntry(entry: Entry): ComparableEntry {
  const [statementHash = '', previousHash = ''] = entry.hint.split('.');
  return {
    ...parseScope(entry.scope),
    entry,
    file: entry.file,
    family: getCodeFamily(PROPERTY_CODES[entry.code] ?? entry.code),
    text: extractTokens(entry.text).join(' '),
    statement: entry.statement ? extractTokens(entry.statement).join(' ') : undefined,
    statementHash,
    previousHash,
  };
}

/** Whether a finding is in a template. A baseline does not store this, so no entry is. */
export function isInTemplate({ entry }: ComparableEntry): boolean {
  return entry.context?.isInTemplate === true;
}

/** Returns a key for the class or other top-level declaration that contains an entry. */
export function getOwnerKey({ file, owner }: ComparableEntry): string {
  return `${file}\t${owner}`;
}

/** Returns a key that two findings share if they report the same fault in the same text. */
export function getFlaggedKey({ family, text }: ComparableEntry): string {
  return `${family}\t${text}`;
}

/** Works like {@link getFlaggedKey}, but ignores the names, so that it survives a rename. */
export function getNamelessKey({ family, text }: ComparableEntry): string {
  return `${family}\t${maskNames(text)}`;
}

/** Whether there is a previous statement at all, and it is the same for an entry and a finding. */
export function hasSamePrevious(
  { previousHash }: Pick<ComparableEntry, 'previousHash'>,
  finding: Pick<ComparableEntry, 'previousHash'>,
): boolean {
  return previousHash === finding.previousHash && previousHash !== NO_STATEMENT_HASH;
}

export function hasSameStatement(entry: ComparableEntry, finding: ComparableEntry): boolean {
  return entry.statement === undefined
    ? entry.statementHash === finding.statementHash
    : entry.statement === finding.statement;
}

/** Replaces each name among the tokens with `_`, so that `a + b` becomes `_ + _`. */
export function maskNames(tokens: string): string {
  return tokens.replace(/(?<![^ ])[\p{L}_$][^ ]*/gu, '_');
}

export function listNameTokens(tokens: string): string[] {
  return tokens.split(' ').filter(isName);
}
