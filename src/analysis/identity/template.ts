import {
  createExcerpt,
  createIdentityHint,
  type Identity,
  type IdentityContext,
  SCOPE_SEPARATOR,
  type Statement,
  MAX_STATEMENT_WORDS,
} from '../../model/identity';
import { type FileSpan, findLastIndexByStart } from '../../ngtsc/span';
import {
  isShorthandTemplate,
  type OptionalNodeProperties,
  type TreeNode,
} from '../../ngtsc/template/flatten';
import type { Ng } from '../../ngtsc/toolchain';

const FLAGGED_WORDS = 16;
const CONTEXT_WORDS = 8;

/** What the identities in a template say about its component. */
export interface TemplateOwner {
  readonly name: string;
  readonly selector: string | undefined;
  /** The hash for `Identity.body`. */
  readonly body: string;
}

/**
 * Computes the identity of a finding in a template. Returns undefined if the span is outside the
 * template.
 *
 * @param nodes The template's nodes, sorted by start offset.
 * @param findWorkspaceNames Returns the names in the given nodes that the workspace declares.
 */
export function computeTemplateIdentity(
  ng: Ng,
  component: TemplateOwner,
  nodes: readonly TreeNode[],
  span: FileSpan,
  findWorkspaceNames: (nodes: readonly TreeNode[]) => IdentityContext['names'],
): Identity | undefined {
  const path: TreeNode[] = [];
  let entry = nodes[findLastIndexByStart(nodes, span.start, ({ start }) => start)];
  for (; entry; entry = entry.parent) {
    if (path.length > 0 || span.end <= entry.end) {
      path.push(entry);
    }
  }
  const [flagged] = path;
  if (!flagged) {
    return undefined;
  }
  const source = span.file.text;
  const markup = path.filter(({ node }) => !(node instanceof ng.AST));
  const binding = path.find((item) => isWholeExpression(ng, item)) ?? flagged;
  return {
    scope: formatScope(ng, component.name, markup, source),
    text: formatFlaggedText(ng, path, span),
    hint: createIdentityHint(...getOpeningAndPrevious(markup, source)),
    body: component.body,
    statement: getBindingText(ng, binding, source),
    context: {
      isInTemplate: true,
      isField: false,
      selector: component.selector,
      names: findWorkspaceNames([...markup.slice(0, 1), ...listNodesWithin(nodes, binding)]),
    },
  };
}

/**
 * Lists every binding and tag of a template, with the scope and text that a finding in it would
 * have.
 */
export function listTemplateStatements(
  ng: Ng,
  component: string,
  nodes: readonly TreeNode[],
  source: string,
): Statement[] {
  return nodes.flatMap((item) => {
    const isStatement =
      item.node instanceof ng.AST
        ? isWholeExpression(ng, item)
        : getTagOrBlockName(ng, item, source) !== undefined ||
          (getAttributeName(item, source) !== undefined && !hasExpression(item));
    const markup: TreeNode[] = [];
    for (let entry = isStatement ? item : undefined; entry; entry = entry.parent) {
      markup.push(...(entry.node instanceof ng.AST ? [] : [entry]));
    }
    return isStatement
      ? {
          scope: formatScope(ng, component, markup, source),
          statement: getBindingText(ng, item, source),
          previous: getOpeningAndPrevious(markup, source)[1],
          isInTemplate: true,
        }
      : [];
  });
}

/**
 * Returns the start tag or text that a node belongs to, and that of the previous sibling.
 *
 * @param markup A node and its ancestors, innermost first.
 */
function getOpeningAndPrevious(markup: readonly TreeNode[], source: string): [string, string] {
  const own = markup.find((item) => getAttributeName(item, source) === undefined);
  const getText = (item: TreeNode | undefined): string =>
    item ? source.slice(item.start, getOpeningEnd(item)) : '';
  return [getText(own), getText(own?.previous ?? own?.parent?.previous)];
}

/**
 * Formats the scope of a finding: the component, the enclosing elements and blocks, and the
 * binding, as in `UserCard > div > input [value]`.
 *
 * @param markup A node and its ancestors, innermost first.
 */
function formatScope(
  ng: Ng,
  component: string,
  markup: readonly TreeNode[],
  source: string,
): string {
  const labels = markup.flatMap((item) => getTagOrBlockName(ng, item, source) ?? []).reverse();
  const binding = markup.flatMap((item) => getAttributeName(item, source) ?? [])[0];
  const place = [component, ...labels].join(SCOPE_SEPARATOR);
  return binding === undefined ? place : `${place} [${binding}]`;
}

/**
 * Whether a node is an expression that is not part of a larger expression. Each `{{ }}` in a text
 * counts separately.
 */
