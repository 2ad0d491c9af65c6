import type { Content, Element, Span } from '../model/template-nodes';
import { bareElement, descendantsOf } from '../model/template-walk';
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
  // The same characters can stand in an attribute, in text, or in the <style> of an SVG.
  const isTaken = (offset: number): boolean =>
    nodes.some((node) =>
      node.kind === 'element'
        ? node.start === offset || (node.name.endsWith(':style') && isIn(node, offset))
        : (node.kind === 'attribute' || node.kind === 'text') && isIn(node, offset),
    );
  const inSvg = (offset: number): boolean =>
    nodes.some((node) => node.kind === 'element' && node.name === 'svg:svg' && isIn(node, offset));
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
  const comments = matches.flatMap(({ match: [, body], start, end }) => {
    const codes = body === undefined ? undefined : codesIn(body);
    const later = codes ? content.filter((node) => node.start >= end) : [];
    const first = Math.min(...later.map((node) => node.start));
    // A `*directive` and its element start together.
    return codes
      ? {
          start,
          end,
          codes,
          covers: later.filter((node) => node.start === first).flatMap(ownSpans),
        }
      : [];
  });
  return { styles, comments };
}

function isIn({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset < end;
}

/** A node's own bindings and text, without the elements in it. */
function ownSpans(node: Content): Span[] {
  return node.kind === 'text'
    ? [node]
    : [node.startTag, ...node.children.filter(({ kind }) => kind === 'text')];
}
