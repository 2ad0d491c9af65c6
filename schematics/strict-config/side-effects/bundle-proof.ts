import * as path from 'node:path';
import { hasEffects, type ModuleGraph } from '../../../src/side-effects/module-graph';
import { linksFrom } from '../../../src/side-effects/roots';
import { indexBy } from '../../../src/util/collections';
import { count } from '../../../src/util/words';
import type { ProjectFiles } from '../../../src/workspace/project-files';
import type { Measure, Sizes } from '../build/measure';
import { showSize } from '../build/size';
import { packageOf } from '../build/stats';
import type { Row } from '../options';

/** The `sideEffects` list: the modules that the bundler must not drop. */
export interface Listing {
  keep(file: string, reason: string): void;
  /** Writes the list to the package.json. */
  write(): unknown;
}

/**
 * Builds with and without `sideEffects`, and adds to the list each module that left the bundle but
 * is not proven pure. Returns the summary row that says what the setting saves. If the setting is
 * not safe, it restores the package.json and returns the reason.
 */
export async function proveOnBundle(
  files: ProjectFiles,
  manifest: string,
  graph: ModuleGraph,
  measure: Measure,
  listing: Listing,
): Promise<Row[] | string> {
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
    linksFrom(graph, file).map(({ target }) => target),
  );
  for (let attempt = 0; ; attempt++) {
    listing.write();
    const after = await measure();
    if (typeof after === 'string') {
      return undo(`with it, ${after}`);
    }
    const unproven = unprovenLosses(files, graph, before, after);
    if (unproven.length === 0) {
      return [savingOf(before, after)];
    }
    if (attempt > 0) {
      return undo(
        `with it, the bundle loses ${files.nameOf(unproven[0] ?? '')}, which may have an effect`,
      );
    }
    const kept = new Set(unproven);
    for (const file of kept) {
      listing.keep(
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
function unprovenLosses(
  files: ProjectFiles,
  graph: ModuleGraph,
  before: Sizes,
  after: Sizes,
): string[] {
  const gone = [...before.modules].filter((name) => !after.modules.has(name));
  const remaining = new Set([...after.modules].map(packageOf));
  const lostPackages = new Set(gone.map(packageOf).filter((name) => name && !remaining.has(name)));
  return [
    ...gone
      .filter((name) => !packageOf(name) && /\.[cm]?[jt]sx?$/.test(name))
      .map((name) => files.resolve(name))
      .filter((file) => (graph.has(file) ? hasEffects(graph.get(file)) : files.exists(file))),
    ...[...graph.keys()].filter(
      (name) => !path.isAbsolute(name) && lostPackages.has(packageOf(`node_modules/${name}`)),
    ),
  ];
}

function savingOf(before: Sizes, after: Sizes): Row {
  const [total, initial] = [
    before.bytes - after.bytes,
    Math.round((before.initial - after.initial) * 100) / 100,
  ];
  return total > 0 || initial > 0
    ? [
        '',
        'saves',
        `${count(Math.max(total, 0), 'byte')} of all scripts, and ${showSize(Math.max(initial, 0))} of the initial bundle`,
      ]
    : [
        '',
        'saves nothing',
        'the bundle is no smaller with it, so you may not want it: see --no-side-effects',
      ];
}
