import type * as ts from 'typescript';
import type { Ts } from '../../ngtsc/toolchain';
import type { Splice } from '../../util/files/splice';
import type { LocalFix } from './source-fixes';

/**
 * Removes a component's unused standalone imports. They are all removed in one fix, because their
 * commas depend on one another.
 *
 * @param flagged Every node that Angular reports as unused: an item of the list, or the name
 * `imports` if all items are unused.
 */
export function removeUnusedImports(
  ts: Ts,
  checker: ts.TypeChecker,
  node: ts.Node,
  flagged: readonly ts.Node[],
): LocalFix | undefined {
  const list = ts.isPropertyAssignment(node.parent) ? node.parent.initializer : node.parent;
  if (!ts.isArrayLiteralExpression(list) || !ts.isPropertyAssignment(list.parent)) {
    return undefined;
  }
  const areAllUnused = ts.isPropertyAssignment(node.parent);
  // A module with obvious side effects must still be loaded, so its import stays.
  const hasSideEffects = ({ statements }: ts.SourceFile): boolean =>
    statements.some(
      (item) =>
        ts.isExpressionStatement(item) || (ts.isImportDeclaration(item) && !item.importClause),
    );
  const isSafeToUnload = (name: ts.Identifier): boolean => {
    const source = checker.getTypeAtLocation(name).getSymbol()?.valueDeclaration?.getSourceFile();
    return (
      source !== undefined &&
      (source.isDeclarationFile || source === name.getSourceFile() || !hasSideEffects(source))
    );
  };
  const unused = list.elements.filter(
    (item) =>
      ts.isIdentifier(item) && (areAllUnused || flagged.includes(item)) && isSafeToUnload(item),
  );
  if (unused.length === 0 || !(areAllUnused || unused.includes(node as ts.Expression))) {
    return undefined;
  }
  const file = list.getSourceFile();
  const countOccurrences = (name: string): number =>
    file.text.split(new RegExp(`(?<![\\w$/])${name.replaceAll('$', '\\$')}(?![\\w$])`)).length - 1;
  // A name that occurs twice is only in its import declaration and in the list, so both can go.
  const names = unused.map((item) => item.getText()).filter((name) => countOccurrences(name) === 2);
  const statements = file.statements
    .filter(ts.isImportDeclaration)
    .flatMap((statement): Splice[] => {
      const bindings = statement.importClause?.namedBindings;
      if (!bindings || !ts.isNamedImports(bindings)) {
        return [];
      }
      const removed = bindings.elements.filter(({ name }) => names.includes(name.text));
      const lineEnd = /^[ \t]*\r?\n/.exec(file.text.slice(statement.end))?.[0].length ?? 0;
      const isEmptied =
        removed.length > 0 &&
        removed.length === bindings.elements.length &&
        !statement.importClause.name;
      return isEmptied
        ? [{ start: statement.getStart(), end: statement.end + lineEnd, text: '' }]
        : removeItems(bindings, bindings.elements, removed);
    });
  const edits = [...statements, ...removeItems(list, list.elements, unused)];
  // Offer no fix if it would delete a comment.
  return edits.some(({ start, end }) =>
    /\/[/*]/.test(file.text.slice(start, end).replace(/['"].*['"]/, '')),
  )
    ? undefined
    : { isSafe: false, edits };
}

/** Returns the edits that remove items from a bracketed list, together with their commas. */
function removeItems(
  list: ts.Node,
  items: ts.NodeArray<ts.Node>,
  removed: readonly ts.Node[],
): Splice[] {
  const lastKept = items.findLast((item) => !removed.includes(item));
  if (!lastKept) {
    return removed.length > 0 ? [{ start: list.getStart() + 1, end: list.end - 1, text: '' }] : [];
  }
  const innerEdits = removed
    .filter((item) => item.pos < lastKept.pos)
    .map((item) => ({
      start: item.getStart(),
      end: items[items.indexOf(item) + 1]?.getStart() ?? item.end,
      text: '',
    }));
  const last = items.at(-1) ?? lastKept;
  return last === lastKept
    ? innerEdits
    : [...innerEdits, { start: lastKept.end, end: last.end, text: '' }];
}
