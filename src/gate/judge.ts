import type { Baseline } from '../baseline/baseline-file';
import { compareWithBaseline, type Comparison } from '../baseline/compare';
import { listRelaxedFlags } from '../baseline/hidden';
import { findSilencedEntries } from '../baseline/silenced';
import { createSourceReader } from '../baseline/sources';
import { wasCorrectedSince } from '../checks/registry';
import { IGNORE_MARK } from '../checks/suppressions';
import { isCompilerCode } from '../model/code-families';
import { compareFindings, type Finding } from '../model/finding';
import type { CheckResult } from '../model/result';
import type { Verdict } from '../model/verdict';
import { toPrintable } from '../reporters/terminal';
import { formatFindingLine } from '../reporters/text';
import { groupBy } from '../util/collections';
import { formatCount, quoteShellArgument } from '../util/words';
import type { GateOptions } from './options';

const MAX_LISTED_NAMES = 5;

/** Compares a result with the baseline, if there is one, and decides whether the check passes. */
export function judge(
  { coverage, ...result }: CheckResult,
  options: GateOptions,
  baseline: Baseline | undefined,
): Verdict {
  const comparison =
    baseline &&
    compareWithBaseline({ ...result, ...(coverage && { coverage }) }, baseline, options.request);
  const findings =
    comparison?.findings ?? result.findings.map((finding) => ({ ...finding, baselined: false }));
  const newFindings = findings.filter(({ baselined }) => !baselined);
  const warnings = newFindings.filter(({ severity }) => severity === 'warning');
  const failures: string[] = [];
  const notes = [...(result.notes ?? [])];

  const countedWarnings = warnings.filter(({ code }) => !coverage?.uncounted.includes(code)).length;
  if (countedWarnings > options.maxWarnings) {
    failures.push(
      `Found ${formatCount(countedWarnings, 'warning')}, and maxWarnings is ${options.maxWarnings}.`,
    );
  }
  const missingCacheInputs =
    coverage?.setUpBy.filter((file) => options.isCacheInput?.(file) === false) ?? [];
  if (missingCacheInputs.length > 0) {
    failures.push(
      `Nx would replay this verdict after an edit to ${toPrintable(missingCacheInputs.join(', '))}. Add that to the target's "inputs", or run: nx generate ng-strict:init`,
    );
  }
  const ignored = coverage?.hidden.filter(({ cause }) => cause === IGNORE_MARK) ?? [];
  failures.push(
    ...describeBuildErrors([...findings.filter(({ baselined }) => baselined), ...ignored], options),
  );
  // A run that stopped early cannot tell a fixed finding from a finding that it never reached.
  const { stale: unmatchedEntries = [], hidden: hiddenCauses = [] } =
    (result.incomplete.length === 0 && comparison) || {};
  const shardFiles = coverage?.shard && new Set(coverage.shard.files);
  const isInShard = ({ file }: { file: string }): boolean => shardFiles?.has(file) ?? true;
  // The code behind a baseline entry may have moved to another shard's file. So a shard only notes
  // stale entries, and only the merge can fail because of them.
  const stale = unmatchedEntries.filter(isInShard);
  if (stale.length > 0) {
    // An upgrade that drops false alarms must not fail the run.
    const areAllOldFalsePositives = stale.every(
      ({ code }) => baseline && wasCorrectedSince(baseline.version, code),
    );
    (options.failOnStaleBaseline && !areAllOldFalsePositives && !shardFiles
      ? failures
      : notes
    ).push(
      `The baseline lists ${formatCount(stale.length, 'finding that is', 'findings that are')} fixed. ` +
        `To lock that in: ${options.checkCommand} --prune-baseline`,
    );
  }
  const silenced = findSilencedEntries(stale, createSourceReader(options.request));
  const silencedEntries = new Set(silenced);
  if (silenced.length > 0) {
    notes.push(
      `${silenced.length.toLocaleString('en-US')} of them went only because of a new '!', 'any' or cast. That is silenced, not fixed: ${toPrintable(formatNames([...new Set(silenced.map(({ file }) => file))]))}.`,
    );
  }
  const hidden = [...hiddenCauses]
    .map(([{ file, code }, cause]) => ({ file, code, cause }))
    .filter(isInShard);
  const relaxed = baseline && coverage ? listRelaxedFlags(baseline, coverage.strictness) : [];
  if (comparison && result.incomplete.length === 0) {
    notes.push(...describePossibleMoves(comparison, options.checkCommand));
  }
  notes.push(...describeRelaxed(relaxed, hidden, options.checkCommand));

  return {
    ...result,
    findings,
    success:
      newFindings.length === warnings.length && failures.length + result.incomplete.length === 0,
    hasBaseline: baseline !== undefined,
    staleCount: stale.length,
    stale: stale.map((entry) => {
      const { file, code, scope } = entry;
      return { file, code, scope, isSilenced: silencedEntries.has(entry) };
    }),
    hidden,
    failures,
    notes,
  };
}

