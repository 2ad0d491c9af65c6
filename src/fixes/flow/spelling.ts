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

/** A type as source text. `User | null` has the member `User` and the kind `null`. */
export interface Spelling {
  /** The members of the union, other than `null` and `undefined`. */
  readonly members: readonly string[];
  readonly kinds: readonly Kind[];
  /** The edits that import the names that the members use. */
  readonly imports: readonly Splice[];
}

/** Matches types that nobody would write by hand, and that `--fix` promises not to write. */
const UNFIT = /\b(any|unknown|never|typeof|import|this)\b|[{}]|=>|\.\.\./;
const MAX_LENGTH = 80;
const MAX_MEMBERS = 2;

/**
 * Prints the union of some types as a person would write it at a given node: `1`, `2` and `null`
 * become `number | null`. Returns undefined if the result is too long or too vague.
 */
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
  // Drop each type that another covers. If two types cover each other, keep the first.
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
  // Replace `import('./user').User` by `User` and an import, unless that name is taken.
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

/** Joins members and nullish kinds into a union, with `null` and `undefined` last. */
export function unionOf(members: readonly string[], ...kinds: (readonly string[])[]): string {
  return [...members, ...KINDS.filter((kind) => kinds.flat().includes(kind))].join(' | ');
}
