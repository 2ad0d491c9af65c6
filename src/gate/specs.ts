import { compareFindings, type Finding } from '../model/finding';
import type { CheckResult } from '../model/result';
import type { Verdict } from '../model/verdict';
import { judgeAndRevise } from './apply-baseline';
import type { GateOptions } from './options';

/** Judges the results of the specs and web workers, and merges that into the build's verdict. */
export function addSpecVerdict(
  verdict: Verdict,
  results: readonly CheckResult[],
  options: GateOptions,
  onAdded?: (finding: Finding) => void,
): Verdict {
  const specOptions = getSpecOptions(options);
  // If the build's check is incomplete, the findings that it missed would be blamed on the specs.
  return specOptions && results.length > 0 && verdict.incomplete.length === 0
    ? mergeVerdicts(
        verdict,
        judgeAndRevise(mergeSpecResults(verdict, results), specOptions, onAdded),
      )
    : verdict;
}

/** Returns the options for judging the specs and web workers, or `undefined` if there are none. */
function getSpecOptions(options: GateOptions): GateOptions | undefined {
  const {
    requests: [request],
    baseline,
  } = options.specs;
  return (
    request && {
      ...options,
      request: { ...request, overlay: options.request.overlay },
      baseline,
      onlyAcceptableCodes: undefined,
      baselineAction: options.fix?.isDryRun === false ? 'prune' : options.baselineAction,
    }
  );
}

/** Merges the results of specs and web workers, leaving out findings that the build also has. */
export function mergeSpecResults(
  build: Pick<CheckResult, 'findings'>,
  results: readonly CheckResult[],
): CheckResult {
  const getLocationKey = ({ file, line, column, code }: Finding): string =>
    `${file}:${line}:${column} ${code}`;
  const seen = new Set(build.findings.map(getLocationKey));
  const findings = results.flatMap((result) => {
    const unseenFindings = result.findings.filter((finding) => !seen.has(getLocationKey(finding)));
    unseenFindings.forEach((finding) => seen.add(getLocationKey(finding)));
    return unseenFindings;
  });
  const coverages = results.flatMap(({ coverage }) => coverage ?? []);
  return {
    findings,
    fileCount: Math.max(...results.map(({ fileCount }) => fileCount)),
    incomplete: results.flatMap(({ incomplete }) => incomplete),
    notes: [...new Set(results.flatMap(({ notes = [] }) => notes))],
    ...(results.some(({ hasCrashed }) => hasCrashed) && { hasCrashed: true }),
    ...(coverages[0] && {
      coverage: {
        ...coverages[0],
        hidden: coverages.flatMap(({ hidden }) => hidden),
        unreported: coverages.flatMap(({ unreported }) => unreported),
        setUpBy: coverages.flatMap(({ setUpBy }) => setUpBy),
        topLevelNames: coverages.map(({ topLevelNames }) => topLevelNames).join(' '),
      },
    }),
  };
}

/** Merges two verdicts. `maxWarnings` has been applied to each of them, not to their sum. */
function mergeVerdicts(a: Verdict, b: Verdict): Verdict {
  return {
    findings: [...a.findings, ...b.findings].sort(compareFindings),
    fileCount: Math.max(a.fileCount, b.fileCount),
    success: a.success && b.success,
    hasBaseline: a.hasBaseline || b.hasBaseline,
    staleCount: a.staleCount + b.staleCount,
    stale: [...a.stale, ...b.stale],
    hidden: [...a.hidden, ...b.hidden],
    incomplete: [...new Set([...a.incomplete, ...b.incomplete])],
    ...((a.hasCrashed ?? b.hasCrashed) && { hasCrashed: true }),
    failures: [...new Set([...a.failures, ...b.failures])],
    notes: [...a.notes, ...b.notes.filter((note) => !a.notes.includes(note))],
  };
}
