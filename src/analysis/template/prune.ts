import type * as ts from 'typescript';
import type { Span } from '../../model/template-nodes';
import { groupBy } from '../../util/collections';
import { type Splice, spliceAll } from '../../util/files/splice';
import { MARKERS } from '../../ngtsc/private-api/type-check-block';
import type { Ts } from '../../ngtsc/toolchain';

/**
 * Returns the edits that reduce a type-check block to the code for some spans of its template. The
 * conditions around that code are kept, and so is each statement that declares or sets a variable
 * that the code uses.
 */
export function createPruningEdits(ts: Ts, section: ts.Node, wanted: readonly Span[]): Splice[] {
  const { text } = section.getSourceFile();
  const isWanted = ({ pos, end }: ts.Node): boolean =>
    [...text.slice(pos, end).matchAll(MARKERS.span)].some(([, from, to]) =>
      wanted.some((span) => span.start <= Number(from) && Number(to) <= span.end),
    );
  const listVariables = (item: ts.Node): string[] => item.getText().match(MARKERS.variable) ?? [];
  const isNeeded = (item: ts.Statement): boolean =>
    isWanted(item) ||
    ts.isBreakStatement(item) ||
    (ts.isVariableStatement(item) && listVariables(item).length === 0);
  const removable = new Set<ts.Statement>();
  const visit = (node: ts.Node): void => {
    if (ts.isBlock(node) || ts.isCaseOrDefaultClause(node)) {
      node.statements.forEach((item) => (isNeeded(item) ? visit(item) : removable.add(item)));
    } else if (!ts.isExpression(node)) {
      ts.forEachChild(node, visit);
    }
  };
  visit(section);

  const createRemovals = (): Splice[] =>
    [...removable].map((item) => ({ start: item.getStart(), end: item.end, text: '' }));
  const used = new Set(
    spliceAll(text, createRemovals(), section.getStart(), section.end).match(MARKERS.variable),
  );
  const byFirstVariable = groupBy(
    [...removable].filter((item) => ts.isVariableStatement(item) || ts.isExpressionStatement(item)),
    (item) => listVariables(item)[0],
  );
  // A Set's iterator also visits the variables that the loop adds.
  for (const variable of used) {
    for (const item of byFirstVariable.get(variable) ?? []) {
      removable.delete(item);
      listVariables(item).forEach((other) => used.add(other));
    }
  }
  return createRemovals();
}
