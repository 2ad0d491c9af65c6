import { FLAGS } from '../config/catalogue';
import { isCompilerCode } from '../model/code-families';
import { type Finding, type Location, placeOf } from '../model/finding';
import type { Suppression, SuppressionRules } from '../model/suppression';
import { groupBy, indexBy, uniqueBy } from '../util/collections';
import { didYouMean } from '../util/words';
import { UNUSED_SUPPRESSION } from './registry';

export const IGNORE_MARK = 'ng-strict-ignore';

const DIAGNOSTICS = FLAGS.filter(({ section }) => section === 'extendedDiagnostics');
/** A map from the name or the code of each Angular extended diagnostic to its code. */
const DIAGNOSTIC_CODES = new Map(
  DIAGNOSTICS.flatMap(({ name, codes }) =>
    codes.flatMap((code) => [[name, code] as const, [code, code] as const]),
  ),
);

/**
 * Whether a comment can suppress a code. Of the compilers' codes, only Angular's extended
 * diagnostics can be suppressed.
 */
export function isIgnorable(code: string): boolean {
  return DIAGNOSTIC_CODES.has(code) || !(isCompilerCode(code) || code === UNUSED_SUPPRESSION.name);
}

/**
 * Returns the codes that an `ng-strict-ignore` comment lists, or `undefined` for any other comment.
 * Text after a colon is not read.
 */
export function codesIn(comment: string): string[] | undefined {
  const list = new RegExp(String.raw`^\s*${IGNORE_MARK}(?![\w-])([^:]*)`).exec(comment)?.[1];
  return list?.split(/[\s,]+/).filter(Boolean);
}

/** Separates the findings that comments suppress, and adds a finding for each unused comment. */
export function applySuppressions(
  findings: readonly Finding[],
  all: readonly Suppression[],
  { known, running, severity }: SuppressionRules,
): { kept: Finding[]; ignored: Finding[] } {
  // A template that several components share has its comments listed once per component.
  const suppressions = uniqueBy(all, ({ file, line, column }) => `${file}:${line}:${column}`);
  const byLine = indexBy(suppressions, ({ covers }) =>
    covers.flatMap(({ file, line, endLine }) =>
      Array.from({ length: endLine - line + 1 }, (_item, index) => `${file}:${line + index}`),
    ),
  );
  const used = new Map(suppressions.map((suppression) => [suppression, new Set<string>()]));
  const codeOf = (name: string): string => DIAGNOSTIC_CODES.get(name) ?? name;
  const isSuppressible = (code: string): boolean =>
    known.includes(code) || DIAGNOSTIC_CODES.has(code);

  const byFate = groupBy(findings, (finding) => {
    const covering = (byLine.get(`${finding.file}:${finding.line}`) ?? []).filter(
      ({ codes, covers }) =>
        isSuppressible(finding.code) &&
        (codes.length === 0 || codes.map(codeOf).includes(finding.code)) &&
        covers.some((range) => startsIn(finding, range)),
    );
    covering.forEach((suppression) => used.get(suppression)?.add(finding.code));
    return covering.length === 0 ? 'kept' : 'ignored';
  });

  const problemsOf = (suppression: Suppression): string[] => {
    const hits = used.get(suppression) ?? new Set();
    if (suppression.codes.length === 0) {
      return hits.size > 0 ? [] : ['This comment suppresses nothing. Remove it.'];
    }
    return suppression.codes.flatMap((name) => {
      if (!isSuppressible(name)) {
        return `'${name}' is neither a check nor an extended diagnostic, so it cannot be suppressed.${didYouMean(
          name,
          [...known, ...DIAGNOSTIC_CODES.keys()].filter((code) => !/^NG\d/.test(code)),
        )}`;
      }
      // A check that is off here may be on under another tsconfig.
      const isOff = known.includes(name) && !running.includes(name);
      return hits.has(codeOf(name)) || isOff
        ? []
        : `There is no ${name} finding to suppress here. Remove the comment.`;
    });
  };
  const code = UNUSED_SUPPRESSION.name;
  const unused = suppressions.flatMap((item) =>
    problemsOf(item).flatMap((message) =>
      severity ? { code, severity, ...placeOf(item), message, related: [] } : [],
    ),
  );
  return { kept: [...(byFate.get('kept') ?? []), ...unused], ignored: byFate.get('ignored') ?? [] };
}

function startsIn({ line, column }: Location, range: Location): boolean {
  return (
    (line - range.line || column - range.column) >= 0 &&
    (line - range.endLine || column - range.endColumn) < 0
  );
}
