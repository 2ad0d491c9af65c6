import type { Content } from '../model/template-nodes';
import { descendantsOf } from '../model/template-walk';
import { nameOf, nodeCovering } from '../ngtsc/syntax';
import { MarkupConverter } from '../ngtsc/template/markup';
import type { Parsers } from '../ngtsc/toolchain';
import { insertAt, type Splice } from '../util/files/splice';
import { lineEndingOf } from '../util/files/text';
import { ownSpans } from './comments-and-styles';
import { IGNORE_MARK } from './suppressions';

/**
 * Returns the edit that adds an `ng-strict-ignore` comment for the finding at `offset`, or
 * `undefined` if a comment cannot be placed there.
 */
export function ignoreEdit(
  parsers: Parsers,
  { name, text }: { readonly name: string; readonly text: string },
  offset: number,
  code: string,
): Splice | undefined {
  const { ts } = parsers;
  const inMarkup = (start: number, end: number): Splice | undefined => {
    const owner = ownerOf(parsers, text.slice(start, end), offset - start);
    return owner && commentBefore(text, start + owner.start, `<!-- ${IGNORE_MARK} ${code} -->`);
  };
  if (!/\.[cm]?tsx?$/.test(name)) {
    return inMarkup(0, text.length);
  }
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
  const nodeAt = (start: number): ReturnType<typeof nodeCovering> =>
    nodeCovering(ts, { file, start, end: start + 1 });
  const node = nodeAt(offset);
  if (
    ts.isStringLiteralLike(node) &&
    ts.isPropertyAssignment(node.parent) &&
    nameOf(node.parent) === 'template'
  ) {
    return inMarkup(node.getStart() + 1, node.end - 1);
  }
  const lineStart = text.lastIndexOf('\n', offset - 1) + 1;
  const first = lineStart + text.slice(lineStart).search(/\S/);
  // A comment cannot be added before a line that starts inside a string or another comment.
  return nodeAt(first).getStart() === first || !ts.isToken(nodeAt(first))
    ? commentBefore(text, first, `// ${IGNORE_MARK} ${code}`)
    : undefined;
}

/** Finds the element, block or text that an ignore comment must precede to cover `offset`. */
function ownerOf({ ng }: Parsers, template: string, offset: number): Content | undefined {
  const { nodes } = ng.parseTemplate(template, '', {
    preserveWhitespaces: true,
    preserveLineEndings: true,
  });
  return descendantsOf(new MarkupConverter(ng, template).content(nodes, undefined))
    .filter((node) => node.kind === 'element' || node.kind === 'block' || node.kind === 'text')
    .find((node) => ownSpans(node).some(({ start, end }) => start <= offset && offset < end));
}

/**
 * Returns an edit that inserts a comment at `offset`, on its own line if `offset` starts a line.
 */
function commentBefore(text: string, offset: number, comment: string): Splice {
  const before = text.slice(text.slice(0, offset).lastIndexOf('\n') + 1, offset);
  return insertAt(offset, comment + (before.trim() ? '' : lineEndingOf(text) + before));
}
