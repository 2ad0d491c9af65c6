import { ProgramVerifier } from '../../fixes/verify/program-verifier';
import type { FixResult } from '../../fixes/verify/verified-fixes';
import { encodeText } from '../../util/files/text';
import { UserError } from '../../util/user-error';
import { readWorkspace } from '../../workspace/workspace';
import type { GateOptions } from '../options';
import { listProjectChecks } from '../project-checks';
import { FixedBaseline } from './fixed-baseline';
import { type FixHost, FixProgram } from './fix-program';

/**
 * Revises the baselines of the other projects that list findings in the same files, as an app and a
 * library do when the app imports the library's sources. A fix can reword an accepted finding, which
 * would then fail the other project's check. Returns the new content of each file that changes.
 */
export async function reviseSharedBaselines(
  { before, after: { trial } }: FixResult,
  { workspaceRoot, baseline: ownBaseline }: GateOptions,
  host: FixHost,
): Promise<Map<string, Buffer>> {
  const contents = new Map<string, Buffer>();
  const files = new Set(before.findings.map(({ file }) => file));
  for (const options of trial.texts.size > 0 ? listChecks(workspaceRoot) : []) {
    const { baseline: file, request } = options;
    const baseline = file !== ownBaseline && unlessBroken(() => new FixedBaseline(options));
    if (!file || !baseline || !baseline.original?.entries.some((entry) => files.has(entry.file))) {
      continue;
    }
    const program = new FixProgram({ request, isGate: true }, host);
    host.onStep(`${program.name}: revising its baseline`);
    const unfixed = await program.compile(new Map(), {});
    const fixed = await new ProgramVerifier(program, unfixed).verify(trial, {});
    await program.release();
    baseline.compare(unfixed);
    const text =
      fixed.result.incomplete.length === 0 && !fixed.unverifiable
        ? baseline.revise(fixed)
        : undefined;
    baseline.assertUnchanged();
    if (text !== undefined) {
      contents.set(file, encodeText({ text, encoding: baseline.original.encoding }));
    }
  }
  return contents;
}

function listChecks(root: string): GateOptions[] {
  const workspace = readWorkspace(root);
  const checks = workspace && unlessBroken(() => listProjectChecks(root, workspace));
  return (checks ?? []).map(({ options }) => options);
}

/** A project whose set-up is broken fails its own check anyway, and must not stop these fixes. */
function unlessBroken<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof UserError)) {
      throw error;
    }
    return undefined;
  }
}
