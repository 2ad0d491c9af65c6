import { isDeepStrictEqual } from 'node:util';
import { findAffectedFiles, listRootFiles } from '../../cache/affected';
import { type FileChanges, classifyChanges } from '../../cache/changes';
import { CheckOrder } from '../../cache/check-order';
import { listInLoadOrder, removeUnreachableFiles } from '../../cache/reachable-files';
import { createOutline } from '../../cache/outline';
import type { Snapshot } from '../../cache/snapshot';
import { hasPluginCheck } from '../../checks/plugins';
import { areAnswersUnchanged } from '../../analysis/app-facts';
import { createHost } from '../../ngtsc/host';
import { hasSyntaxError, isGlobalFile } from '../../ngtsc/syntax';
import { LimitedReader } from '../../ngtsc/within-limits';
import { computeLazily, groupBy } from '../../util/collections';
import { getRelativePath } from '../../util/files/paths';
import { getProbedPath } from '../../util/files/tracked-files';
import { isLocalFinding } from '../diagnostics';
import { dependsOnImportsOfOtherProjects } from '../other-projects';
import { createAppFacts, type Run } from '../run';
import { checkSelectedFiles } from './partial-run';

/** Each round checks the files that the previous round has shown to be affected. */
const MAX_ROUNDS = 6;

export interface UpdateResult {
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
): UpdateResult | undefined {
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
): UpdateResult | undefined {
  const { toolchain, request } = run;
  const { inputs } = run.state;
  // Half-typed code would look like a change to everything that the file exports.
  const fileWithSyntaxError = keys.find(
    (key) =>
      snapshot.files[key]?.outline && hasSyntaxError(toolchain.ts, key, inputs.read(key) ?? ''),
  );
  if (fileWithSyntaxError) {
    const incomplete = [
      `${getRelativePath(request.workspaceRoot, fileWithSyntaxError)} has a syntax error.`,
    ];
    return { snapshot: { ...snapshot, states: inputs.states, incomplete }, files: new Set() };
  }
  return checkChanges(run, snapshot, keys);
}

/** Where the file system ignores case, a file that is renamed only in case still seems to be there. */
function hasRenameOfCase(before: readonly string[], after: readonly string[]): boolean {
  const oldNames = new Map(before.map((name) => [name.toLowerCase(), name]));
  return after.some((name) => (oldNames.get(name.toLowerCase()) ?? name) !== name);
}

function checkChanges(
  run: Run,
  snapshot: Snapshot,
  keys: readonly string[],
): UpdateResult | undefined {
  const { request, config } = run;
  const { inputs } = run.state;
  const changes =
    snapshot.supportsIncrementalUpdate &&
    !hasRenameOfCase(snapshot.rootNames, config.rootNames) &&
    !dependsOnImportsOfOtherProjects(run, Object.keys(snapshot.files))
      ? detectChanges(run, snapshot, keys)
      : undefined;
  const updated =
    changes && checkAffected({ ...run, earlierRecords: snapshot.files }, snapshot, changes);
  if (!updated || updated.snapshot.incomplete.length > 0) {
    return updated;
  }
  // If the set of files that the build compiles but the program lacks has changed, only a whole run
  // can report them.
  const entryPoints = request.bundler?.entryPoints.filter((file) => inputs.isFile(file)) ?? [];
  const listMissingFiles = ({ files }: Snapshot, built: readonly string[]): string[] =>
    built.filter((file) => !(file in files));
  const isAsBefore = isDeepStrictEqual(
    listMissingFiles(updated.snapshot, [...config.builtNames, ...entryPoints]),
    listMissingFiles(snapshot, snapshot.builtNames),
  );
  return isAsBefore ? updated : undefined;
}

/** Works out which files have changed, and how. Returns undefined if a whole run is needed. */
function detectChanges(
  run: Run,
  snapshot: Snapshot,
  keys: readonly string[],
): FileChanges | undefined {
  const { toolchain, request, state, config } = run;
  const { ts } = toolchain;
  // A changed tsconfig or plugin forces a whole run, even if the program also imports that file.
  const settingsFiles = [...config.chain.map(({ path }) => path), ...run.checks.files];
  if (keys.some((key) => settingsFiles.includes(key))) {
    return undefined;
  }
  if (keys.some((key) => getProbedPath(key) !== undefined)) {
    state.resolutions = undefined;
  }
  const getHost = computeLazily(() => createHost(toolchain, config.options, request, state));
  const reader = new LimitedReader(toolchain, request.workspaceRoot, state.inputs);
  const changes = classifyChanges(snapshot, keys, {
    states: state.inputs.states,
    typeRoots: config.options.typeRoots?.filter((folder) => !folder.includes('node_modules')) ?? [],
    resolve: (...args) => getHost().resolve(...args),
    readOutline: (name) => {
      const file = reader.readSource(name, () =>
        ts.createSourceFile(name, state.inputs.read(name) ?? '', ts.ScriptTarget.ES2022, true),
      );
      return isGlobalFile(ts, file) ? undefined : createOutline(ts, file);
    },
  });
  // Our own checks record which function bodies they read. A plugin may have read any body.
  const filesThatPluginsMayRead = hasPluginCheck(run.checks)
    ? keys.filter((key) => key in snapshot.files)
    : [];
  return (
    changes && {
      ...changes,
      exportsChanged: new Set([...changes.exportsChanged, ...filesThatPluginsMayRead]),
    }
  );
}

