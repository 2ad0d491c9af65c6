import type * as ts from 'typescript';
import { importStatement } from '../../analysis/class-edits';
import { isAssignable } from '../../ngtsc/private-api/checker';
import { declaredNames } from '../../ngtsc/syntax';
import { writtenType } from '../../analysis/written-type';
import type { Splice } from '../../util/files/splice';
import { hasKind, isHollow } from './kinds';
import { type Kind, KINDS } from './slots';
import type { Reader } from './term';

type Tools = Pick<Reader, 'ts' | 'checker'>;

/** A type as text, and the imports that it needs. */
export interface Spelling {
  readonly members: readonly string[];
  readonly kinds: readonly Kind[];
  readonly imports: readonly Splice[];
}

/** What nobody would write by hand, and what `--fix` promises not to. */
const UNFIT = /\b(any|unknown|never|typeof|import|this)\b|[{}]|=>|\.\.\./;
const MAX_LENGTH = 80;
const MAX_MEMBERS = 2;

/** The union of some types, as a person would write it at a place, if there is such a way. */
export function spelled(
  tools: Tools,
  types: readonly ts.Type[],
  place: ts.Node,
): Spelling | undefined {
  const { ts, checker } = tools;
  if (types.some(({ flags }) => flags & ts.TypeFlags.Any)) {
    return undefined;
  }
  const present = types
    .filter((type) => !isHollow(tools, type))
    .map((type) => type.getNonNullableType())
    .map((type) =>
      type.aliasSymbol ? type : checker.getWidenedType(checker.getBaseTypeOfLiteralType(type)),
    );
  const distinct = [...new Set(present)];
  const widest = distinct.filter(
    (type, index) =>
      !distinct.some(
        (other, at) =>
          at !== index &&
          isAssignable(checker, type, other) &&
          (at < index || !isAssignable(checker, other, type)),
      ),
  );
  const file = place.getSourceFile();
  const taken = new Set(file.statements.flatMap((node) => declaredNames(ts, node)));
  const imports = new Map<string, Splice[]>();
  const members = widest.map((type) =>
    writtenType(ts, checker, type, place).replace(
      /import\('([^']+)'\)\.(\w+)/g,
      (match, from: string, name: string) => {
        const edits = taken.has(name) ? [] : importStatement(ts, file, { name, from });
        imports.set(name, edits);
        return edits.length > 0 ? name : match;
      },
    ),
  );
  const text = members.join(' | ');
  return members.length > 0 &&
    members.length <= MAX_MEMBERS &&
    text.length <= MAX_LENGTH &&
    !UNFIT.test(text)
    ? {
        members,
        kinds: KINDS.filter((kind) => types.some((type) => hasKind(tools, type, kind))),
        imports: [...imports.values()].flat(),
      }
    : undefined;
}

export function unionOf(members: readonly string[], ...kinds: (readonly string[])[]): string {
  return [...members, ...KINDS.filter((kind) => kinds.flat().includes(kind))].join(' | ');
}