function isWholeExpression(ng: Ng, { node, parent }: TreeNode): boolean {
  const isExpression = (item: unknown): boolean =>
    item instanceof ng.AST && !(item instanceof ng.Interpolation);
  return isExpression(node) && !isExpression(parent?.node);
}

function hasExpression({ node }: TreeNode): boolean {
  return 'handler' in node || ('value' in node && typeof node.value === 'object');
}

/**
 * Returns the first nodes inside a node. Returns none for an element or block, because its children
 * are not part of its statement text.
 */
function listNodesWithin(nodes: readonly TreeNode[], { node, start, end }: TreeNode): TreeNode[] {
  const last =
    'startSourceSpan' in node ? -1 : findLastIndexByStart(nodes, end - 1, (item) => item.start);
  const first = findLastIndexByStart(nodes, start - 1, (item) => item.start) + 1;
  return nodes.slice(first, Math.min(last + 1, first + 3 * MAX_STATEMENT_WORDS));
}

/**
 * Returns the text of an expression, an attribute's value or a start tag. A start tag omits `*ng…`
 * and `[ngSwitch]` attributes, which a migration to built-in control flow removes.
 */
function getBindingText(ng: Ng, item: TreeNode, source: string): string {
  const { valueSpan } = item.node as OptionalNodeProperties;
  const text = valueSpan
    ? source.slice(valueSpan.start.offset, valueSpan.end.offset)
    : source.slice(item.start, item.node instanceof ng.AST ? item.end : getOpeningEnd(item));
  return createExcerpt(
    'startSourceSpan' in item.node
      ? text.replace(/\s(\*ng\w+|\[ngSwitch\])(=("[^"]*"|'[^']*'))?|\s*\/?>$/g, '')
      : text,
    MAX_STATEMENT_WORDS,
  );
}

/** Formats the flagged text between `«` and `»`, with a little of its context. */
function formatFlaggedText(
  ng: Ng,
  path: readonly TreeNode[],
  { file, start, end }: FileSpan,
): string {
  const slice = (from: number, to: number, words = CONTEXT_WORDS): string =>
    createExcerpt(file.text.slice(from, to), words);
  const [flagged, ...parents] = path as [TreeNode, ...TreeNode[]];
  const tag =
    'startSourceSpan' in flagged.node &&
    start === flagged.start &&
    /^[<@][^\s/>({]+/.exec(file.text.slice(start, end));
  if (tag) {
    // The whole element is flagged, so its attributes should not affect the identity.
    return `«${tag[0].toLowerCase()}»`;
  }
  const text = `«${slice(start, end, FLAGGED_WORDS)}»`;
  if (!(flagged.node instanceof ng.AST)) {
    const value = (flagged.node as OptionalNodeProperties).valueSpan;
    return value && value.start.offset >= end
      ? `${text}="${slice(value.start.offset, value.end.offset)}"`
      : text;
  }
  const before = flagged.start < start ? slice(flagged.start, start) : '';
  const consumer = parents.find(
    ({ node }) => !(node instanceof ng.ParenthesizedExpression || node instanceof ng.NonNullAssert),
  );
  if (consumer?.node instanceof ng.Call && consumer.node.receiver.sourceSpan.end <= start) {
    return `${slice(consumer.start, consumer.node.receiver.sourceSpan.end)}(${before}${text})`;
  }
  return (
    before + text + (consumer?.node instanceof ng.PropertyRead ? `.${consumer.node.name}` : '')
  );
}

/** Returns the name of an element or block, such as `div` or `@if`. */
function getTagOrBlockName(ng: Ng, { node, start }: TreeNode, source: string): string | undefined {
  // An `@if` node only groups its branches. From Angular 21, `@case` blocks are grouped too.
  const isGroup = 'branches' in node || ('cases' in node && 'children' in node);
  if (!('startSourceSpan' in node) || isGroup || isShorthandTemplate(ng, node)) {
    return undefined;
  }
  return /^(?:<|(?=@))([^\s/>({]+)/.exec(source.slice(start, start + 100))?.[1]?.toLowerCase();
}

/** Returns the name of an attribute or binding. */
function getAttributeName({ node }: TreeNode, source: string): string | undefined {
  const { keySpan } = node as OptionalNodeProperties;
  return (
    keySpan && createExcerpt(source.slice(keySpan.start.offset, keySpan.end.offset), FLAGGED_WORDS)
  );
}

/** Returns the offset at which an element's start tag, or a block's header, ends. */
function getOpeningEnd({ node, end }: TreeNode): number {
  return (node as OptionalNodeProperties).startSourceSpan?.end.offset ?? end;
}
