import { readdirSync, rmSync, statSync } from 'node:fs';
import * as path from 'node:path';
import { compareWithBaseline } from '../../baseline/compare';
import { PRUNE_POLICY, reviseBaseline } from '../../baseline/revise';
import { divideIntoPatches, type Patch } from '../../fixes/verify/patch-series';
import { ProgramVerifier } from '../../fixes/verify/program-verifier';
import type { FixPlan } from '../../fixes/verify/plan';
import { createOverlay, type FixResult } from '../../fixes/verify/verified-fixes';
import { formatPatchFile } from '../../reporters/patches';
import { getRelativePath, resolvePath } from '../../util/files/paths';
import { readDecoded } from '../../util/files/text';
import { writeAtomically } from '../../util/files/write-atomically';
import { runGit } from '../../util/git';
import { UserError } from '../../util/user-error';
import { formatCount, quoteShellArgument } from '../../util/words';
import { loadBaseline } from '../apply-baseline';
import type { GateOptions } from '../options';
import { mergeSpecResults } from '../specs';
import type { FixedBaseline } from './fixed-baseline';
import { type FixHost, OtherProgram } from './fix-program';

const PATCH_NAME = /^\d{4}-.*\.patch$/;

/** Throws unless the patches can be written to a folder without getting mixed up with others. */
export function assertUsablePatchFolder(
  { workspaceRoot, baseline, specs }: GateOptions,
  name: string,
): void {
  const folder = resolvePath(workspaceRoot, name);
  const stats = statSync(folder, { throwIfNoEntry: false });
  if (
    stats &&
    (!stats.isDirectory() || readdirSync(folder).some((file) => PATCH_NAME.test(file)))
  ) {
    const problem = stats.isDirectory() ? 'it has patches already.' : 'it is not a folder.';
    throw new UserError(name, problem, 'Delete it, or give --fix-patches another folder.');
  }
  const wide = [baseline, specs.baseline].find((file) => file && isUtf16(file));
  if (wide) {
    throw new UserError(
      getRelativePath(workspaceRoot, wide),
      'a patch cannot hold UTF-16.',
      'Save the file as UTF-8.',
    );
  }
}

export function isUtf16(file: string): boolean {
  return readDecoded(file)?.encoding.startsWith('utf16') === true;
}

/** Writes verified fixes as patches, each with its part of the baselines. Returns notes. */
export async function writePatches(
  name: string,
  { before, after }: FixResult,
  { program, format }: Pick<FixPlan, 'program' | 'format'>,
  { options, host, baseline }: { options: GateOptions; host: FixHost; baseline: FixedBaseline },
): Promise<string[]> {
  const { workspaceRoot } = options;
  const specVerifiers = options.specs.requests.map(
    (request) => new ProgramVerifier(new OtherProgram({ request, isGate: true }, host)),
  );
  const verifiers = [new ProgramVerifier(program, before), ...specVerifiers];
  const patches = await divideIntoPatches(after.trial, verifiers, format, host.onStep);
  await Promise.all(verifiers.flatMap((verifier) => verifier.program.release?.() ?? []));
  if (patches.length === 0 || host.isCancelled()) {
    return [];
  }
  const askGit = (...args: string[]): string =>
    runGit(workspaceRoot, args).output?.toString().trim() ?? '';
  const prefix = askGit('rev-parse', '--show-prefix');
  const author =
    /^.*>/.exec(askGit('var', 'GIT_AUTHOR_IDENT'))?.[0] ?? 'ng-strict <ng-strict@invalid>';
  const current = new Map<string, string>();
  const files = patches.map((patch, index) => {
    const changes = [...listTexts(patch, options, baseline)].map(([file, text]) => {
      const original = readDecoded(resolvePath(workspaceRoot, file));
      const mark = original?.encoding === 'utf8-bom' ? '\uFEFF' : '';
      const old = current.get(file) ?? original?.text ?? '';
      current.set(file, text);
      return { file: path.posix.join(prefix, file), before: mark + old, after: mark + text };
    });
    return formatPatchFile(patch, changes, { number: index + 1, count: patches.length, author });
  });
  const paths = files.map((file) => resolvePath(workspaceRoot, name, file.name));
  try {
    files.forEach(({ text }, index) => writeAtomically(paths[index] as string, text));
  } catch (error) {
    paths.forEach((file) => rmSync(file, { force: true }));
    throw error;
  }
  return [
    `Wrote ${formatCount(files.length, 'patch', 'patches')}. Each leaves the check green. To commit them in order:`,
    `  git am --keep-cr ${quoteShellArgument(name.replace(/[\\/]$/, ''))}/*.patch`,
  ];
}

/** Returns the texts of the edited files and of the baselines after a patch. */
function listTexts(
  { trial, results: [build, ...specs] }: Patch,
  options: GateOptions,
  baseline: FixedBaseline,
): Map<string, string> {
  const { workspaceRoot } = options;
  const texts = new Map(trial.texts);
  const setText = (file: string | undefined, text: string | undefined): void => {
    if (file && text !== undefined) {
      texts.set(getRelativePath(workspaceRoot, file), text);
    }
  };
  setText(options.baseline, build && baseline.revise(build));
  const specBaseline = loadBaseline({ ...options, baseline: options.specs.baseline });
  const [request] = options.specs.requests;
  if (build && specBaseline && request) {
    const merged = mergeSpecResults(
      build.result,
      specs.map(({ result }) => result),
    );
    const overlay = createOverlay(workspaceRoot, trial.texts);
    const comparison = compareWithBaseline(merged, specBaseline, { ...request, overlay });
    setText(
      options.specs.baseline,
      reviseBaseline(specBaseline, comparison, merged.coverage, PRUNE_POLICY).text,
    );
  }
  return texts;
}
