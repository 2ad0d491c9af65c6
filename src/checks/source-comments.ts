import type * as ts from 'typescript';
import type { Suppression } from '../model/suppression';
import { findCoveringNode } from '../ngtsc/syntax';
import { spanToLocation } from '../ngtsc/to-finding';
import type { Ts } from '../ngtsc/toolchain';
import { parseIgnoreComment, IGNORE_MARK } from './suppressions';

/**
 * Finds the `// ng-strict-ignore` comments of a file. Each covers the lines after it, up to and
 * including the next line that is not a `//` comment.
 */
export function findSourceSuppressions(
  ts: Ts,
  file: ts.SourceFile,
  workspaceRoot: string,
): Suppression[] {
  // Group 1 is the comment's text. Group 2 is the `//` lines that directly follow it.
  const matches = file.text.includes(IGNORE_MARK)
    ? [
        ...file.text.matchAll(
          new RegExp(String.raw`//([ \t]*${IGNORE_MARK}.*)(?=((?:\r?\n[ \t]*//.*)*))`, 'g'),
        ),
      ]
    : [];
  return matches.flatMap(({ 0: comment, 1: body = '', 2: following = '', index: start }) => {
    const parsed = parseIgnoreComment(body);
    const node = findCoveringNode(ts, { file, start, end: start + 1 });
    const isInString =
      (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) && node.getStart(file) <= start;
    const location = spanToLocation(workspaceRoot, { file, start, end: start + comment.length });
    const line = location.line + following.split('\n').length;
    return parsed && !isInString
      ? {
          ...location,
          ...parsed,
          covers: [
            {
              file: location.file,
              line: location.line + 1,
              column: 1,
              endLine: line + 1,
              endColumn: 1,
            },
          ],
        }
      : [];
  });
}
