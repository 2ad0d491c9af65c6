import { parseBaseline } from '../baseline/baseline-file';
import { compareWithBaseline } from '../baseline/compare';
import { carryBaseline } from '../baseline/ratchet';
import { readTsConfigChain } from '../config/tsconfig-chain';
import type { CompilerClient } from '../engine/client';
import { candidatesOf, type FixOptions } from '../fixes/options';
import { Originals } from '../fixes/originals';
import { type Compile, overlayOf, verifiedFixes } from '../fixes/verify/verified-fixes';
import type { Job, ProgramRequest } from '../model/request';
import type { Verdict } from '../model/verdict';
import { passIfEmpty } from '../ngtsc/program-config';
import { formatFixes } from '../reporters/fixes';
import { printable } from '../reporters/terminal';
import { relativePath } from '../util/files/paths';
import { writeChanged } from '../util/files/write-atomically';
import { loadBaseline } from './baseline-keeper';
import { judge } from './judge';
import type { GateOptions } from './options';

/** Fixes what it can, writes the verified result, prunes the baseline and judges what is left. */
export async function fixAndJudge(
  options: GateOptions,
  fixOptions: FixOptions,
  clientFor: (request: ProgramRequest) => CompilerClient,
  isCancelled: () => boolean,
): Promise<Verdict> {
  const { request, workspaceRoot } = options;
  const baseline = loadBaseline(options);
  const originals = new Originals(workspaceRoot);
  const compiler = (tsConfig: string, first: Job, by: 'check' | 'compile'): Compile => {
    const client = clientFor({ ...request, tsConfig });
    return (texts) =>
      client.run(
        texts.size === 0 ? first : { kind: 'verify-fixes', by },
        overlayOf(workspaceRoot, texts),
      );
  };
  // Without a build target, the ordinary tsconfig is the one that the strict one extends.
  const ordinary =
    options.ordinaryTsConfig ?? readTsConfigChain(workspaceRoot, request.tsConfig).at(-2)?.path;
  const compileOrdinary = compiler(ordinary ?? '', { kind: 'compile' }, 'compile');
  const fixed = await verifiedFixes({
    programs: [
      compiler(request.tsConfig, { kind: 'propose-fixes' }, 'check'),
      ...(ordinary
        ? [(texts: ReadonlyMap<string, string>) => compileOrdinary(texts).catch(passIfEmpty)]
        : []),
    ],
    textOf: originals.textOf,
    choose: (findings) =>
      isCancelled() ? [] : candidatesOf(findings, fixOptions, (file) => originals.isEditable(file)),
  });

  if (fixed.before.incomplete.length > 0 || isCancelled()) {
    return { ...judge(fixed.before, options, baseline), notes: ['Nothing was fixed.'] };
  }
  if (fixOptions.isDryRun) {
    const verdict = judge(fixed.before, options, baseline);
    return {
      ...verdict,
      notes: [
        printable(originals.diff(fixed.texts).replaceAll('\r', '')),
        ...formatFixes(fixed, 'Would fix'),
        ...verdict.notes,
      ],
    };
  }
  const accepted = new Set(
    baseline &&
      compareWithBaseline(fixed.before, baseline, workspaceRoot).findings.flatMap(
        ({ baselined }, index) => (baselined ? (fixed.before.findings[index] ?? []) : []),
      ),
  );
  originals.write(fixed.texts);
  if (!baseline || !options.baseline) {
    return { ...judge(fixed.after, options, undefined), notes: formatFixes(fixed, 'Fixed') };
  }
  // A fix can change the text of a finding beside it, so acceptance goes by origin.
  const kept = fixed.after.findings.filter((finding) =>
    accepted.has(fixed.origins.get(finding) ?? finding),
  );
  const text = carryBaseline(
    baseline,
    compareWithBaseline({ ...fixed.after, findings: kept }, baseline, workspaceRoot),
  );
  const name = relativePath(workspaceRoot, options.baseline);
  writeChanged(options.baseline, { text, encoding: baseline.encoding });
  return {
    ...judge(fixed.after, options, parseBaseline(text, name)),
    notes: formatFixes(fixed, 'Fixed'),
  };
}
