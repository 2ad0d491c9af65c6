import type * as ts from 'typescript';
import type { Compilation } from '../ngtsc/private-api/compilation';
import { findAll, getDeclarationName } from '../ngtsc/syntax';
import { getUnionMembers } from './types';

/** Stands for the name of an event that bubbles, if that name is not constant. */
export const ANY_EVENT = '*';

/** Lists the names of the DOM events that a file creates, as in `new CustomEvent('picked')`. */
export function listCreatedEvents(program: Compilation, file: ts.SourceFile): string[] {
  const { ts } = program.toolchain;
  if (!/Event\b/.test(file.text)) {
    return [];
  }
  const mayBubble = (options: ts.Expression | undefined): boolean =>
    options !== undefined &&
    (!ts.isObjectLiteralExpression(options) ||
      options.properties.some((item) => ['', 'bubbles'].includes(getDeclarationName(item))));
  const names = findAll(ts, file, ts.isCallOrNewExpression).flatMap((node) => {
    const [name, options] = node.arguments ?? [];
    const callee = ts.isPropertyAccessExpression(node.expression)
      ? node.expression.name
      : node.expression;
    const pattern = ts.isNewExpression(node) ? /^(Custom)?Event$/ : /^init(Custom)?Event$/;
    if (!name || !ts.isIdentifier(callee) || !pattern.test(callee.text)) {
      return [];
    }
    const type = program.getProgramFor(file).getTypeChecker().getTypeAtLocation(name);
    return getUnionMembers(type).flatMap((part) =>
      part.isStringLiteral() ? part.value : mayBubble(options) ? ANY_EVENT : [],
    );
  });
  // The order of a union's members differs between runs.
  return [...new Set(names)].sort();
}
