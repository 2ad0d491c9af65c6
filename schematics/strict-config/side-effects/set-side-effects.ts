import * as path from 'node:path';
import { surveyModules } from '../../../src/engine/survey-modules';
import type { ProgramRequest } from '../../../src/model/request';
import type { Toolchain } from '../../../src/ngtsc/toolchain';
import { findNeeds } from '../../../src/side-effects/needs';
import { packageScopes } from '../../../src/side-effects/package-scope';
import { rootsOf } from '../../../src/side-effects/roots';
import { relativePath, resolvePath } from '../../../src/util/files/paths';
import { type JsonObject, stringAt } from '../../../src/util/json/value';
import { compareText, count } from '../../../src/util/words';
import type { ProjectFiles } from '../../../src/workspace/project-files';
import type { Measure } from '../build/measure';
import type { Row } from '../options';
import { proveOnBundle } from './bundle-proof';
import { newManifest } from './manifest';

/**
 * The bundles that a library is built into. Its package.json is published, so it must list them.
 */
const LIBRARY_BUNDLES = './fesm2022/*.mjs';
const TESTS = /spec|test|e2e|cypress|stor(y|ies)/;
const MAX_EXPLAINED = 40;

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
  measure: Measure,
): Promise<Row[]> {
  const root = stringAt(project, 'root') ?? '';
  const isLibrary = project['projectType'] === 'library';
  const folder = isLibrary
    ? files.resolve(root)
    : files.resolve(stringAt(project, 'sourceRoot') ?? path.join(root, 'src'), 'app');
  const manifest = resolvePath(folder, 'package.json');
  const name = files.nameOf(manifest);
  const leave = (why: string): Row[] => [['sideEffects', 'left alone', why]];
  if (isLibrary && !files.exists(manifest)) {
    return leave(`there is no ${name}`);
  }
  const current = files.readJson(manifest)['sideEffects'];
  if (current === true) {
    return leave(`you set it to true in ${name}`);
  }

  const manifestOf = packageScopes(
    files.root,
    (file) => files.read(file) ?? (file === manifest ? '' : undefined),
  );
  const isCovered = (file: string): boolean =>
    path.isAbsolute(file) && manifestOf(file)?.manifest === manifest;
  const drops = (file: string): boolean =>
    isCovered(file) && (current === undefined || manifestOf(file)?.drops(file) === true);
  const reasons = new Map<string, string>();
  const graphs = requests.map((request, index) => {
    const graph = surveyModules(toolchain, request);
    const roots = rootsOf(graph, request);
    const starts = new Set(isLibrary && index === 0 ? [] : roots.entries);
    // A test bundle is never shipped, so it needs only the side effects that are clearly intended.
    const ships = index === 0 || !TESTS.test(path.basename(request.tsConfig));
    const needs = findNeeds(toolchain.ts, graph, {
      roots,
      isDroppable: (file) => drops(file) && !starts.has(file),
      isGuarded: () => ships,
      // If `sideEffects` is already set, the modules already load in the bundler's order.
      keepsOrder: ships && current === undefined,
    });
    needs.forEach(({ file, reason }) => reasons.has(file) || reasons.set(file, reason));
    return graph;
  });
  const modules = new Map(graphs.reverse().flatMap((graph) => [...graph]));
  const covered = [...modules.keys()].filter(isCovered);
  if (covered.length === 0) {
    return leave(`there are no modules in ${files.nameOf(folder)}`);
  }
  const specifiers = covered.flatMap(
    (file) => modules.get(file)?.edges.map(({ specifier }) => specifier) ?? [],
  );
  const json = files.exists(manifest)
    ? files.readJson(manifest)
    : newManifest(files, manifest, specifiers);
  if (typeof json === 'string') {
    return leave(json);
  }

  const entryOf = (file: string): string => `./${relativePath(folder, file)}`;
  const write = (): number => {
    const list = [
      ...(Array.isArray(current) ? current : []),
      ...[...reasons.keys()].map(entryOf).sort(compareText),
    ];
    if (isLibrary && reasons.size > 0 && !list.includes(LIBRARY_BUNDLES)) {
      list.push(LIBRARY_BUNDLES);
    }
    json['sideEffects'] = list.length > 0 || Array.isArray(current) ? list : false;
    files.writeJson(manifest, json, files.read(requests[0]?.tsConfig ?? ''));
    return list.length;
  };
  const keep = (file: string, reason: string): void => {
    if (drops(file) && !reasons.has(file)) {
      reasons.set(file, reason);
    }
  };
  // Skip the bundle comparison if the setting exists, since a longer list only brings code back. A
  // library has no bundle of its own to compare.
  const proof =
    isLibrary || current !== undefined
      ? []
      : await proveOnBundle(files, manifest, modules, measure, { write, keep });
  if (typeof proof === 'string') {
    return leave(proof);
  }
  const size = write();
  const state =
    size > 0
      ? `${size} listed, of ${count(covered.length, 'module')}`
      : `false: none of ${count(covered.length, 'module')} has an effect`;
  const listed = [...reasons]
    .map(([file, reason]) => `${entryOf(file)} ${reason}`)
    .sort(compareText);
  return [
    [
      'sideEffects',
      current === undefined || reasons.size > 0 ? 'set' : 'kept',
      `${name}, ${state}`,
    ],
    ...proof,
    ...listed.slice(0, MAX_EXPLAINED).map((line): Row => ['', 'listed', line]),
    ...(listed.length > MAX_EXPLAINED
      ? [['', 'listed', `… and ${listed.length - MAX_EXPLAINED} more`] as const]
      : []),
  ];
}
