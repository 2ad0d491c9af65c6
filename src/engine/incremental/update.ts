import { isDeepStrictEqual } from 'node:util';
import { affectedBy, rootsFor } from '../../cache/affected';
import { type Changes, changesOf } from '../../cache/changes';
import { withMembers } from '../../cache/membership';
import { outlineOf } from '../../cache/outline';
import { rivalsIn } from '../../cache/once-only-errors';
import type { Snapshot } from '../../cache/snapshot';
import { hasPlugin } from '../../checks/plugins';
import { AppFacts, stillHold } from '../../analysis/app-facts';
import { createHost } from '../../ngtsc/host';
import { hasSyntaxError, isGlobalFile } from '../../ngtsc/syntax';
import { LimitedReader } from '../../ngtsc/within-limits';
import { lazy } from '../../util/collections';
import { relativePath } from '../../util/files/paths';
import { probedPathOf } from '../../util/files/tracked-files';
import { isLocal } from '../diagnostics';
import type { Run } from '../run';
import { checkSelectedFiles } from './partial-run';

/** Each round checks the files that the previous round has shown to be affected. */
const MAX_ROUNDS = 6;

export interface Updated {
  readonly snapshot: Snapshot;
  /** The files that were checked. */
  readonly files: ReadonlySet<string>;
}

/**
 * Checks the files that the changes can affect. Returns undefined if a whole run is needed.
 *
 * @param keys The keys of `FileStates` whose values have changed since the snapshot.
 */
export function updateSnapshot(
  run: Run,
  snapshot: Snapshot,
  keys: readonly string[],
): Updated | undefined {
  const updated = checkChanges(run, snapshot, keys);
  // If the compiler stopped early, only a whole run reports all that a cold run would.
  return updated?.snapshot.incomplete.length === 0 ? updated : undefined;
}

/**
 * Works like {@link updateSnapshot}, for an editor. If the edited code does not compile, it returns
 * an incomplete snapshot at once, because a whole run after each keystroke would take too long.
 */
export function updateSnapshotWhileTyping(
  run: Run,
  snapshot: Snapshot,
  keys: readonly string[],
): Updated | undefined {
  const { toolchain, request } = run;
  const { inputs } = run.state;
  // Half-typed code would look like a change to everything that the file exports.
  const unparsed = keys.find(
    (key) =>
      snapshot.files[key]?.outline && hasSyntaxError(toolchain.ts, key, inputs.read(key) ?? ''),
  );
  if (unparsed) {
    const incomplete = [`${relativePath(request.workspaceRoot, unparsed)} has a syntax error.`];
    return { snapshot: { ...snapshot, states: inputs.states, incomplete }, files: new Set() };
  }
  return checkChanges(run, snapshot, keys);
}

function checkChanges(run: Run, snapshot: Snapshot, keys: readonly string[]): Updated | undefined {
  const { request, config } = run;
  const { inputs } = run.state;
  const changes = snapshot.isDivisible ? changesIn(run, snapshot, keys) : undefined;
  const updated = changes && checkAffected(run, snapshot, changes);
  if (!updated || updated.snapshot.incomplete.length > 0) {
    return updated;
  }
  // If the set of files that the build compiles but the program lacks has changed, only a whole run
  // can report them.
  const entryPoints = request.bundler?.entryPoints.filter((file) => inputs.isFile(file)) ?? [];
  const missingIn = ({ files }: Snapshot, built: readonly string[]): string[] =>
    built.filter((file) => !(file in files));
  const isAsBefore = isDeepStrictEqual(
    missingIn(updated.snapshot, [...config.builtNames, ...entryPoints]),
    missingIn(snapshot, snapshot.builtNames),
  );
  return isAsBefore ? updated : undefined;
}

