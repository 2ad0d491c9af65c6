import type * as Parse5 from 'parse5';
import { memoize } from '../util/collections';

type Node = Parse5.DefaultTreeAdapterMap['node'];

/** Whether an HTML parser leaves an element, or else a text, inside the given tags. */
export function keepsNesting(outer: readonly string[], tag: string | undefined): boolean {
  return isKept(`${outer.map((name) => `<${name}>`).join('')}${tag ? `<${tag}>` : 'text'}`);
}

/** Parses some start tags, and tests that each has become the only child of the one before. */
const isKept = memoize((html: string): boolean => {
  // Most apps have no hydration, so they need not load the parser.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { parseFragment } = require('parse5') as typeof Parse5;
  const print = (node: Node): string => {
    const children = 'childNodes' in node ? node.childNodes : [];
    const inner = children.map(print).join('|');
    return 'tagName' in node
      ? `<${node.tagName.toLowerCase()}>${inner}`
      : 'value' in node
        ? node.value
        : inner;
  };
  return print(parseFragment(html)) === html;
});
