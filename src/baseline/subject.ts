import { familyOf } from '../model/code-families';
import { isName, tokensOf } from '../model/identity';
import type { Entry } from './entry';
import { type Place, placeIn } from './place';

/** Codes that a parameter property gets in place of those of a property. */
const AS_PROPERTY: Readonly<Record<string, string>> = { TS4115: 'TS4114', TS6138: 'TS6133' };

/** An entry or a finding, in the terms that refactorings leave alone. */
export interface Subject extends Place {
  readonly entry: Entry;
  /** For an entry, the name that its file has now. */
  readonly file: string;
  readonly family: string;
  /** The tokens of its flagged text, with spaces between. */
  readonly text: string;
  /** Those of its statement. An entry of format 1 has none. */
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

/** Some tokens, with nothing left of their names. */
export function shapeOf(tokens: string): string {
  return tokens.replace(/(?<![^ ])[\p{L}_$][^ ]*/gu, '_');
}

export function namesIn(tokens: string): string[] {
  return tokens.split(' ').filter(isName);
}

/** Of an entry and a finding of one shape, the names that differ, the old one first. */
export function renamingsBetween(entry: Subject, finding: Subject): [string, string][] {
  const all = ({ text, statement }: Subject): string[] =>
    namesIn(entry.statement ? `${text} ${statement ?? ''}` : text);
  const now = all(finding);
  return all(entry)
    .map((old, index): [string, string] => [old, now[index] ?? ''])
    .filter(([old, name]) => old !== name);
}
