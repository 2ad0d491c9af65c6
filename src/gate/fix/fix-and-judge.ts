import { parseBaseline } from '../../baseline/baseline-file';
import { compareWithBaseline } from '../../baseline/compare';
import { reviseBaseline } from '../../baseline/revise';
import { selectCandidateFixes, type FixOptions } from '../../fixes/options';
import { OriginalFiles } from '../../fixes/original-files';
import { createOverlay, findVerifiedFixes } from '../../fixes/verify/verified-fixes';
import type { Verdict } from '../../model/verdict';
import { formatFixes } from '../../reporters/fixes';
import { toPrintable } from '../../reporters/terminal';
import { writeAllOrNothing } from '../../util/files/journal';
import { getRelativePath } from '../../util/files/paths';
import { encodeText } from '../../util/files/text';
import { countAffordableWorkers, limitHeapGrowth } from '../../util/machine';
import { addNotes, loadBaseline } from '../apply-baseline';
import type { FixHost } from './fix-program';
import { FixVerifier } from './fix-verifier';
import { judge } from '../judge';
import type { GateOptions } from '../options';
import { NoFixesLeftMarker } from './no-fixes-left-marker';

/** The limit on programs that are in memory at once. */
const MAX_CONCURRENT_PROGRAMS = 2;

/**
 * Runs `--fix`: writes the verified fixes, prunes the baseline and judges the remaining findings.
 */
export async function fixAndJudge(
  options: GateOptions,
  fixOptions: FixOptions,
  host: FixHost,
): Promise<Verdict> {
  const { isCancelled, onStep } = host;
  const { workspaceRoot } = options;
  const baseline = loadBaseline(options);
  limitHeapGrowth(33);
  const originals = new OriginalFiles(workspaceRoot);
  const verifier = new FixVerifier(options, host);
  const { programs, countsAgainstFix, releaseMemory, findOutputChangingFixes } = verifier;
  const marker = new NoFixesLeftMarker(options, fixOptions);
  const earlierNotes = marker.readNotes();
  const fixed = await findVerifiedFixes({
    programs,
    hasNoFixesLeft: earlierNotes !== undefined,
    countsAgainstFix,
    releaseMemory,
    findOutputChangingFixes,
    onStep,
    concurrency: Math.min(MAX_CONCURRENT_PROGRAMS, countAffordableWorkers()),
    getText: originals.getText,
    selectCandidates: (findings) =>
      isCancelled()
        ? []
        : selectCandidateFixes(findings, fixOptions, (file) => originals.isEditable(file)),
  });

  if (fixed.before.incomplete.length > 0 || isCancelled()) {
    return addNotes(judge(fixed.before, options, baseline), ['Nothing was fixed.']);
  }
  const skipped = earlierNotes ?? [...originals.skipped, ...verifier.listNotes()];
  const formatNotes = (verb: string): string[] => [
    ...formatFixes(fixed, verb),
    ...skipped.map(toPrintable),
  ];
  if (fixOptions.isDryRun) {
    const diff = toPrintable(originals.formatDiff(fixed.texts).replaceAll('\r', ''));
    return prependNotes(
      [diff, ...formatNotes('Would fix')],
      judge(fixed.before, options, baseline),
    );
  }
  const accepted = new Set(
    baseline &&
      compareWithBaseline(fixed.before, baseline, options.request).findings.flatMap(
        ({ baselined }, index) => (baselined ? (fixed.before.findings[index] ?? []) : []),
      ),
  );
  const contents = originals.encode(fixed.texts);
  const write = async (): Promise<void> => {
    await writeAllOrNothing(workspaceRoot, contents);
    marker.write(skipped);
  };
  if (!baseline || !options.baseline) {
    await write();
    return prependNotes(formatNotes('Fixed'), judge(fixed.after, options, undefined));
  }
  // A fix can change the text of a nearby finding, which then no longer matches its baseline entry.
  // So a finding stays accepted if the baseline accepted it before the fixes.
  const stillAccepted = fixed.after.findings.filter((finding) =>
    accepted.has(fixed.originalFindings.get(finding) ?? finding),
  );
  const request = { ...options.request, overlay: createOverlay(workspaceRoot, fixed.texts) };
  const comparison = compareWithBaseline(
    { ...fixed.after, findings: stillAccepted },
    baseline,
    request,
  );
  const { text } = reviseBaseline(baseline, comparison, fixed.after.coverage, {
    accepts: (finding) => accepted.has(fixed.originalFindings.get(finding) ?? finding),
    isFullUpdate: false,
  });
  const name = getRelativePath(workspaceRoot, options.baseline);
  if (text !== undefined) {
    contents.set(options.baseline, encodeText({ text, encoding: baseline.encoding }));
  }
  await write();
  const revised = text === undefined ? baseline : parseBaseline(text, name);
  return prependNotes(formatNotes('Fixed'), judge(fixed.after, options, revised));
}

function prependNotes(notes: readonly string[], verdict: Verdict): Verdict {
  return { ...verdict, notes: [...notes, ...verdict.notes] };
}
