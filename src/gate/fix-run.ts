import { compareWithBaseline } from '../baseline/compare';
import { parseBaseline } from '../baseline/baseline-file';
import { carryBaseline } from '../baseline/ratchet';
import type { CompilerClient } from '../engine/client';
import { passIfEmpty } from '../ngtsc/program-config';
import type { ProgramRequest } from '../model/request';
import { readTsConfigChain } from '../config/tsconfig-chain';
import { relativePath, resolvePath } from '../util/files/paths';
import { encodeText } from '../util/files/text';
import { writeAtomically } from '../util/files/write-atomically';

import type { Verdict } from '../model/verdict';
import { candidatesOf, type FixOptions } from '../fixes/options';
import { Originals } from '../fixes/originals';
import { type Compile, type Fixed, verifiedFixes } from '../fixes/verify/verified-fixes';
import { printable } from '../reporters/terminal';
import { formatCodes } from '../reporters/text';
import { count } from '../util/words';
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
  const compiler = (changes: Partial<ProgramRequest>): Compile => {
    const client = clientFor({ ...request, ...changes });
    return (texts) =>
      client.check({
        wantsFixes: changes.wantsFixes && texts.size === 0,
        tracesSuspects: texts.size > 0,
        overlay: Object.fromEntries(
          [...texts].map(([file, text]) => [resolvePath(workspaceRoot, file), text]),
        ),
      });
  };
  // Without a build target, the ordinary tsconfig is the one that the strict one extends.
  const ordinary =
    options.ordinaryTsConfig ?? readTsConfigChain(workspaceRoot, request.tsConfig).at(-2)?.path;
  const compileOrdinary = compiler({ tsConfig: ordinary ?? '', skipsOwnChecks: true });
  const fixed = await verifiedFixes({
    programs: [
      compiler({ wantsFixes: true }),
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
        ...describe(fixed, 'Would fix'),
        ...verdict.notes,
      ],
    };
  }
  const accepted = new Set(
    baseline &&
      compareWithBaseline(fixed.before.findings, baseline, workspaceRoot).findings.flatMap(
        ({ baselined }, index) => (baselined ? (fixed.before.findings[index] ?? []) : []),
      ),
  );
  originals.write(fixed.texts);
  if (!baseline || !options.baseline) {
    return { ...judge(fixed.after, options, undefined), notes: describe(fixed, 'Fixed') };
  }
  // A fix can change the text of a finding beside it, so acceptance goes by origin.
  const kept = fixed.after.findings.filter((finding) =>
    accepted.has(fixed.origins.get(finding) ?? finding),
  );
  const text = carryBaseline(baseline, compareWithBaseline(kept, baseline, workspaceRoot));
  const name = relativePath(workspaceRoot, options.baseline);
  if (text !== originals.textOf(name)) {
    writeAtomically(options.baseline, encodeText({ text, encoding: baseline.encoding }));
  }
  return {
    ...judge(fixed.after, options, parseBaseline(text, name)),
    notes: describe(fixed, 'Fixed'),
  };
}

function describe({ before, after, texts, applied, withdrawn }: Fixed, verb: string): string[] {
  const cleared = before.findings.length - after.findings.length;
  return [
    texts.size > 0
      ? `${verb} ${cleared.toLocaleString('en-US')} of ${count(before.findings.length, 'finding')}, in ${count(texts.size, 'file')}. The fixes, by code:`
      : 'There is nothing to fix.',
    ...formatCodes(applied),
    ...(withdrawn.size > 0
      ? [`Left out ${count(withdrawn.size, 'fix', 'fixes')} that would cause new findings.`]
      : []),
  ];
}