/**
 * Checks the affected files in rounds, until a round shows that no further file is affected.
 * Returns undefined if a whole run is needed.
 */
function checkAffected(run: Run, before: Snapshot, changes: FileChanges): UpdateResult | undefined {
  const { rootNames, builtNames } = run.config;
  const { deleted } = changes;
  const exportsChanged = new Set(changes.exportsChanged);
  const checked = new Set<string>();
  /** The files of the NgModules that now declare a class whose own file was not edited. */
  const newNgModuleRoots = new Set<string>();
  let current: Snapshot = { ...before, states: run.state.inputs.states, rootNames, builtNames };
  let filesToRecheck = rootNames.filter((file) => !(file in before.files));
  const earlierOrder = createCheckOrder(before);
  let order = createCheckOrder(current);
  /** For each checked file, the members of its group as its last round went through them. */
  const checkedGroups = new Map<string, readonly string[]>();
  for (let round = 0; round <= MAX_ROUNDS; round++) {
    const affected = findAffectedFiles(
      before,
      { ...changes, exportsChanged },
      run.request.workspaceRoot,
    );
    if (!affected) {
      return undefined;
    }
    const files = new Set(
      order
        .addGroups([...[...affected.files].filter((file) => !checked.has(file)), ...filesToRecheck])
        .filter((file) => !deleted.has(file)),
    );
    if (files.size === 0) {
      const snapshot = removeUnreachableFiles(before, current, deleted);
      if (!snapshot) {
        return undefined;
      }
      current = snapshot;
      order = createCheckOrder(snapshot);
      const names = Object.keys(snapshot.files);
      const outOfOrder = names.filter(
        (file) =>
          !isDeepStrictEqual(
            order.getGroup(file),
            checkedGroups.get(file) ?? earlierOrder.getGroup(file),
          ),
      );
      if (names.some((file) => order.isUnplaced(file))) {
        return undefined;
      }
      filesToRecheck = [
        ...findFilesWithStaleAnswers(run, before, snapshot, checked),
        ...outOfOrder,
      ];
      if (filesToRecheck.length === 0) {
        return { snapshot, files: checked };
      }
      continue;
    }
    const roots = [
      ...new Set([...listRootFiles(current, files), ...files, ...newNgModuleRoots]),
    ].filter((file) => !deleted.has(file));
    const { snapshot: next, newNgModuleFiles } = checkSelectedFiles(run, current, { files, roots });
    const justChecked = [
      ...new Set([...files, ...Object.keys(next.files).filter((file) => !(file in current.files))]),
    ].filter((file) => file in next.files);
    justChecked.forEach((file) => checked.add(file));
    if (next.incomplete.length > 0) {
      const isCausedByEdit =
        next.generalFindings.length > before.generalFindings.length ||
        justChecked.some((file) =>
          next.files[file]?.findings.some((finding) => !isLocalFinding(finding)),
        );
      return isCausedByEdit ? { snapshot: next, files: checked } : undefined;
    }
    if (
      !next.supportsIncrementalUpdate ||
      next.generalFindings.length !== before.generalFindings.length
    ) {
      return undefined;
    }
    // Only the compilers can work out inferred return types and `<ng-content>` selectors, so a
    // change in them takes another round.
    justChecked
      .filter((file) => file in before.files && !affected.exportsChanged.has(file))
      .filter((file) => next.files[file]?.inferredApiHash !== before.files[file]?.inferredApiHash)
      .forEach((file) => exportsChanged.add(file));
    filesToRecheck = [...newNgModuleFiles.keys()];
    newNgModuleFiles.forEach((ngModuleFiles) =>
      ngModuleFiles.forEach((ngModuleFile) => newNgModuleRoots.add(ngModuleFile)),
    );
    current = next;
    order = createCheckOrder(next);
    for (const members of groupBy(justChecked, (file) => order.getGroup(file)).values()) {
      members.forEach((file) => checkedGroups.set(file, members));
    }
    // New files and imports can move a file ahead of importers that this round has checked first.
    const inRound = new Set(justChecked);
    const sorted = order.addGroups(inRound).filter((file) => inRound.has(file));
    (isDeepStrictEqual(sorted, justChecked) ? [] : justChecked)
      .filter((file) => next.files[file]?.orderDependence)
      .forEach((file) => checkedGroups.set(file, []));
  }
  return undefined;
}

function createCheckOrder(snapshot: Snapshot): CheckOrder {
  return new CheckOrder(snapshot.files, listInLoadOrder(snapshot, snapshot.rootNames));
}

/** Finds the files whose checks would now get different answers about the app as a whole. */
function findFilesWithStaleAnswers(
  run: Run,
  before: Snapshot,
  { files }: Snapshot,
  checked: ReadonlySet<string>,
): string[] {
  const records = Object.entries(files);
  const areFactsUnchanged =
    records.length === Object.keys(before.files).length &&
    records.every(
      ([file, { facts }]) =>
        facts === before.files[file]?.facts ||
        JSON.stringify(facts) === JSON.stringify(before.files[file]?.facts),
    );
  const app = createAppFacts(
    run,
    records.map(([, { facts }]) => facts),
  );
  // A file that was just checked may have used facts from files that have since been removed.
  return records
    .filter(
      ([file, { answers }]) =>
        (!areFactsUnchanged || checked.has(file)) && !areAnswersUnchanged(app, answers),
    )
    .map(([file]) => file);
}
