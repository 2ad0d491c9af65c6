import type { Attribute, Element, Expression, Span, TemplateNode } from './template-nodes';

/** The nodes around one, nearest first. */
export function* ancestorsOf(node: TemplateNode): Generator<TemplateNode> {
  for (let { parent } = node; parent; parent = parent.parent) {
    yield parent;
  }
}

/** An element's attribute or binding of this name. `[attr.name]` counts too. */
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

/** What uses an expression, past any parentheses. */
export function userOf(node: Expression): TemplateNode {
  return node.parent.kind === 'parentheses' ? userOf(node.parent) : node.parent;
}

/** A node's attributes, expressions and content. */
export function childrenOf(node: TemplateNode): readonly TemplateNode[] {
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

/** Some nodes and all that is in them, parents first. */
export function descendantsOf(
  roots: readonly TemplateNode[],
  found: TemplateNode[] = [],
): TemplateNode[] {
  for (const node of roots) {
    found.push(node);
    descendantsOf(childrenOf(node), found);
  }
  return found;
}

/** An element with no parent and no content, for what the compiler's tree does not have as one. */
export function bareElement(name: string, span: Span, tagEnd = span.end): Element {
  const nothing = { parent: undefined, attributes: [], children: [], i18n: undefined };
  const startTag = { start: span.start, end: tagEnd };
  return { kind: 'element', name, ...span, startTag, isShorthand: false, ...nothing };
}

/** Whether a node stands inside `ngNonBindable`, where markup is only markup. */
export function isNonBindable(node: TemplateNode): boolean {
  return [...ancestorsOf(node)].some(
    (outer) => outer.kind === 'element' && attributeOf(outer, 'ngNonBindable'),
  );
}
