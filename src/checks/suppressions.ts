import { FLAGS } from '../config/catalogue';
import { isCompilerCode } from '../model/code-families';
import { type Finding, type Location, pickLocation } from '../model/finding';
import type { Suppression, SuppressionRules } from '../model/suppression';
import { groupBy, indexBy, uniqueBy } from '../util/collections';
import { formatDidYouMean } from '../util/words';
import { ASSERTION_CHECKS, UNEXPLAINED_SUPPRESSION, UNUSED_SUPPRESSION } from './registry';

export const IGNORE_MARK = 'ng-strict-ignore';

const EXTENDED_DIAGNOSTICS = FLAGS.filter(({ section }) => section === 'extendedDiagnostics');
/** A map from the name or the code of each Angular extended diagnostic to its code. */
const DIAGNOSTIC_CODES = new Map(
  EXTENDED_DIAGNOSTICS.flatMap(({ name, codes }) =>
    codes.flatMap((code) => [[name, code] as const, [code, code] as const]),
  ),
);

/**
 * Whether a comment can suppress a code. Of the compilers' codes, only Angular's extended
 * diagnostics can be suppressed.
 */
export function isIgnorable(code: string): boolean {
  return (
    DIAGNOSTIC_CODES.has(code) ||
    !(
      isCompilerCode(code) || [UNEXPLAINED_SUPPRESSION.name, UNUSED_SUPPRESSION.name].includes(code)
    )
  );
}

/** Reads an `ng-strict-ignore` comment. Returns `undefined` for any other comment. */
export function parseIgnoreComment(
  comment: string,
): Pick<Suppression, 'codes' | 'hasReason'> | undefined {
  const [, list, reason = ''] =
    new RegExp(String.raw`^\s*${IGNORE_MARK}(?![\w-])([^:]*):?([^]*)`).exec(comment) ?? [];
  return list === undefined
    ? undefined
    : { codes: list.split(/[\s,]+/).filter(Boolean), hasReason: reason.trim() !== '' };
}

/**
 * Separates the findings that comments suppress. Adds a finding for each unused comment, and for each
 * assertion that is suppressed without a reason.
 */
export function applySuppressions(
  findings: readonly Finding[],
  allSuppressions: readonly Suppression[],
  { known, running, severity, reasonSeverity }: SuppressionRules,
): { kept: Finding[]; ignored: Finding[] } {
  // A template that several components share has its comments listed once per component.
  const suppressions = uniqueBy(
    allSuppressions,
    ({ file, line, column }) => `${file}:${line}:${column}`,
  );
  const byLine = indexBy(suppressions, ({ covers }) =>
    covers.flatMap(({ file, line, endLine }) =>
      Array.from({ length: endLine - line + 1 }, (_item, index) => `${file}:${line + index}`),
    ),
  );
  const used = new Map(suppressions.map((suppression) => [suppression, new Set<string>()]));
  const resolveCode = (name: string): string => DIAGNOSTIC_CODES.get(name) ?? name;
  const isSuppressible = (code: string): boolean =>
    known.includes(code) || DIAGNOSTIC_CODES.has(code);

  const unexplained: Finding[] = [];
  const findingsByStatus = groupBy(findings, (finding) => {
    const covering = (byLine.get(`${finding.file}:${finding.line}`) ?? []).filter(
      ({ codes, covers }) =>
        isSuppressible(finding.code) &&
        (codes.length === 0 || codes.map(resolveCode).includes(finding.code)) &&
        covers.some((range) => startsInsideRange(finding, range)),
    );
    covering.forEach((suppression) => used.get(suppression)?.add(finding.code));
    const lacksReason = covering.length > 0 && !covering.some(({ hasReason }) => hasReason);
    if (reasonSeverity && lacksReason && ASSERTION_CHECKS.includes(finding.code)) {
      unexplained.push({
        ...pickLocation(finding),
        ...(finding.identity && { identity: finding.identity }),
        code: UNEXPLAINED_SUPPRESSION.name,
        severity: reasonSeverity,
        message: `A comment ignores this assertion, but does not say why it holds. Write '${IGNORE_MARK} ${finding.code}: the reason'.`,
        related: [],
      });
    }
    return covering.length === 0 ? 'kept' : 'ignored';
  });

  const listProblems = (suppression: Suppression): string[] => {
    const suppressedCodes = used.get(suppression) ?? new Set();
    if (suppression.codes.length === 0) {
      return suppressedCodes.size > 0 ? [] : ['This comment suppresses nothing. Remove it.'];
    }
    return suppression.codes.flatMap((name) => {
      if (!isSuppressible(name)) {
        return `'${name}' is neither a check nor an extended diagnostic, so it cannot be suppressed.${formatDidYouMean(
          name,
          [...known, ...DIAGNOSTIC_CODES.keys()].filter((code) => !/^NG\d/.test(code)),
        )}`;
      }
      // A check that is off here may be on under another tsconfig.
      const isOff = known.includes(name) && !running.includes(name);
      return suppressedCodes.has(resolveCode(name)) || isOff
        ? []
        : `There is no ${name} finding to suppress here. Remove the comment.`;
    });
  };
  const code = UNUSED_SUPPRESSION.name;
  const unused = suppressions.flatMap((item) =>
    listProblems(item).flatMap((message) =>
      severity ? { code, severity, ...pickLocation(item), message, related: [] } : [],
    ),
  );
  return {
    kept: [...(findingsByStatus.get('kept') ?? []), ...unused, ...unexplained],
    ignored: findingsByStatus.get('ignored') ?? [],
  };
}

export function startsInsideRange({ line, column }: Location, range: Location): boolean {
  return (
    (line - range.line || column - range.column) >= 0 &&
    (line - range.endLine || column - range.endColumn) < 0
  );
}
