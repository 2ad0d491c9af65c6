import { parseBaseline } from '../../baseline/baseline-file';
import { GeneratedFiles } from '../../config/generated-files';
import { readTsConfigChain } from '../../config/tsconfig-chain';
import { selectCandidateFixes, type FixOptions } from '../../fixes/options';
import { OriginalFiles } from '../../fixes/original-files';
import type { FixPlan } from '../../fixes/verify/plan';
import { findVerifiedFixes } from '../../fixes/verify/verified-fixes';
import type { Verdict } from '../../model/verdict';
import { formatFailures } from '../../reporters/failures';
import { formatFixes, formatLeftOut } from '../../reporters/fixes';
import { formatDiff } from '../../reporters/patches';
import { toPrintable } from '../../reporters/terminal';
import { writeAllOrNothing } from '../../util/files/journal';
import { getRelativePath, resolvePath } from '../../util/files/paths';
import { encodeText } from '../../util/files/text';
import { countAffordableWorkers, limitHeapGrowth } from '../../util/machine';
import { isSpecProgram } from '../../workspace/all-requests';
import { addNotes } from '../apply-baseline';
import { judge } from '../judge';
import type { GateOptions } from '../options';
import { listProgramsBesideGate } from '../other-programs';
import { CodeStyle } from './code-style';
import { FixedBaseline } from './fixed-baseline';
import { type FixHost, FixProgram, OtherProgram } from './fix-program';
import { NoFixesLeftMarker } from './no-fixes-left-marker';
import { OutputProof } from './output-proof';
import { reviseSharedBaselines } from './shared-baselines';
import { assertUsablePatchFolder, isUtf16, writePatches } from './write-patches';

/** The limit on programs that are in memory at once. */
const MAX_CONCURRENT_PROGRAMS = 2;
/** Collecting garbage this early saves about a fifth of the memory, for a tenth of the time. */
const HEAP_GROWTH_PERCENT = 25;

/**
 * Runs `--fix`: writes the verified fixes, prunes the baseline and judges the remaining findings.
 */
export async function fixAndJudge(
  options: GateOptions,
  fixOptions: FixOptions,
  host: FixHost,
): Promise<Verdict> {
  const { workspaceRoot, request } = options;
  const { patchFolder } = fixOptions;
  if (patchFolder !== undefined) {
    assertUsablePatchFolder(options, patchFolder);
  }
  limitHeapGrowth(HEAP_GROWTH_PERCENT);
  const baseline = new FixedBaseline(options);
  const generated = new GeneratedFiles(
    workspaceRoot,
    readTsConfigChain(workspaceRoot, request.tsConfig),
  );
  const originals = new OriginalFiles(workspaceRoot, generated, (file) =>
    patchFolder !== undefined && isUtf16(resolvePath(workspaceRoot, file))
      ? 'a patch cannot hold UTF-16.'
      : undefined,
  );
  const marker = new NoFixesLeftMarker(options, fixOptions);
  const earlierRun = marker.read();
  const style = new CodeStyle(workspaceRoot, originals.getText);
  const { plan, listProblems } = createPlan(options, host, originals, style);
  const fixed = await findVerifiedFixes({
    ...plan,
    skipsSafeFixes: earlierRun !== undefined,
    selectCandidates: (findings) =>
      host.isCancelled() || earlierRun?.isUnsafe
        ? []
        : style.keepAllowedFixes(
            selectCandidateFixes(findings, fixOptions, (file) => originals.isEditable(file)),
          ),
  });
  const { before, after } = fixed;
  if (before.incomplete.length > 0 || host.isCancelled()) {
    return addNotes(judge(before, options, baseline.original), ['Nothing was fixed.']);
  }
  const listNotes = (isVerbose: boolean): string[] => [
    ...new Set([
      ...(earlierRun?.notes ?? []),
      ...formatLeftOut(fixed, originals.skipped, { ...fixOptions, isVerbose }).map(toPrintable),
      ...listProblems().map(toPrintable),
    ]),
  ];
  const verb = fixOptions.isDryRun ? 'Would fix' : 'Fixed';
  const notes = [...formatFixes(fixed, verb), ...listNotes(fixOptions.isVerbose)];
  const { texts } = after.trial;
  if (fixOptions.isDryRun && patchFolder === undefined) {
    const changes = [...texts].map(([file, text]) => ({
      file,
      before: originals.getText(file),
      after: text,
    }));
    const diff = toPrintable(formatDiff(changes).replaceAll('\r', ''));
    return prependNotes([diff, ...notes], judge(before, options, baseline.original));
  }
  baseline.compare(before);
  const sharedBaselines =
    patchFolder === undefined ? await reviseSharedBaselines(fixed, options, host) : [];
  const contents = originals.encode(texts);
  baseline.assertUnchanged();
  if (patchFolder !== undefined) {
    notes.push(...(await writePatches(patchFolder, fixed, plan, { options, host, baseline })));
    return prependNotes(notes, judge(before, options, baseline.original));
  }
  let revised = baseline.original;
  const text = baseline.revise(after);
  if (revised && options.baseline && text !== undefined) {
    contents.set(options.baseline, encodeText({ text, encoding: revised.encoding }));
    revised = parseBaseline(text, getRelativePath(workspaceRoot, options.baseline));
  }
  for (const [file, content] of sharedBaselines) {
    contents.set(file, content);
    notes.push(
      `Also revised ${getRelativePath(workspaceRoot, file)}, which lists some of the same files.`,
    );
  }
  await writeAllOrNothing(workspaceRoot, contents);
  // A program that crashed may well be verified next time, with more memory.
  if (fixed.unverifiedPrograms.size === 0) {
    marker.write(listNotes(false));
  }
  return prependNotes(notes, judge(after.result, options, revised));
}

/** Returns what fixes are verified against, and a function that lists what went wrong with that. */
function createPlan(
  options: GateOptions,
  host: FixHost,
  { getText }: OriginalFiles,
  { format, notes }: CodeStyle,
): { plan: Omit<FixPlan, 'selectCandidates'>; listProblems: () => string[] } {
  const { request, workspaceRoot } = options;
  const { ordinary, others } = listProgramsBesideGate(options);
  const program = new FixProgram({ request, isGate: true }, host);
  // Specs call the code in ways that the app does not, so they are the likeliest to reject a fix.
  const otherPrograms = others
    .sort((a, b) => Number(isSpecProgram(b)) - Number(isSpecProgram(a)))
    .map((item) => new OtherProgram(item, host));
  const libraries = [request, ...others.map((item) => item.request)].filter(
    ({ bundler }) => bundler?.kind === 'library',
  );
  const output = new OutputProof([ordinary, request], libraries, format, host);
  return {
    plan: {
      program,
      otherPrograms,
      getText,
      format,
      findOutputChangingFixes: output.findOutputChangingFixes,
      concurrency: Math.min(MAX_CONCURRENT_PROGRAMS, countAffordableWorkers()),
      onStep: host.onStep,
    },
    listProblems: () => [
      ...otherPrograms.flatMap(({ name, skipReason }) =>
        skipReason ? `Not verified against ${name}, which nothing can compile. ${skipReason}` : [],
      ),
      ...output.notes,
      ...notes.values(),
      ...formatFailures(
        [program, ...otherPrograms].flatMap(({ findingsWithFailures }) => findingsWithFailures),
        workspaceRoot,
      ),
    ],
  };
}

function prependNotes(notes: readonly string[], verdict: Verdict): Verdict {
  return { ...verdict, notes: [...notes, ...verdict.notes] };
}
