import * as path from 'node:path';
import type { Ts } from '../../src/ngtsc/toolchain';
import type { ModuleGraph } from '../../src/side-effects/module-graph';
import { findNeeds } from '../../src/side-effects/needs';
import { packageScopes } from '../../src/side-effects/package-scope';
import { groupBy } from '../../src/util/collections';
import { relativePath, resolvePath } from '../../src/util/files/paths';
import {
  isObject,
  type JsonObject,
  type JsonValue,
  objectAt,
  stringAt,
  valueAt,
} from '../../src/util/json/value';
import { compareText } from '../../src/util/words';
import { programRequest } from '../../src/workspace/program-request';
import type { Program } from '../../src/workspace/programs';
import type { ProjectFiles } from '../../src/workspace/project-files';
import type { Row } from './options';

const DESCRIPTION =
  'Not a package. It lets the bundler drop unused modules of this folder. List a module in sideEffects if loading it does something.';
/** What a library's sources become. Its package.json is published, so it must name these too. */
const LIBRARY_BUNDLES = './fesm2022/*.mjs';
const MAX_EXPLAINED = 40;

/** Sets `sideEffects` for a project, listing the modules that the bundler must not drop. */
export function setSideEffects(
  files: ProjectFiles,
  project: JsonObject,
  { tsConfig, build }: Program,
  ts: Ts,
  graph: ModuleGraph,
): Row[] {
  const root = stringAt(project, 'root') ?? '';
  const isLibrary = project['projectType'] === 'library';
  const folder = isLibrary
    ? files.resolve(root)
    : files.resolve(stringAt(project, 'sourceRoot') ?? path.join(root, 'src'), 'app');
  const manifest = resolvePath(folder, 'package.json');
  const name = files.nameOf(manifest);
  const leave = (why: string): Row[] => [['sideEffects', 'left alone', why]];

  const scopeOf = packageScopes(
    files.root,
    (file) => files.read(file) ?? (file === manifest ? '' : undefined),
  );
  const covered = [...graph.keys()].filter((file) => scopeOf(file)?.manifest === manifest);
  if (covered.length === 0 || (isLibrary && !files.exists(manifest))) {
    return leave(
      isLibrary ? `there is no ${name}` : `there are no modules in ${files.nameOf(folder)}`,
    );
  }
  const json = files.exists(manifest)
    ? files.readJson(manifest)
    : newManifest(
        files,
        manifest,
        covered.flatMap(
          (file) => graph.get(file)?.edges.map(({ specifier }) => specifier.text) ?? [],
        ),
      );
  if (typeof json === 'string') {
    return leave(json);
  }
  const current = json['sideEffects'];
  if (current === true) {
    return leave(`you set it to true in ${name}`);
  }

  const isDroppable = (file: string): boolean =>
    scopeOf(file)?.manifest === manifest &&
    (current === undefined || scopeOf(file)?.drops(file) === true);
  const entryPoints = programRequest(files.root, tsConfig, build).bundler?.entryPoints ?? [];
  // Under an existing setting, the cycles already load as the bundler orders them.
  const needs = groupBy(
    findNeeds(ts, graph, { isDroppable, entryPoints, keepsCycles: current === undefined }),
    ({ file }) => `./${relativePath(folder, file)}`,
  );
  const added = [...needs.keys()].sort(compareText);
  const list = [...(Array.isArray(current) ? current : []), ...added];
  if (isLibrary && added.length > 0 && !list.includes(LIBRARY_BUNDLES)) {
    list.push(LIBRARY_BUNDLES);
  }
  json['sideEffects'] = list.length > 0 || Array.isArray(current) ? list : false;
  files.writeJson(manifest, json, files.read(tsConfig));

  const state =
    list.length > 0
      ? `${list.length} listed, of ${covered.length} modules`
      : `false: none of ${covered.length} modules has an effect`;
  return [
    [
      'sideEffects',
      current === undefined || added.length > 0 ? 'set' : 'kept',
      `${name}, ${state}`,
    ],
    ...added
      .slice(0, MAX_EXPLAINED)
      .map((file): Row => ['', 'listed', `${file} ${needs.get(file)?.[0]?.reason ?? ''}`]),
    ...(added.length > MAX_EXPLAINED
      ? [['', 'listed', `… and ${added.length - MAX_EXPLAINED} more`] as const]
      : []),
  ];
}

/** A new package.json hides the one above it, so it repeats what that one means to its modules. */
function newManifest(
  files: ProjectFiles,
  manifest: string,
  specifiers: readonly string[],
): JsonObject | string {
  const outerFile = packageScopes(files.root, files.read)(manifest)?.manifest;
  const outer = outerFile ? files.readJson(outerFile) : {};
  const json: JsonObject = { private: true, description: DESCRIPTION };
  if (outer['type'] !== undefined) {
    json['type'] = outer['type'];
  }
  const ownName = outer['exports'] === undefined ? undefined : stringAt(outer, 'name');
  if (ownName && specifiers.some((item) => item === ownName || item.startsWith(`${ownName}/`))) {
    return `its modules import "${ownName}", which a nested package.json would hide`;
  }
  const rebase = (value: JsonValue): JsonValue => {
    if (typeof value === 'string' && value.startsWith('.')) {
      const relative = relativePath(
        path.dirname(manifest),
        resolvePath(path.dirname(outerFile ?? ''), value),
      );
      return relative.startsWith('../') ? relative : `./${relative}`;
    }
    return Array.isArray(value)
      ? value.map(rebase)
      : isObject(value)
        ? Object.fromEntries(
            Object.entries(value).map(([key, item]) => [rebase(key) as string, rebase(item)]),
          )
        : value;
  };
  const aliases = Object.entries(objectAt(outer, 'imports')).map(
    ([key, value]): [string, JsonValue] => [key, rebase(value)],
  );
  const leadsOut = (value: JsonValue): boolean => JSON.stringify(value).includes('"../');
  const blocked = aliases.find(
    ([key, value]) =>
      leadsOut(value) && specifiers.some((item) => item.startsWith(key.split('*')[0] ?? key)),
  );
  if (blocked) {
    return `its modules import "${blocked[0]}", and a nested package.json cannot map that out of its folder`;
  }
  if (aliases.some(([, value]) => !leadsOut(value))) {
    json['imports'] = Object.fromEntries(aliases.filter(([, value]) => !leadsOut(value)));
  }
  const browser = valueAt(outer, 'browser');
  return isObject(browser) ? { ...json, browser: rebase(browser) } : json;
}