/** Lists the accepted errors that fail the build itself, if its own type check is turned off. */
function describeBuildErrors(
  accepted: readonly Finding[],
  { onlyAcceptableCodes }: GateOptions,
): string[] {
  const errors = accepted.filter(
    ({ code, severity }) =>
      severity === 'error' && isCompilerCode(code) && onlyAcceptableCodes?.includes(code) === false,
  );
  return errors.length === 0
    ? []
    : [
        `The build fails on ${formatCount(errors.length, 'error')} that its own tsconfig reports too, so no baseline or comment can accept ${errors.length === 1 ? 'it' : 'them'}:`,
        ...errors.map((error) => toPrintable(`  ${formatFindingLine(error)}`)),
      ];
}

/** Returns notes about the new errors that may be old ones, with the command that accepts them. */
function describePossibleMoves({ possibleMoves, entries }: Comparison, command: string): string[] {
  const errors = [...possibleMoves].flatMap(([entry, origin]) => {
    const finding = entries.get(entry);
    return finding?.severity === 'error' ? { finding, origin } : [];
  });
  errors.sort((a, b) => compareFindings(a.finding, b.finding));
  const lines = errors
    .slice(0, MAX_LISTED_NAMES)
    .map(({ finding: { file, line, code }, origin }) => {
      const place = origin.scope ? `${origin.scope} in ${origin.file}` : origin.file;
      return `${file}:${line} ${code}: this may be an old finding that moved from ${place}.`;
    });
  const formatFlags = (flag: string, values: readonly string[]): string =>
    [...new Set(values)].map((value) => `${flag} ${quoteShellArgument(value)}`).join(' ');
  const codes = formatFlags(
    '--accept-only',
    errors.map(({ finding }) => finding.code),
  );
  // The option takes globs, in which `[[]` stands for a bracket.
  const paths = formatFlags(
    '--accept-path',
    errors.map(({ finding }) => finding.file.replace(/[*?[(){}]/g, '[$&]')),
  );
  return errors.length === 0
    ? []
    : [
        ...lines,
        ...(errors.length > lines.length
          ? [`The same may hold for ${formatCount(errors.length - lines.length, 'more finding')}.`]
          : []),
        `If so, this accepts the new findings of those codes in those files: ${command} --update-baseline ${codes} ${paths}`,
      ].map(toPrintable);
}

/**
 * Returns notes about the flags and checks that are no longer enforced, and about the baseline
 * entries that are hidden by a suppression or a setting instead of being fixed.
 */
function describeRelaxed(
  relaxed: readonly string[],
  hidden: Verdict['hidden'],
  command: string,
): string[] {
  const lines = [
    ...(relaxed.length > 0
      ? [`Enforced when the baseline was recorded, and not now: ${formatNames(relaxed)}.`]
      : []),
    ...[...groupBy(hidden, ({ cause }) => cause)].map(
      ([cause, entries]) =>
        `${formatCount(entries.length, 'finding of the baseline is', 'findings of the baseline are')} hidden by ${cause}, and may still be there: ${toPrintable(formatNames([...new Set(entries.map(({ file }) => file))]))}.`,
    ),
  ];
  return lines.length > 0 ? [...lines, `If that is meant: ${command} --update-baseline`] : [];
}

function formatNames(names: readonly string[]): string {
  const more = names.length - MAX_LISTED_NAMES;
  return names.slice(0, MAX_LISTED_NAMES).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
