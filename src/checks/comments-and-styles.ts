import type { Content, Element, Span } from '../model/template-nodes';
import { bareElement, descendantsOf } from '../model/template-walk';
import { lastStartingBy } from '../ngtsc/span';
import { groupBy } from '../util/collections';
import { codesIn, IGNORE_MARK } from './suppressions';

/** What the compiler leaves out of a template's tree, found again in its text. */
export interface CommentsAndStyles {
  readonly styles: readonly Element[];
  readonly comments: readonly (Span & { readonly codes: string[]; readonly covers: Span[] })[];
}

const COMMENT_OR_STYLE = /<!--([^]*?)-->|(<style(?=[\s>])[^>]*>)[^]*?(?:<\/style\s*>|$)/gi;

export function commentsAndStylesIn(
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
  // The same characters can stand in an attribute, in text, or in the <style> of an SVG.
  const isInText = coverOf([
    ...elements.filter(({ name }) => name.endsWith(':style')),
    ...nodes.filter(({ kind }) => kind === 'attribute' || kind === 'text'),
  ]);
  const isTaken = (offset: number): boolean => starts.has(offset) || isInText(offset);
  const inSvg = coverOf(elements.filter(({ name }) => name === 'svg:svg'));
  const matches = [...source.matchAll(COMMENT_OR_STYLE)]
    .map((match) => ({
      match,
      start: range.start + match.index,
      end: range.start + match.index + match[0].length,
    }))
    .filter(({ start }) => !isTaken(start));

  const styles = matches.flatMap(({ match: [, , tag], start, end }) =>
    tag && !inSvg(start) ? bareElement('style', { start, end }, start + tag.length) : [],
  );
  const content = [...nodes, ...styles].filter((node): node is Content =>
    ['element', 'block', 'text'].includes(node.kind),
  );
  // A `*directive` and its element start together.
  const byStart = [...groupBy(content, ({ start }) => start)].sort(([a], [b]) => a - b);
  const comments = matches.flatMap(({ match: [, body], start, end }) => {
    const codes = body === undefined ? undefined : codesIn(body);
    const next = byStart[lastStartingBy(byStart, end - 1, ([offset]) => offset) + 1]?.[1] ?? [];
    return codes ? { start, end, codes, covers: next.flatMap(ownSpans) } : [];
  });
  return { styles, comments };
}

/** Tells whether an offset is in any of some spans. */
function coverOf(spans: readonly Span[]): (offset: number) => boolean {
  let reach = 0;
  const sorted = spans
    .slice()
    .sort((a, b) => a.start - b.start)
    .map(({ start, end }) => ({ start, end: (reach = Math.max(reach, end)) }));
  return (offset) =>
    offset < (sorted[lastStartingBy(sorted, offset, ({ start }) => start)]?.end ?? 0);
}

/** A node's own bindings and text, without the elements in it. */
export function ownSpans(node: Content): Span[] {
  return node.kind === 'text'
    ? [node]
    : [node.startTag, ...node.children.filter(({ kind }) => kind === 'text')];
}
