import * as path from 'node:path';
import { loadModuleGraph } from '../../../src/engine/open-program';
import type { ProgramRequest } from '../../../src/model/request';
import type { Toolchain } from '../../../src/ngtsc/toolchain';
import { findModulesToKeep } from '../../../src/side-effects/modules-to-keep';
import { createPackageScopeFinder } from '../../../src/side-effects/package-scope';
import { findBundleRoots } from '../../../src/side-effects/roots';
import { getRelativePath, resolvePath } from '../../../src/util/files/paths';
import { type JsonObject, getStringAt } from '../../../src/util/json/value';
import { compareText, formatCount } from '../../../src/util/words';
import type { ProjectFiles } from '../../../src/workspace/project-files';
import type { MeasureBuild } from '../build/measure';
import type { SummaryRow } from '../options';
import { verifyAgainstBundle } from './verify-bundle';
import { createNestedManifest } from './manifest';

/**
 * The bundles that a library is built into. Its package.json is published, so it must list them.
 */
const LIBRARY_BUNDLES = './fesm2022/*.mjs';
const TEST_TSCONFIG_NAME = /spec|test|e2e|cypress|stor(y|ies)/;
const MAX_REASONS_SHOWN = 40;

/**
 * Sets `sideEffects` for a project, listing the modules that the bundler must not drop.
 *
 * @param requests The project's programs, the production build first.
 */
export async function setSideEffects(
  files: ProjectFiles,
  project: JsonObject,
  requests: readonly ProgramRequest[],
  toolchain: Toolchain,
  measure: MeasureBuild,
): Promise<SummaryRow[]> {
  const root = getStringAt(project, 'root') ?? '';
  const isLibrary = project['projectType'] === 'library';
  const folder = isLibrary
    ? files.resolve(root)
    : files.resolve(getStringAt(project, 'sourceRoot') ?? path.join(root, 'src'), 'app');
  const manifest = resolvePath(folder, 'package.json');
  const name = files.getRelativePath(manifest);
  const reportLeftAlone = (why: string): SummaryRow[] => [['sideEffects', 'left alone', why]];
  if (isLibrary && !files.exists(manifest)) {
    return reportLeftAlone(`there is no ${name}`);
  }
  const current = files.readJson(manifest)['sideEffects'];
  if (current === true) {
    return reportLeftAlone(`you set it to true in ${name}`);
  }

  const findPackageScope = createPackageScopeFinder(
    files.root,
    (file) => files.read(file) ?? (file === manifest ? '' : undefined),
  );
  const isCovered = (file: string): boolean =>
    path.isAbsolute(file) && findPackageScope(file)?.manifest === manifest;
  const canDrop = (file: string): boolean =>
    isCovered(file) &&
    (current === undefined || findPackageScope(file)?.allowsDropping(file) === true);
  const reasons = new Map<string, string>();
  const graphs = requests.map((request, index) => {
    const graph = loadModuleGraph(toolchain, request);
    const roots = findBundleRoots(graph, request);
    const entryPoints = new Set(isLibrary && index === 0 ? [] : roots.entries);
    // A test bundle is never shipped, so it needs only the side effects that are clearly intended.
    const isShipped = index === 0 || !TEST_TSCONFIG_NAME.test(path.basename(request.tsConfig));
    const needs = findModulesToKeep(toolchain.ts, graph, {
      roots,
      isDroppable: (file) => canDrop(file) && !entryPoints.has(file),
      keepsAllEffects: () => isShipped,
      // If `sideEffects` is already set, the modules already load in the bundler's order.
      keepsOrder: isShipped && current === undefined,
    });
    needs.forEach(({ file, reason }) => reasons.has(file) || reasons.set(file, reason));
    return graph;
  });
  const modules = new Map(graphs.reverse().flatMap((graph) => [...graph]));
  const covered = [...modules.keys()].filter(isCovered);
  if (covered.length === 0) {
    return reportLeftAlone(`there are no modules in ${files.getRelativePath(folder)}`);
  }
  const specifiers = covered.flatMap(
    (file) => modules.get(file)?.edges.map(({ specifier }) => specifier) ?? [],
  );
  const json = files.exists(manifest)
    ? files.readJson(manifest)
    : createNestedManifest(files, manifest, specifiers);
  if (typeof json === 'string') {
    return reportLeftAlone(json);
  }

  const toListEntry = (file: string): string => `./${getRelativePath(folder, file)}`;
  const write = (): number => {
    const list = [
      ...(Array.isArray(current) ? current : []),
      ...[...reasons.keys()].map(toListEntry).sort(compareText),
    ];
    if (isLibrary && reasons.size > 0 && !list.includes(LIBRARY_BUNDLES)) {
      list.push(LIBRARY_BUNDLES);
    }
    json['sideEffects'] = list.length > 0 || Array.isArray(current) ? list : false;
    files.writeJson(manifest, json, files.read(requests[0]?.tsConfig ?? ''));
    return list.length;
  };
  const keep = (file: string, reason: string): void => {
    if (canDrop(file) && !reasons.has(file)) {
      reasons.set(file, reason);
    }
  };
  // Skip the bundle comparison if the setting exists, since a longer list only brings code back. A
  // library has no bundle of its own to compare.
  const verification =
    isLibrary || current !== undefined
      ? []
      : await verifyAgainstBundle(files, manifest, modules, measure, { write, keep });
  if (typeof verification === 'string') {
    return reportLeftAlone(verification);
  }
  const size = write();
  const state =
    size > 0
      ? `${size} listed, of ${formatCount(covered.length, 'module')}`
      : `false: none of ${formatCount(covered.length, 'module')} has an effect`;
  const listed = [...reasons]
    .map(([file, reason]) => `${toListEntry(file)} ${reason}`)
    .sort(compareText);
  return [
    [
      'sideEffects',
      current === undefined || reasons.size > 0 ? 'set' : 'kept',
      `${name}, ${state}`,
    ],
    ...verification,
    ...listed.slice(0, MAX_REASONS_SHOWN).map((line): SummaryRow => ['', 'listed', line]),
    ...(listed.length > MAX_REASONS_SHOWN
      ? [['', 'listed', `… and ${listed.length - MAX_REASONS_SHOWN} more`] as const]
      : []),
  ];
}
