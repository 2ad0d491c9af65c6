import * as path from 'node:path';
import { hasEffects, type ModuleGraph } from '../../../src/side-effects/module-graph';
import { listStaticImports } from '../../../src/side-effects/roots';
import { indexBy } from '../../../src/util/collections';
import { formatCount } from '../../../src/util/words';
import type { ProjectFiles } from '../../../src/workspace/project-files';
import type { MeasureBuild, BuildSizes } from '../build/measure';
import { formatSize } from '../build/size';
import { getPackageName } from '../build/stats';
import type { SummaryRow } from '../options';

/** The `sideEffects` list: the modules that the bundler must not drop. */
export interface SideEffectsList {
  keep(file: string, reason: string): void;
  /** Writes the list to the package.json. */
  write(): unknown;
}

/**
 * Builds with and without `sideEffects`, and adds to the list each module that left the bundle but
 * is not proven pure. Returns the summary row that says what the setting saves. If the setting is
 * not safe, it restores the package.json and returns the reason.
 */
export async function verifyAgainstBundle(
  files: ProjectFiles,
  manifest: string,
  graph: ModuleGraph,
  measure: MeasureBuild,
  sideEffectsList: SideEffectsList,
): Promise<SummaryRow[] | string> {
  const before = await measure();
  if (typeof before === 'string') {
    return `it cannot be proven, because ${before}`;
  }
  const original = files.read(manifest);
  const undo = (why: string): string => {
    if (original === undefined) {
      files.delete(manifest);
    } else {
      files.write(manifest, original);
    }
    return why;
  };
  const importers = indexBy(graph.keys(), (file) =>
    listStaticImports(graph, file).map(({ target }) => target),
  );
  for (let attempt = 0; ; attempt++) {
    sideEffectsList.write();
    const after = await measure();
    if (typeof after === 'string') {
      return undo(`with it, ${after}`);
    }
    const unproven = findUnsafelyDroppedModules(files, graph, before, after);
    if (unproven.length === 0) {
      return [createSavingsRow(before, after)];
    }
    if (attempt > 0) {
      return undo(
        `with it, the bundle loses ${files.getRelativePath(unproven[0] ?? '')}, which may have an effect`,
      );
    }
    const kept = new Set(unproven);
    for (const file of kept) {
      sideEffectsList.keep(
        file,
        unproven.includes(file)
          ? 'would leave the bundle, and is not proven pure'
          : 'leads to an effect',
      );
      importers.get(file)?.forEach((importer) => kept.add(importer));
    }
  }
}

/** Finds the files and packages that left the bundle although they may have a side effect. */
function findUnsafelyDroppedModules(
  files: ProjectFiles,
  graph: ModuleGraph,
  before: BuildSizes,
  after: BuildSizes,
): string[] {
  const dropped = [...before.modules].filter((name) => !after.modules.has(name));
  const remaining = new Set([...after.modules].map(getPackageName));
  const lostPackages = new Set(
    dropped.map(getPackageName).filter((name) => name && !remaining.has(name)),
  );
  return [
    ...dropped
      .filter((name) => !getPackageName(name) && /\.[cm]?[jt]sx?$/.test(name))
      .map((name) => files.resolve(name))
      .filter((file) => (graph.has(file) ? hasEffects(graph.get(file)) : files.exists(file))),
    ...[...graph.keys()].filter(
      (name) => !path.isAbsolute(name) && lostPackages.has(getPackageName(`node_modules/${name}`)),
    ),
  ];
}

function createSavingsRow(before: BuildSizes, after: BuildSizes): SummaryRow {
  const [total, initial] = [
    before.bytes - after.bytes,
    Math.round((before.initial - after.initial) * 100) / 100,
  ];
  return total > 0 || initial > 0
    ? [
        '',
        'saves',
        `${formatCount(Math.max(total, 0), 'byte')} of all scripts, and ${formatSize(Math.max(initial, 0))} of the initial bundle`,
      ]
    : [
        '',
        'saves nothing',
        'the bundle is no smaller with it, so you may not want it: see --no-side-effects',
      ];
}
