import type * as ts from 'typescript';
import { computeLazily, memoize } from '../util/collections';
import type { Compilation } from './private-api/compilation';
import { getDiagnosticSpan } from './span';
import { findAll, findCoveringNode } from './syntax';

/**
 * The codes of "this type cannot be iterated". TypeScript reports them only for the first use of
 * each union type, so whether a file has one depends on the files that were checked before it.
 */
export const ONCE_ONLY_CODES = ['TS2488', 'TS2504'];

/**
 * Creates a test for whether a full check would have reported a diagnostic in an earlier file
 * instead.
 *
 * @param isUnchecked Whether the current check left a file out.
 */
export function createRepeatedErrorTest(
  program: Compilation,
  isUnchecked: (file: string) => boolean,
): (diagnostic: ts.Diagnostic) => boolean {
  const { ts } = program.toolchain;
  const listSources = computeLazily(() =>
    program.listFiles().filter(({ isDeclarationFile }) => !isDeclarationFile),
  );
  const listIteratedTypes = memoize((file: ts.SourceFile): ts.Type[] =>
    findAll(
      ts,
      file,
      (node) =>
        ts.isSpreadElement(node) || ts.isForOfStatement(node) || ts.isArrayBindingPattern(node),
    )
      .map((node) => (ts.isArrayBindingPattern(node) ? node.parent : node.expression))
      .map((node) => program.getProgramFor(file).getTypeChecker().getTypeAtLocation(node)),
  );
  return (diagnostic) => {
    const span = ONCE_ONLY_CODES.includes(`TS${diagnostic.code}`)
      ? getDiagnosticSpan(diagnostic)
      : undefined;
    const index = span ? listSources().indexOf(span.file) : -1;
    const type =
      span && index >= 0
        ? program
            .getProgramFor(span.file)
            .getTypeChecker()
            .getTypeAtLocation(findCoveringNode(ts, span))
        : undefined;
    return (
      type?.isUnion() === true &&
      listSources()
        .slice(0, index)
        .some((file) => isUnchecked(file.fileName) && listIteratedTypes(file).includes(type))
    );
  };
}
