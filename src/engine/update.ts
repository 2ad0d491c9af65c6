import { affectedBy } from '../cache/affected';
import { outlineOf } from '../cache/outline';
import { isSameProgram } from '../cache/same-program';
import type { Outline, Snapshot } from '../cache/snapshot';
import { BUILT_IN } from '../checks/registry';
import { hasSyntaxError, isGlobalFile } from '../ngtsc/syntax';
import { LimitedReader } from '../ngtsc/within-limits';
import { relativePath } from '../util/files/paths';
import { analyse } from './analysis';
import { isLocal } from './diagnostics';
import type { Run } from './run';

/**
 * Checks what some changed files can affect. Gives `undefined` where only a whole run can tell.
 *
 * @param keys The keys whose state has changed since the snapshot.
 */
export function updateSnapshot(
  run: Run,
  snapshot: Snapshot,
  keys: readonly string[],
): { snapshot: Snapshot; files: ReadonlySet<string> } | undefined {
  const { ts } = run.toolchain;
  const { inputs } = run.state;
  const reader = new LimitedReader(run.toolchain, run.request.workspaceRoot, inputs);
  const outline = (name: string): Outline | undefined => {
    const file = reader.source(name, () =>
      ts.createSourceFile(name, inputs.read(name) ?? '', ts.ScriptTarget.ES2022, true),
    );
    return isGlobalFile(ts, file) ? undefined : outlineOf(ts, file);
  };
  // Half-typed code would look like a change to everything that the file exports.
  const unparsed =
    run.isEditor &&
    keys.find(
      (key) => snapshot.files[key]?.outline && hasSyntaxError(ts, key, inputs.read(key) ?? ''),
    );
  if (unparsed) {
    const reason = `${relativePath(run.request.workspaceRoot, unparsed)} has a syntax error.`;
    return {
      snapshot: { ...snapshot, states: inputs.states, incomplete: [reason] },
      files: new Set(),
    };
  }
  // Our own checks say which bodies they read. A plugin's may have read any.
  const hasPlugin = run.checks.active.some(({ check }) => !BUILT_IN.includes(check));
  const reshaped = hasPlugin ? keys.filter((key) => key in snapshot.files) : [];
  for (;;) {
    const selection = affectedBy(
      snapshot,
      { keys, reshaped, outlineOf: outline },
      run.request.workspaceRoot,
    );
    const next = selection && analyse(run, { snapshot, selection });
    const isAtFault = (file: string): boolean =>
      next?.files[file]?.findings.some((finding) => !isLocal(finding)) === true;
    if (
      run.isEditor &&
      selection &&
      next?.incomplete.length &&
      (next.general.length > snapshot.general.length || [...selection.files].some(isAtFault))
    ) {
      return { snapshot: next, files: selection.files };
    }
    if (
      !selection ||
      !next?.isDivisible ||
      next.incomplete.length > 0 ||
      next.general.length !== snapshot.general.length ||
      !isSameProgram(snapshot, next)
    ) {
      return undefined;
    }
    // Only the compiler can tell a component's slots, so a change in them takes a second round.
    const reslotted = [...selection.files].filter(
      (file) =>
        !selection.reshaped.has(file) && next.files[file]?.slots !== snapshot.files[file]?.slots,
    );
    if (reslotted.length === 0) {
      return { snapshot: next, files: selection.files };
    }
    reshaped.push(...reslotted);
  }
}
