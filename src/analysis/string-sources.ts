import type * as ts from 'typescript';
import type { TemplateContext } from '../model/check';
import type { Expression } from '../model/template-nodes';
import { descendantsOf, getParentSkippingParentheses } from '../model/template-walk';
import { getOrCompute } from '../util/collections';
import { findAll, getMetadataProperty } from '../ngtsc/syntax';
import { isAssignedInTemplate, startsWithThis } from './member-assignments';

const FORMS_OR_DOM_FILE = /\/@angular\/forms\/|\/lib\.dom\.d\.ts$/;
const INJECTS_ATTRIBUTE = /\b(Attribute|HostAttributeToken)\b/;

/**
 * Whether a value may come from a form control, the DOM or an HTML attribute, and so be a string at
 * run time whatever its declared type.
 */
export function mayBeStringAtRuntime(value: Expression, context: TemplateContext): boolean {
  const { ts, checker, component } = context;
  const isFromFormsOrDom = (symbol: ts.Symbol | undefined): boolean =>
    symbol?.declarations?.some((item) => FORMS_OR_DOM_FILE.test(item.getSourceFile().fileName)) ===
    true;
  // A cached run does not load what only the function bodies of another file import. There, only a
  // chain from `this` has the same types in every run.
  const isUnknown = (access: ts.PropertyAccessExpression): boolean =>
    access.getSourceFile() !== component.getSourceFile() &&
    ts.findAncestor(access, ts.isBlock) !== undefined &&
    !startsWithThis(ts, access);
  const readsFormsOrDom = (node: ts.Node): boolean =>
    INJECTS_ATTRIBUTE.test(context.sourceOf(node)) ||
    findAll(ts, node, ts.isPropertyAccessExpression).some(
      (access) =>
        access.name.text === 'value' ||
        isUnknown(access) ||
        isFromFormsOrDom(checker.getSymbolAtLocation(access.name)),
    );
  const findAssignments = (name: string): ts.Node[] =>
    findAll(ts, component, ts.isBinaryExpression).filter(
      ({ left, operatorToken }) =>
        operatorToken.kind === ts.SyntaxKind.EqualsToken &&
        ts.isPropertyAccessExpression(left) &&
        left.name.text === name,
    );
  const isInput = (member: ts.Declaration, name: string): boolean =>
    /@(\w+\.)?Input\b|=\s*(input|model)\b/.test(context.sourceOf(member)) ||
    getMetadataProperty(ts, component, 'inputs')?.getText().includes(name) === true;

  return descendantsOf([value]).some((node) => {
    if (node.kind !== 'read') {
      return false;
    }
    const symbol = context.symbolOf(node);
    const member = symbol?.valueDeclaration;
    const isEndOfChain = getParentSkippingParentheses(node).kind !== 'read';
    return (
      isFromFormsOrDom(symbol) ||
      getAssignedNames(context).has(node.name) ||
      findAssignments(node.name).some(readsFormsOrDom) ||
      (member
        ? readsFormsOrDom(member) || (isEndOfChain && isInput(member, node.name))
        : node.name === 'value')
    );
  });
}

const cache = new WeakMap<object, Set<string>>();

/** Returns the names that the template assigns to, in a two-way binding or an event listener. */
function getAssignedNames(context: TemplateContext): Set<string> {
  return getOrCompute(
    cache,
    context.roots,
    () =>
      new Set(
        descendantsOf(context.roots).flatMap((node) =>
          node.kind === 'read' && isAssignedInTemplate(node, context) ? node.name : [],
        ),
      ),
  );
}
