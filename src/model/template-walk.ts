import type { Attribute, Element, Expression, Span, TemplateNode } from './template-nodes';

/** Yields the ancestors of a node, nearest first. */
export function* ancestorsOf(node: TemplateNode): Generator<TemplateNode> {
  for (let { parent } = node; parent; parent = parent.parent) {
    yield parent;
  }
}

/** Returns an element's attribute or binding with this name. `[attr.name]` counts too. */
export function attributeOf(element: Element, name: string): Attribute | undefined {
  return element.attributes.find(
    (item) =>
      (item.name === name || item.name === `attr.${name}`) &&
      ['static', 'bound', 'interpolated'].includes(item.form),
  );
}

export function withoutParentheses(node: Expression): Expression {
  return node.kind === 'parentheses' && node.operands[0]
    ? withoutParentheses(node.operands[0])
    : node;
}

/** Returns the parent of an expression, skipping any parentheses around the expression. */
export function getParentSkippingParentheses(node: Expression): TemplateNode {
  return node.parent.kind === 'parentheses'
    ? getParentSkippingParentheses(node.parent)
    : node.parent;
}

/** Returns a node's direct children: its attributes, expressions and content. */
export function getTemplateChildren(node: TemplateNode): readonly TemplateNode[] {
  switch (node.kind) {
    case 'element':
      return [...node.attributes, ...node.children];
    case 'block':
      return [...node.attributes, ...node.expressions, ...node.children];
    case 'attribute':
    case 'text':
      return node.expressions;
    default:
      return node.operands;
  }
}

/** Returns the given nodes and all their descendants, parents first. */
export function descendantsOf(
  roots: readonly TemplateNode[],
  found: TemplateNode[] = [],
): TemplateNode[] {
  for (const node of roots) {
    found.push(node);
    descendantsOf(getTemplateChildren(node), found);
  }
  return found;
}

/**
 * Creates an element with no parent, attributes or content. It represents something that is not an
 * element in the compiler's tree, such as a `<style>`.
 */
export function createEmptyElement(name: string, span: Span, tagEnd = span.end): Element {
  const emptyFields = { parent: undefined, attributes: [], children: [], i18n: undefined };
  const startTag = { start: span.start, end: tagEnd };
  return { kind: 'element', name, ...span, startTag, isShorthand: false, ...emptyFields };
}

/** Whether a node is inside `ngNonBindable`, where Angular applies no bindings or directives. */
export function isNonBindable(node: TemplateNode): boolean {
  return [...ancestorsOf(node)].some(
    (outer) => outer.kind === 'element' && attributeOf(outer, 'ngNonBindable'),
  );
}