/** Works out which files have changed, and how. Returns undefined if a whole run is needed. */
function changesIn(run: Run, snapshot: Snapshot, keys: readonly string[]): Changes | undefined {
  const { toolchain, request, state, config } = run;
  const { ts } = toolchain;
  // A changed tsconfig or plugin forces a whole run, even if the program also imports that file.
  const settings = [...config.chain.map(({ path }) => path), ...run.checks.files];
  if (keys.some((key) => settings.includes(key))) {
    return undefined;
  }
  if (keys.some((key) => probedPathOf(key) !== undefined)) {
    state.resolutions = undefined;
  }
  const host = lazy(() => createHost(toolchain, config.options, request, state));
  const reader = new LimitedReader(toolchain, request.workspaceRoot, state.inputs);
  const changes = changesOf(snapshot, keys, {
    states: state.inputs.states,
    typeRoots: config.options.typeRoots?.filter((folder) => !folder.includes('node_modules')) ?? [],
    resolve: (...args) => host().resolve(...args),
    outlineOf: (name) => {
      const file = reader.source(name, () =>
        ts.createSourceFile(name, state.inputs.read(name) ?? '', ts.ScriptTarget.ES2022, true),
      );
      return isGlobalFile(ts, file) ? undefined : outlineOf(ts, file);
    },
  });
  // Our own checks record which function bodies they read. A plugin may have read any body.
  const bodies = hasPlugin(run.checks) ? keys.filter((key) => key in snapshot.files) : [];
  return changes && { ...changes, reshaped: new Set([...changes.reshaped, ...bodies]) };
}

/**
 * Checks the affected files in rounds, until a round shows that no further file is affected.
 * Returns undefined if a whole run is needed.
 */
function checkAffected(run: Run, before: Snapshot, changes: Changes): Updated | undefined {
  const { rootNames, builtNames } = run.config;
  const { deleted } = changes;
  const reshaped = new Set(changes.reshaped);
  const checked = new Set<string>();
  /** The files of the NgModules that now declare a class whose own file was not edited. */
  const modules = new Set<string>();
  let current: Snapshot = { ...before, states: run.state.inputs.states, rootNames, builtNames };
  let again = rootNames.filter((file) => !(file in before.files));
  let hasComparedRivals = false;
  for (let round = 0; round <= MAX_ROUNDS; round++) {
    const affected = affectedBy(before, { ...changes, reshaped }, run.request.workspaceRoot);
    if (!affected) {
      return undefined;
    }
    const files = new Set([...[...affected.files].filter((file) => !checked.has(file)), ...again]);
    if (files.size === 0) {
      const snapshot = withMembers(before, current, deleted);
      if (!snapshot) {
        return undefined;
      }
      current = snapshot;
      again = misinformed(before, snapshot, checked);
      if (again.length > 0) {
        continue;
      }
      again = rivalsIn(before, snapshot);
      if (again.length === 0) {
        return { snapshot, files: checked };
      }
      if (hasComparedRivals || again.some((file) => !(file in snapshot.files))) {
        return undefined;
      }
      hasComparedRivals = true;
      continue;
    }
    const roots = [...new Set([...rootsFor(current, files), ...files, ...modules])].filter(
      (file) => !deleted.has(file),
    );
    const { snapshot: next, newOwners } = checkSelectedFiles(run, current, { files, roots });
    const fresh = Object.keys(next.files).filter(
      (file) => files.has(file) || !(file in current.files),
    );
    fresh.forEach((file) => checked.add(file));
    if (next.incomplete.length > 0) {
      const isOwnFault =
        next.general.length > before.general.length ||
        fresh.some((file) => next.files[file]?.findings.some((finding) => !isLocal(finding)));
      return isOwnFault ? { snapshot: next, files: checked } : undefined;
    }
    if (!next.isDivisible || next.general.length !== before.general.length) {
      return undefined;
    }
    // Only the compilers can work out inferred return types and `<ng-content>` selectors, so a
    // change in them takes another round.
    fresh
      .filter((file) => file in before.files && !affected.reshaped.has(file))
      .filter((file) => next.files[file]?.derived !== before.files[file]?.derived)
      .forEach((file) => reshaped.add(file));
    again = [...newOwners.keys()];
    newOwners.forEach((owners) => owners.forEach((owner) => modules.add(owner)));
    current = next;
  }
  return undefined;
}

/** Finds the files whose checks would now get different answers about the app as a whole. */
function misinformed(
  before: Snapshot,
  { files }: Snapshot,
  checked: ReadonlySet<string>,
): string[] {
  const records = Object.entries(files);
  const isSame =
    records.length === Object.keys(before.files).length &&
    records.every(
      ([file, { facts }]) =>
        facts === before.files[file]?.facts ||
        JSON.stringify(facts) === JSON.stringify(before.files[file]?.facts),
    );
  const app = new AppFacts(records.map(([, { facts }]) => facts));
  // A file that was just checked may have used facts from files that have since been removed.
  return records
    .filter(([file, { answers }]) => (!isSame || checked.has(file)) && !stillHold(app, answers))
    .map(([file]) => file);
}
