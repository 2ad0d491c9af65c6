import { compareFindings, type Finding } from '../model/finding';
import type { CheckResult } from '../model/result';
import type { Verdict } from '../model/verdict';
import { judgeAndRevise } from './baseline-keeper';
import type { GateOptions } from './options';

/** Judges the results of the specs and web workers, and merges that into the build's verdict. */
export function withSpecs(
  verdict: Verdict,
  results: readonly CheckResult[],
  options: GateOptions,
): Verdict {
  const own = specOptionsOf(options);
  // If the build's check is incomplete, the findings that it missed would be blamed on the specs.
  return own && results.length > 0 && verdict.incomplete.length === 0
    ? together(verdict, judgeAndRevise(beyond(verdict, results), own))
    : verdict;
}

/** Returns the options for judging the specs and web workers, or `undefined` if there are none. */
function specOptionsOf(options: GateOptions): GateOptions | undefined {
  const {
    requests: [request],
    baseline,
  } = options.specs;
  return (
    request && {
      ...options,
      request: { ...request, overlay: options.request.overlay },
      baseline,
      baselineAction: options.fix?.isDryRun === false ? 'prune' : options.baselineAction,
    }
  );
}

/** Merges the results of specs and web workers, leaving out findings that the build also has. */
export function beyond(
  build: Pick<CheckResult, 'findings'>,
  results: readonly CheckResult[],
): CheckResult {
  const keyOf = ({ file, line, column, code }: Finding): string =>
    `${file}:${line}:${column} ${code}`;
  const seen = new Set(build.findings.map(keyOf));
  const findings = results.flatMap((result) => {
    const own = result.findings.filter((finding) => !seen.has(keyOf(finding)));
    own.forEach((finding) => seen.add(keyOf(finding)));
    return own;
  });
  const coverages = results.flatMap(({ coverage }) => coverage ?? []);
  return {
    findings,
    fileCount: Math.max(...results.map(({ fileCount }) => fileCount)),
    incomplete: results.flatMap(({ incomplete }) => incomplete),
    ...(results.some(({ hasCrashed }) => hasCrashed) && { hasCrashed: true }),
    ...(coverages[0] && {
      coverage: {
        ...coverages[0],
        hidden: coverages.flatMap(({ hidden }) => hidden),
        setUpBy: coverages.flatMap(({ setUpBy }) => setUpBy),
        topLevelNames: coverages.map(({ topLevelNames }) => topLevelNames).join(' '),
      },
    }),
  };
}

/** Merges two verdicts. `maxWarnings` has been applied to each of them, not to their sum. */
function together(a: Verdict, b: Verdict): Verdict {
  return {
    findings: [...a.findings, ...b.findings].sort(compareFindings),
    fileCount: Math.max(a.fileCount, b.fileCount),
    success: a.success && b.success,
    hasBaseline: a.hasBaseline || b.hasBaseline,
    staleCount: a.staleCount + b.staleCount,
    hidden: [...a.hidden, ...b.hidden],
    incomplete: [...new Set([...a.incomplete, ...b.incomplete])],
    ...((a.hasCrashed ?? b.hasCrashed) && { hasCrashed: true }),
    failures: [...new Set([...a.failures, ...b.failures])],
    notes: [...a.notes, ...b.notes.filter((note) => !a.notes.includes(note))],
  };
}
