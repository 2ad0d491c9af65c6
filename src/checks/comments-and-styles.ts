import type { Suppression } from '../model/suppression';
import type { Content, Element, Span } from '../model/template-nodes';
import { createEmptyElement, descendantsOf } from '../model/template-walk';
import { findLastIndexByStart } from '../ngtsc/span';
import { groupBy } from '../util/collections';
import { parseIgnoreComment, IGNORE_MARK } from './suppressions';

/**
 * The `<style>` elements and `ng-strict-ignore` comments of a template. The compiler leaves both
 * out of its tree, so they are recovered from the template's text.
 */
export interface CommentsAndStyles {
  readonly styles: readonly Element[];
  readonly comments: readonly (Span &
    Pick<Suppression, 'codes' | 'hasReason'> & { readonly covers: Span[] })[];
}

/** An HTML comment (group 1 is its body), or a `<style>` element (group 2 is its start tag). */
const COMMENT_OR_STYLE = /<!--([^]*?)-->|(<style(?=[\s>])[^>]*>)[^]*?(?:<\/style\s*>|$)/gi;

export function findCommentsAndStyles(
  text: string,
  range: Span,
  roots: readonly Content[],
): CommentsAndStyles {
  const source = text.slice(range.start, range.end);
  if (!source.includes(IGNORE_MARK) && !/<style/i.test(source)) {
    return { styles: [], comments: [] };
  }
  const nodes = descendantsOf(roots);
  const elements = nodes.filter((node) => node.kind === 'element');
  const starts = new Set(elements.map(({ start }) => start));
  // `<!--` and `<style` can also appear in an attribute, in text, or in the <style> of an SVG.
  const isInText = createSpanLookup([
    ...elements.filter(({ name }) => name.endsWith(':style')),
    ...nodes.filter(({ kind }) => kind === 'attribute' || kind === 'text'),
  ]);
  const isInParsedNode = (offset: number): boolean => starts.has(offset) || isInText(offset);
  const isInSvg = createSpanLookup(elements.filter(({ name }) => name === 'svg:svg'));
  const matches = [...source.matchAll(COMMENT_OR_STYLE)]
    .map((match) => ({
      match,
      start: range.start + match.index,
      end: range.start + match.index + match[0].length,
    }))
    .filter(({ start }) => !isInParsedNode(start));

  const styles = matches.flatMap(({ match: [, , tag], start, end }) =>
    tag && !isInSvg(start) ? createEmptyElement('style', { start, end }, start + tag.length) : [],
  );
  const content = [...nodes, ...styles].filter((node): node is Content =>
    ['element', 'block', 'text'].includes(node.kind),
  );
  // Several nodes can start at one offset, as a `*directive` and its element do.
  const byStart = [...groupBy(content, ({ start }) => start)].sort(([a], [b]) => a - b);
  const comments = matches.flatMap(({ match: [, body], start, end }) => {
    const parsed = body === undefined ? undefined : parseIgnoreComment(body);
    const next =
      byStart[findLastIndexByStart(byStart, end - 1, ([offset]) => offset) + 1]?.[1] ?? [];
    return parsed ? { start, end, ...parsed, covers: next.flatMap(getOwnSpans) } : [];
  });
  return { styles, comments };
}

/** Returns a function that tests whether an offset is inside any of the spans. */
function createSpanLookup(spans: readonly Span[]): (offset: number) => boolean {
  // Each span is extended to the furthest end so far, so one binary search is enough.
  let furthestEnd = 0;
  const sorted = spans
    .slice()
    .sort((a, b) => a.start - b.start)
    .map(({ start, end }) => ({ start, end: (furthestEnd = Math.max(furthestEnd, end)) }));
  return (offset) =>
    offset < (sorted[findLastIndexByStart(sorted, offset, ({ start }) => start)]?.end ?? 0);
}

/**
 * Returns the spans of a node's start tag and direct text, but not of nested elements or blocks.
 */
export function getOwnSpans(node: Content): Span[] {
  return node.kind === 'text'
    ? [node]
    : [node.startTag, ...node.children.filter(({ kind }) => kind === 'text')];
}
