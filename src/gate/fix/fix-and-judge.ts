import { parseBaseline } from '../../baseline/baseline-file';
import { compareWithBaseline } from '../../baseline/compare';
import { reviseBaseline, UPDATE } from '../../baseline/ratchet';
import { candidatesOf, type FixOptions } from '../../fixes/options';
import { Originals } from '../../fixes/originals';
import { overlayOf, verifiedFixes } from '../../fixes/verify/verified-fixes';
import type { Verdict } from '../../model/verdict';
import { formatFixes } from '../../reporters/fixes';
import { printable } from '../../reporters/terminal';
import { writeAllOrNothing } from '../../util/files/journal';
import { relativePath } from '../../util/files/paths';
import { encodeText } from '../../util/files/text';
import { affordableWorkers, limitHeapGrowth } from '../../util/machine';
import { loadBaseline } from '../baseline-keeper';
import type { FixHost } from './fix-program';
import { FixVerifier } from './fix-verifier';
import { judge } from '../judge';
import type { GateOptions } from '../options';
import { SettledMark } from './no-fixes-left-marker';

/** The limit on programs that are in memory at once. */
const MAX_LANES = 2;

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
  const originals = new Originals(workspaceRoot);
  const verifier = new FixVerifier(options, host);
  const { programs, counts, rest, disprove } = verifier;
  const mark = new SettledMark(options, fixOptions);
  const remembered = mark.notes();
  const fixed = await verifiedFixes({
    programs,
    isSettled: remembered !== undefined,
    counts,
    rest,
    disprove,
    onStep,
    lanes: Math.min(MAX_LANES, affordableWorkers()),
    textOf: originals.textOf,
    choose: (findings) =>
      isCancelled() ? [] : candidatesOf(findings, fixOptions, (file) => originals.isEditable(file)),
  });

  if (fixed.before.incomplete.length > 0 || isCancelled()) {
    return { ...judge(fixed.before, options, baseline), notes: ['Nothing was fixed.'] };
  }
  const skipped = remembered ?? [...originals.skipped, ...verifier.notes];
  const notesOf = (verb: string): string[] => [
    ...formatFixes(fixed, verb),
    ...skipped.map(printable),
  ];
  if (fixOptions.isDryRun) {
    const verdict = judge(fixed.before, options, baseline);
    return {
      ...verdict,
      notes: [
        printable(originals.diff(fixed.texts).replaceAll('\r', '')),
        ...notesOf('Would fix'),
        ...verdict.notes,
      ],
    };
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
    mark.set(skipped);
  };
  if (!baseline || !options.baseline) {
    await write();
    return { ...judge(fixed.after, options, undefined), notes: notesOf('Fixed') };
  }
  // A fix can change the text of a nearby finding, which then no longer matches its baseline entry.
  // So a finding stays accepted if the baseline accepted it before the fixes.
  const kept = fixed.after.findings.filter((finding) =>
    accepted.has(fixed.origins.get(finding) ?? finding),
  );
  const request = { ...options.request, overlay: overlayOf(workspaceRoot, fixed.texts) };
  const comparison = compareWithBaseline({ ...fixed.after, findings: kept }, baseline, request);
  const { text } = reviseBaseline(baseline, comparison, fixed.after.coverage, {
    ...UPDATE,
    isWhole: false,
  });
  const name = relativePath(workspaceRoot, options.baseline);
  if (text !== undefined) {
    contents.set(options.baseline, encodeText({ text, encoding: baseline.encoding }));
  }
  await write();
  return {
    ...judge(fixed.after, options, text === undefined ? baseline : parseBaseline(text, name)),
    notes: notesOf('Fixed'),
  };
}
