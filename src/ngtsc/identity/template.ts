import type { ParseSourceSpan } from '@angular/compiler';
import { excerpt, hintOf, type Identity, SCOPE_SEPARATOR } from '../../model/identity';
import { lastStartingBy, type FileSpan } from '../span';
import { isShorthandTemplate, type TreeNode } from '../template/flatten';
import type { Ng } from '../toolchain';

const FLAGGED_WORDS = 16;
const CONTEXT_WORDS = 8;

/**
 * The identity of a finding in a template, or `undefined` where the span lies outside it.
 *
 * @param nodes The template's nodes, in the order of their starts.
 */
export function templateIdentity(
  ng: Ng,
  component: string,
  nodes: readonly TreeNode[],
  span: FileSpan,
): Identity | undefined {
  const path: TreeNode[] = [];
  let entry = nodes[lastStartingBy(nodes, span.start, ({ start }) => start)];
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
  const labels = markup.flatMap((item) => labelOf(ng, item, source) ?? []).reverse();
  const binding = markup.flatMap((item) => keyOf(item, source) ?? [])[0];
  const place = [component, ...labels].join(SCOPE_SEPARATOR);
  const statement = markup.find((item) => keyOf(item, source) === undefined);
  const opening = (item: TreeNode | undefined): string =>
    item ? source.slice(item.start, openingEnd(item)) : '';
  return {
    scope: binding === undefined ? place : `${place} [${binding}]`,
    text: textOf(ng, path, span),
    hint: hintOf(opening(statement), opening(statement?.previous ?? statement?.parent?.previous)),
  };
}

function textOf(ng: Ng, path: readonly TreeNode[], { file, start, end }: FileSpan): string {
  const slice = (from: number, to: number, words = CONTEXT_WORDS): string =>
    excerpt(file.text.slice(from, to), words);
  const [flagged, ...parents] = path as [TreeNode, ...TreeNode[]];
  const tag =
    'startSourceSpan' in flagged.node &&
    start === flagged.start &&
    /^[<@][^\s/>({]+/.exec(file.text.slice(start, end));
  if (tag) {
    // The element is flagged, whatever attributes it has.
    return `«${tag[0].toLowerCase()}»`;
  }
  const text = `«${slice(start, end, FLAGGED_WORDS)}»`;
  if (!(flagged.node instanceof ng.AST)) {
    const value = (flagged.node as { valueSpan?: ParseSourceSpan }).valueSpan;
    return value && value.start.offset >= end
      ? `${text}="${slice(value.start.offset, value.end.offset)}"`
      : text;
  }
  const before = flagged.start < start ? slice(flagged.start, start) : '';
  const user = parents.find(
    ({ node }) => !(node instanceof ng.ParenthesizedExpression || node instanceof ng.NonNullAssert),
  );
  if (user?.node instanceof ng.Call && user.node.receiver.sourceSpan.end <= start) {
    return `${slice(user.start, user.node.receiver.sourceSpan.end)}(${before}${text})`;
  }
  return before + text + (user?.node instanceof ng.PropertyRead ? `.${user.node.name}` : '');
}

/** The name of an element or block. */
function labelOf(ng: Ng, { node, start }: TreeNode, source: string): string | undefined {
  // An `@if` groups its branches and, from Angular 21, cases are grouped too.
  const isGroup = 'branches' in node || ('cases' in node && 'children' in node);
  if (!('startSourceSpan' in node) || isGroup || isShorthandTemplate(ng, node)) {
    return undefined;
  }
  return /^(?:<|(?=@))([^\s/>({]+)/.exec(source.slice(start, start + 100))?.[1]?.toLowerCase();
}

/** The name of an attribute or binding. */
function keyOf({ node }: TreeNode, source: string): string | undefined {
  const { keySpan } = node as { keySpan?: ParseSourceSpan };
  return keySpan && excerpt(source.slice(keySpan.start.offset, keySpan.end.offset), FLAGGED_WORDS);
}

/** Where the start tag of an element, or the head of a block, ends. */
function openingEnd({ node, end }: TreeNode): number {
  return (node as { startSourceSpan?: ParseSourceSpan }).startSourceSpan?.end.offset ?? end;
}
