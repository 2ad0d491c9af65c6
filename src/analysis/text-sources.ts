import type * as ts from 'typescript';
import type { TemplateContext } from '../model/check';
import type { Expression } from '../model/template-nodes';
import { descendantsOf, userOf } from '../model/template-walk';
import { remembered } from '../util/collections';
import { findAll, metadataProperty } from '../ngtsc/syntax';
import { isWritten } from './writers';

const FROM_PAGE = /\/@angular\/forms\/|\/lib\.dom\.d\.ts$/;
const ATTRIBUTE = /\b(Attribute|HostAttributeToken)\b/;

/**
 * Whether a value may come from a form control, the DOM or an HTML attribute, and so be a string at
 * run time whatever its declared type.
 */
export function mayBeText(value: Expression, context: TemplateContext): boolean {
  const { ts, checker, component } = context;
  const isFromPage = (symbol: ts.Symbol | undefined): boolean =>
    symbol?.declarations?.some((item) => FROM_PAGE.test(item.getSourceFile().fileName)) === true;
  const readsPage = (node: ts.Node): boolean =>
    ATTRIBUTE.test(context.sourceOf(node)) ||
    findAll(ts, node, ts.isPropertyAccessExpression).some(
      ({ name }) => name.text === 'value' || isFromPage(checker.getSymbolAtLocation(name)),
    );
  const assigned = (name: string): ts.Node[] =>
    findAll(ts, component, ts.isBinaryExpression).filter(
      ({ left, operatorToken }) =>
        operatorToken.kind === ts.SyntaxKind.EqualsToken &&
        ts.isPropertyAccessExpression(left) &&
        left.name.text === name,
    );
  const isInput = (member: ts.Declaration, name: string): boolean =>
    /@(\w+\.)?Input\b|=\s*(input|model)\b/.test(context.sourceOf(member)) ||
    metadataProperty(ts, component, 'inputs')?.getText().includes(name) === true;

  return descendantsOf([value]).some((node) => {
    if (node.kind !== 'read') {
      return false;
    }
    const symbol = context.symbolOf(node);
    const member = symbol?.valueDeclaration;
    const isLast = userOf(node).kind !== 'read';
    return (
      isFromPage(symbol) ||
      writtenNames(context).has(node.name) ||
      assigned(node.name).some(readsPage) ||
      (member ? readsPage(member) || (isLast && isInput(member, node.name)) : node.name === 'value')
    );
  });
}

const cache = new WeakMap<object, Set<string>>();

/** Returns the names that the template assigns to, in a two-way binding or an event listener. */
function writtenNames(context: TemplateContext): Set<string> {
  return remembered(
    cache,
    context.roots,
    () =>
      new Set(
        descendantsOf(context.roots).flatMap((node) =>
          node.kind === 'read' && isWritten(node, context) ? node.name : [],
        ),
      ),
  );
}
