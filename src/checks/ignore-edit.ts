import type { Content } from '../model/template-nodes';
import { descendantsOf } from '../model/template-walk';
import { getDeclarationName, findCoveringNode } from '../ngtsc/syntax';
import { MarkupConverter } from '../ngtsc/template/markup';
import type { Parsers } from '../ngtsc/toolchain';
import { insertAt, type Splice } from '../util/files/splice';
import { detectLineEnding } from '../util/files/text';
import { getOwnSpans } from './comments-and-styles';
import { IGNORE_MARK } from './suppressions';

/**
 * Returns the edit that adds an `ng-strict-ignore` comment for the finding at `offset`, or
 * `undefined` if a comment cannot be placed there.
 */
export function createIgnoreEdit(
  parsers: Parsers,
  { name, text }: { readonly name: string; readonly text: string },
  offset: number,
  code: string,
): Splice | undefined {
  const { ts } = parsers;
  const createTemplateEdit = (start: number, end: number): Splice | undefined => {
    const owner = findNodeToPrecede(parsers, text.slice(start, end), offset - start);
    return (
      owner && insertCommentBefore(text, start + owner.start, `<!-- ${IGNORE_MARK} ${code} -->`)
    );
  };
  if (!/\.[cm]?tsx?$/.test(name)) {
    return createTemplateEdit(0, text.length);
  }
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
  const findNodeAt = (start: number): ReturnType<typeof findCoveringNode> =>
    findCoveringNode(ts, { file, start, end: start + 1 });
  const node = findNodeAt(offset);
  if (
    ts.isStringLiteralLike(node) &&
    ts.isPropertyAssignment(node.parent) &&
    getDeclarationName(node.parent) === 'template'
  ) {
    return createTemplateEdit(node.getStart() + 1, node.end - 1);
  }
  const lineStart = text.lastIndexOf('\n', offset - 1) + 1;
  const firstNonBlank = lineStart + text.slice(lineStart).search(/\S/);
  // A comment cannot be added before a line that starts inside a string or another comment.
  return findNodeAt(firstNonBlank).getStart() === firstNonBlank ||
    !ts.isToken(findNodeAt(firstNonBlank))
    ? insertCommentBefore(text, firstNonBlank, `// ${IGNORE_MARK} ${code}`)
    : undefined;
}

/** Finds the element, block or text that an ignore comment must precede to cover `offset`. */
function findNodeToPrecede({ ng }: Parsers, template: string, offset: number): Content | undefined {
  const { nodes } = ng.parseTemplate(template, '', {
    preserveWhitespaces: true,
    preserveLineEndings: true,
  });
  return descendantsOf(new MarkupConverter(ng, template).convertContent(nodes, undefined))
    .filter((node) => node.kind === 'element' || node.kind === 'block' || node.kind === 'text')
    .find((node) => getOwnSpans(node).some(({ start, end }) => start <= offset && offset < end));
}

/**
 * Returns an edit that inserts a comment at `offset`, on its own line if `offset` starts a line.
 */
function insertCommentBefore(text: string, offset: number, comment: string): Splice {
  const before = text.slice(text.slice(0, offset).lastIndexOf('\n') + 1, offset);
  return insertAt(offset, comment + (before.trim() ? '' : detectLineEnding(text) + before));
}
