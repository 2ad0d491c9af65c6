import type * as ts from 'typescript';
import { createFileImportEdits } from '../../analysis/class-edits';
import { isAssignable } from '../../ngtsc/private-api/checker';
import { listDeclaredNames } from '../../ngtsc/syntax';
import { formatTypeAt } from '../../analysis/format-type';
import type { Splice } from '../../util/files/splice';
import { includesKind, isUninformative } from './type-queries';
import { type NullishKind, NULLISH_KINDS } from './slots';
import type { TermReader } from './term';

type TypePrintingTools = Pick<TermReader, 'ts' | 'checker'>;

/** A type as source text. `User | null` has the member `User` and the kind `null`. */
export interface PrintedType {
  /** The members of the union, other than `null` and `undefined`. */
  readonly members: readonly string[];
  readonly kinds: readonly NullishKind[];
  /** The edits that import the names that the members use. */
  readonly imports: readonly Splice[];
}

/** Matches types that nobody would write by hand, and that `--fix` promises not to write. */
const UNWANTED_TYPE =
  /\b(any|unknown|never|typeof|import|this|Function|Object|String|Number|Boolean)\b|[{}]|=>|\.\.\./;
/** With Node's types installed, the compiler infers this for a timer, which is a number in a browser. */
const NODE_TIMER = /\bNodeJS\.Time(out|r)\b/g;
export const TIMER_TYPE = 'ReturnType<typeof setTimeout>';
const MAX_LENGTH = 80;
const MAX_MEMBERS = 2;

/**
 * Prints the union of some types as a person would write it at a given node: `1`, `2` and `null`
 * become `number | null`. Returns undefined if the result is too long or too vague.
 */
export function printUnionType(
  tools: TypePrintingTools,
  types: readonly ts.Type[],
  location: ts.Node,
): PrintedType | undefined {
  const { ts, checker } = tools;
  if (types.some(({ flags }) => flags & ts.TypeFlags.Any)) {
    return undefined;
  }
  const nonNullTypes = types
    .filter((type) => !isUninformative(tools, type))
    .map((type) => type.getNonNullableType())
    .map((type) =>
      type.aliasSymbol ? type : checker.getWidenedType(checker.getBaseTypeOfLiteralType(type)),
    );
  const distinct = [...new Set(nonNullTypes)];
  // Drop each type that another covers. If two types cover each other, keep the first.
  const widest = distinct.filter(
    (type, index) =>
      !distinct.some(
        (other, otherIndex) =>
          otherIndex !== index &&
          isAssignable(checker, type, other) &&
          (otherIndex < index || !isAssignable(checker, other, type)),
      ),
  );
  const { members, imports } = printTypeWithImports(tools, widest, location);
  const text = members.join(' | ');
  return members.length > 0 &&
    members.length <= MAX_MEMBERS &&
    text.length <= MAX_LENGTH &&
    !UNWANTED_TYPE.test(text)
    ? {
        members: members.map((item) => item.replace(NODE_TIMER, TIMER_TYPE)),
        kinds: NULLISH_KINDS.filter((kind) =>
          types.some((type) => includesKind(tools, type, kind)),
        ),
        imports,
      }
    : undefined;
}

/** Prints each type as it can be written at a node, with the edits that import the names in them. */
export function printTypeWithImports(
  { ts, checker }: TypePrintingTools,
  types: readonly ts.Type[],
  location: ts.Node,
): Omit<PrintedType, 'kinds'> {
  const file = location.getSourceFile();
  const declaredInFile = new Set(file.statements.flatMap((node) => listDeclaredNames(ts, node)));
  const imports = new Map<string, Splice[]>();
  // Replace `import('./user').User` by `User` and an import, unless that name is taken.
  const members = types.map((type) =>
    formatTypeAt(ts, checker, type, location).replace(
      /import\('([^']+)'\)\.(\w+)/g,
      (match, from: string, name: string) => {
        const edits = declaredInFile.has(name)
          ? []
          : createFileImportEdits(ts, file, { name, from });
        imports.set(name, edits);
        return edits.length > 0 ? name : match;
      },
    ),
  );
  return { members, imports: [...imports.values()].flat() };
}

/** Joins members and nullish kinds into a union, with `null` and `undefined` last. */
export function formatUnion(members: readonly string[], ...kinds: (readonly string[])[]): string {
  return [...members, ...NULLISH_KINDS.filter((kind) => kinds.flat().includes(kind))].join(' | ');
}
