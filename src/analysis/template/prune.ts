import type * as ts from 'typescript';
import type { Span } from '../../model/template-nodes';
import { groupBy } from '../../util/collections';
import { type Splice, spliceAll } from '../../util/files/splice';
import { MARKS } from '../../ngtsc/private-api/type-check-block';
import type { Ts } from '../../ngtsc/toolchain';

/**
 * Returns the edits that reduce a type-check block to the code for some spans of its template. The
 * conditions around that code are kept, and so is each statement that declares or sets a variable
 * that the code uses.
 */
export function cutsOutside(ts: Ts, section: ts.Node, wanted: readonly Span[]): Splice[] {
  const { text } = section.getSourceFile();
  const isWanted = ({ pos, end }: ts.Node): boolean =>
    [...text.slice(pos, end).matchAll(MARKS.span)].some(([, from, to]) =>
      wanted.some((span) => span.start <= Number(from) && Number(to) <= span.end),
    );
  const variablesIn = (item: ts.Node): string[] => item.getText().match(MARKS.variable) ?? [];
  const isNeeded = (item: ts.Statement): boolean =>
    isWanted(item) ||
    ts.isBreakStatement(item) ||
    (ts.isVariableStatement(item) && variablesIn(item).length === 0);
  const spare = new Set<ts.Statement>();
  const visit = (node: ts.Node): void => {
    if (ts.isBlock(node) || ts.isCaseOrDefaultClause(node)) {
      node.statements.forEach((item) => (isNeeded(item) ? visit(item) : spare.add(item)));
    } else if (!ts.isExpression(node)) {
      ts.forEachChild(node, visit);
    }
  };
  visit(section);

  const cuts = (): Splice[] =>
    [...spare].map((item) => ({ start: item.getStart(), end: item.end, text: '' }));
  const used = new Set(
    spliceAll(text, cuts(), section.getStart(), section.end).match(MARKS.variable),
  );
  const bySubject = groupBy(
    [...spare].filter((item) => ts.isVariableStatement(item) || ts.isExpressionStatement(item)),
    (item) => variablesIn(item)[0],
  );
  // A Set's iterator also visits the variables that the loop adds.
  for (const variable of used) {
    for (const item of bySubject.get(variable) ?? []) {
      spare.delete(item);
      variablesIn(item).forEach((other) => used.add(other));
    }
  }
  return cuts();
}
