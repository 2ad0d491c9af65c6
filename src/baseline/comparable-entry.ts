import { getCodeFamily } from '../model/code-families';
import { isName, extractTokens } from '../model/identity';
import type { Entry } from './entry';
import { type ParsedScope, parseScope } from './parsed-scope';

/** Maps the error codes of a parameter property to the matching codes of an ordinary property. */
const PROPERTY_CODES: Readonly<Record<string, string>> = { TS4115: 'TS4114', TS6138: 'TS6133' };

/** An entry or a finding, reduced to the parts that refactorings leave unchanged. */
export interface ComparableEntry extends ParsedScope {
  readonly entry: Entry;
  /** The current name of the file, which differs from `entry.file` if the file was renamed. */
  readonly file: string;
  readonly family: string;
  /** The tokens of the flagged text, separated by spaces. */
  readonly text: string;
  /** The tokens of the statement. An entry of baseline format 1 has none. */
  readonly statement: string | undefined;
}

export function toComparableEntry(entry: Entry, file = entry.file): ComparableEntry {
  const { owner, path, member, binding } = parseScope(entry.scope);
  return {
    entry,
    file,
    owner,
    path,
    member,
    binding,
    family: getCodeFamily(PROPERTY_CODES[entry.code] ?? entry.code),
    text: extractTokens(entry.text).join(' '),
    statement: entry.statement ? extractTokens(entry.statement).join(' ') : undefined,
  };
}

export function isInTemplate({ entry }: ComparableEntry): boolean {
  return entry.context?.isInTemplate === true;
}

/** Replaces each name among the tokens with `_`, so that `a + b` becomes `_ + _`. */
export function maskNames(tokens: string): string {
  return tokens.replace(/(?<![^ ])[\p{L}_$][^ ]*/gu, '_');
}

export function listNameTokens(tokens: string): string[] {
  return tokens.split(' ').filter(isName);
}

/** Lists the `[old, new]` names that differ between an entry and a finding of the same shape. */
export function listRenamedNames(
  entry: ComparableEntry,
  finding: ComparableEntry,
): [string, string][] {
  const listAllNames = ({ text, statement }: ComparableEntry): string[] =>
    listNameTokens(entry.statement ? `${text} ${statement ?? ''}` : text);
  const newNames = listAllNames(finding);
  return listAllNames(entry)
    .map((old, index): [string, string] => [old, newNames[index] ?? ''])
    .filter(([old, name]) => old !== name);
}
