import type { Finding } from '../model/finding';
import { formatCount } from '../util/words';
import { toPrintable } from './terminal';

/**
 * Formats up to `limit` likely bugs, each with its location and what happens at run time. Bugs that
 * throw come first.
 */
export function formatBugs(findings: readonly Finding[], limit = 10): string[] {
  const getThrowRank = ({ bug = '' }: Finding): number => Number(/\bthrows\b/.test(bug));
  const bugs = findings.filter(({ bug }) => bug).sort((a, b) => getThrowRank(b) - getThrowRank(a));
  return bugs.length === 0
    ? []
    : [
        `${formatCount(bugs.length, 'finding is likely a bug', 'findings are likely bugs')} that users can hit today${bugs.length > limit ? `. The first ${limit}` : ''}:`,
        ...bugs
          .slice(0, limit)
          .flatMap(({ file, line, column, code, message, bug = '' }) => [
            `  ${toPrintable(file)}:${line}:${column} ${code}`,
            ...[...new Set([message.split('\n')[0] ?? '', bug])].map(
              (text) => `    ${toPrintable(text)}`,
            ),
          ]),
      ];
}
