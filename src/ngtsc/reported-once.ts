import type * as ts from 'typescript';
import { lazy, memoized } from '../util/collections';
import type { Compilation } from './private-api/compilation';
import { spanOf } from './span';
import { findAll, nodeCovering } from './syntax';

/**
 * The codes of "this type cannot be iterated". TypeScript reports them only for the first use of
 * each union type, so whether a file has one depends on the files that were checked before it.
 */
export const REPORTED_ONCE = ['TS2488', 'TS2504'];

/**
 * Creates a test for whether a full check would have reported a diagnostic in an earlier file
 * instead.
 *
 * @param isUnchecked Whether the current check left a file out.
 */
export function repeatsIn(
  program: Compilation,
  isUnchecked: (file: string) => boolean,
): (diagnostic: ts.Diagnostic) => boolean {
  const { ts } = program.toolchain;
  const files = lazy(() => program.files().filter(({ isDeclarationFile }) => !isDeclarationFile));
  const iteratedIn = memoized((file: ts.SourceFile): ts.Type[] =>
    findAll(
      ts,
      file,
      (node) =>
        ts.isSpreadElement(node) || ts.isForOfStatement(node) || ts.isArrayBindingPattern(node),
    )
      .map((node) => (ts.isArrayBindingPattern(node) ? node.parent : node.expression))
      .map((node) => program.programFor(file).getTypeChecker().getTypeAtLocation(node)),
  );
  return (diagnostic) => {
    const span = REPORTED_ONCE.includes(`TS${diagnostic.code}`) ? spanOf(diagnostic) : undefined;
    const index = span ? files().indexOf(span.file) : -1;
    const type =
      span && index >= 0
        ? program.programFor(span.file).getTypeChecker().getTypeAtLocation(nodeCovering(ts, span))
        : undefined;
    return (
      type?.isUnion() === true &&
      files()
        .slice(0, index)
        .some((file) => isUnchecked(file.fileName) && iteratedIn(file).includes(type))
    );
  };
}
