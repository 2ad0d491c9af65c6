import type { Cause, Finding } from '../model/finding';
import { indexBy } from '../util/collections';
import { compareText, count, table } from '../util/words';
import { printable } from './terminal';

const MAX_LISTED = 25;

/** A declaration, and the findings that are attributed to it. */
export interface CauseGroup<T> extends Cause {
  readonly findings: readonly T[];
}

/**
 * Groups findings by the declaration that causes them, largest group first. A finding with several
 * causes counts only once, for the cause that the most findings share.
 */
export function groupByCause<T extends Finding>(findings: readonly T[]): CauseGroup<T>[] {
  const keyOf = (cause: Cause): string => JSON.stringify(cause);
  const order = (a: CauseGroup<T>, b: CauseGroup<T>): number =>
    b.findings.length - a.findings.length || compareText(a.file, b.file) || a.line - b.line;
  const taken = new Set<T>();
  const take = (finding: T): boolean => !taken.has(finding) && Boolean(taken.add(finding));
  return [...indexBy(findings, ({ causes = [] }) => causes.map(keyOf))]
    .map(([key, all]) => ({ ...(JSON.parse(key) as Cause), findings: all }))
    .sort(order)
    .map((group) => ({ ...group, findings: group.findings.filter(take) }))
    .filter((group) => group.findings.length > 0)
    .sort(order);
}

/** Formats a table of the declarations that would clear the most findings if they were fixed. */
export function formatCauses(findings: readonly Finding[]): string[] {
  const groups = groupByCause(findings);
  const listed = groups.slice(0, MAX_LISTED);
  const total = (some: typeof groups): number => some.flatMap((group) => group.findings).length;
  const rows = listed.map(({ file, line, name, problem, findings: { length } }) => [
    length,
    printable(`${name} ${problem}`),
    printable(`${file}:${line}`),
  ]);
  return groups.length === 0
    ? ['No finding can be put down to a declaration.', '']
    : [
        `${count(listed.length, 'declaration is', 'declarations are')} behind ${total(listed).toLocaleString('en-US')} of ${count(findings.length, 'finding')}:`,
        ...table(rows),
        ...(groups.length > listed.length
          ? [
              `${count(groups.length - listed.length, 'more is', 'more are')} behind ${(total(groups) - total(listed)).toLocaleString('en-US')}.`,
            ]
          : []),
        '',
      ];
}
