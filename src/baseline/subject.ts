import { familyOf } from '../model/code-families';
import { isName, tokensOf } from '../model/identity';
import type { Entry } from './entry';
import { type Place, placeIn } from './place';

/** Maps the error codes of a parameter property to the matching codes of an ordinary property. */
const AS_PROPERTY: Readonly<Record<string, string>> = { TS4115: 'TS4114', TS6138: 'TS6133' };

/** An entry or a finding, reduced to the parts that refactorings leave unchanged. */
export interface Subject extends Place {
  readonly entry: Entry;
  /** The current name of the file, which differs from `entry.file` if the file was renamed. */
  readonly file: string;
  readonly family: string;
  /** The tokens of the flagged text, separated by spaces. */
  readonly text: string;
  /** The tokens of the statement. An entry of baseline format 1 has none. */
  readonly statement: string | undefined;
}

export function subjectOf(entry: Entry, file = entry.file): Subject {
  const { owner, path, member, binding } = placeIn(entry.scope);
  return {
    entry,
    file,
    owner,
    path,
    member,
    binding,
    family: familyOf(AS_PROPERTY[entry.code] ?? entry.code),
    text: tokensOf(entry.text).join(' '),
    statement: entry.statement ? tokensOf(entry.statement).join(' ') : undefined,
  };
}

export function isInTemplate({ entry }: Subject): boolean {
  return entry.context?.isInTemplate === true;
}

/** Replaces each name among the tokens with `_`, so that `a + b` becomes `_ + _`. */
export function shapeOf(tokens: string): string {
  return tokens.replace(/(?<![^ ])[\p{L}_$][^ ]*/gu, '_');
}

export function namesIn(tokens: string): string[] {
  return tokens.split(' ').filter(isName);
}

/** Lists the `[old, new]` names that differ between an entry and a finding of the same shape. */
export function renamingsBetween(entry: Subject, finding: Subject): [string, string][] {
  const all = ({ text, statement }: Subject): string[] =>
    namesIn(entry.statement ? `${text} ${statement ?? ''}` : text);
  const now = all(finding);
  return all(entry)
    .map((old, index): [string, string] => [old, now[index] ?? ''])
    .filter(([old, name]) => old !== name);
}
