import type { Finding } from '../model/finding';
import { formatCount } from '../util/words';
import { toPrintable } from './terminal';

/** Lists the likely bugs. Those that throw come first. */
export function listBugs(findings: readonly Finding[]): Finding[] {
  const getThrowRank = ({ bug = '' }: Finding): number => Number(/\bthrows\b/.test(bug));
  return findings.filter(({ bug }) => bug).sort((a, b) => getThrowRank(b) - getThrowRank(a));
}

/** Formats the likely bugs, each with its location and what happens at run time. */
export function formatBugs(findings: readonly Finding[]): string[] {
  const bugs = listBugs(findings);
  return bugs.length === 0
    ? []
    : [
        `${formatCount(bugs.length, 'finding is likely a bug', 'findings are likely bugs')} that users can hit today:`,
        ...bugs.flatMap(({ file, line, column, code, message, bug = '' }) => [
          `  ${toPrintable(file)}:${line}:${column} ${code}`,
          ...[...new Set([message.split('\n')[0] ?? '', bug])].map(
            (text) => `    ${toPrintable(text)}`,
          ),
        ]),
      ];
}
