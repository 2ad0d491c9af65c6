import type { FindingCause, Finding } from '../model/finding';
import { indexBy } from '../util/collections';
import { compareText, formatCount, formatTable } from '../util/words';
import { toPrintable } from './terminal';

const MAX_LISTED = 25;

const GENERATED_REMEDY =
  "For a generated declaration, the remedy is in the generator's input: mark the member as required in the API's description, for example.";

/** A declaration, and the findings that are attributed to it. */
export interface CauseGroup<T> extends FindingCause {
  readonly findings: readonly T[];
}

/**
 * Groups findings by the declaration that causes them, largest group first. A finding with several
 * causes counts only once, for the cause that the most findings share.
 */
export function groupByCause<T extends Finding>(findings: readonly T[]): CauseGroup<T>[] {
  const getCauseKey = (cause: FindingCause): string => JSON.stringify(cause);
  const compareGroups = (a: CauseGroup<T>, b: CauseGroup<T>): number =>
    b.findings.length - a.findings.length || compareText(a.file, b.file) || a.line - b.line;
  const claimed = new Set<T>();
  const claimOnce = (finding: T): boolean => !claimed.has(finding) && Boolean(claimed.add(finding));
  return [...indexBy(findings, ({ causes = [] }) => causes.map(getCauseKey))]
    .map(([key, all]) => ({ ...(JSON.parse(key) as FindingCause), findings: all }))
    .sort(compareGroups)
    .map((group) => ({ ...group, findings: group.findings.filter(claimOnce) }))
    .filter((group) => group.findings.length > 0)
    .sort(compareGroups);
}

/** Formats a table of the declarations that would clear the most findings if they were fixed. */
export function formatCauses(findings: readonly Finding[]): string[] {
  const groups = groupByCause(findings);
  const listed = groups.slice(0, MAX_LISTED);
  const countFindings = (causeGroups: typeof groups): number =>
    causeGroups.flatMap((group) => group.findings).length;
  const rows = listed.map(({ file, line, name, problem, generated, findings: { length } }) => [
    length,
    toPrintable(`${name} ${problem}`),
    toPrintable(`${file}:${line}${generated ? ' (generated)' : ''}`),
  ]);
  return groups.length === 0
    ? ['No finding was traced to a declaration.', '']
    : [
        `Correcting ${formatCount(listed.length, 'declaration')} can clear ${countFindings(listed).toLocaleString('en-US')} of ${formatCount(findings.length, 'finding')}:`,
        ...formatTable(rows),
        ...(groups.length > listed.length
          ? [
              `Not listed: ${formatCount(groups.length - listed.length, 'declaration')} with ${formatCount(countFindings(groups) - countFindings(listed), 'finding')} in all. For the patterns that they share, add --plan.`,
            ]
          : []),
        ...(listed.some(({ generated }) => generated) ? [GENERATED_REMEDY] : []),
        '',
      ];
}
