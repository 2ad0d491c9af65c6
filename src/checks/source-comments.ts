import type * as ts from 'typescript';
import type { Suppression } from '../model/suppression';
import { nodeCovering } from '../ngtsc/syntax';
import { locationOf } from '../ngtsc/to-finding';
import type { Ts } from '../ngtsc/toolchain';
import { codesIn, IGNORE_MARK } from './suppressions';

/** The `// ng-strict-ignore` comments of a file, each covering up to the next line of code. */
export function sourceSuppressions(
  ts: Ts,
  file: ts.SourceFile,
  workspaceRoot: string,
): Suppression[] {
  const matches = file.text.includes(IGNORE_MARK)
    ? [
        ...file.text.matchAll(
          new RegExp(String.raw`//([ \t]*${IGNORE_MARK}.*)(?=((?:\r?\n[ \t]*//.*)*))`, 'g'),
        ),
      ]
    : [];
  return matches.flatMap(({ 0: comment, 1: body = '', 2: following = '', index: start }) => {
    const codes = codesIn(body);
    const node = nodeCovering(ts, { file, start, end: start + 1 });
    const isInString =
      (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) && node.getStart(file) <= start;
    const location = locationOf(workspaceRoot, { file, start, end: start + comment.length });
    const line = location.line + following.split('\n').length;
    return codes && !isInString
      ? {
          ...location,
          codes,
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
