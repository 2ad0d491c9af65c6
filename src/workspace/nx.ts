import { basename, dirname, posix } from 'node:path';
import picomatch from 'picomatch';
import type { OtherChecks } from '../model/request';
import { findFilesByName, getRelativePath, resolvePath } from '../util/files/paths';
import { readText, type ReadText } from '../util/files/text';
import { parseJsonObject } from '../util/json/parse';
import {
  type JsonObject,
  type JsonValue,
  getArrayAt,
  getObjectAt,
  getStringAt,
  getValueAt,
} from '../util/json/value';
import { compareText } from '../util/words';
import { listOptionLayers } from './configurations';
import { getBuilder, CHECK_BUILDER } from './unwrap';
import {
  listAllTargets,
  readWorkspace,
  requireProject,
  type TargetEntry,
  type Workspace,
} from './workspace';

/**
 * Reads the `project.json` files of an Nx workspace into the shape of an angular.json. The result
 * must not be written back. Each project has the path of its `project.json` in `file`.
 */
export function readNxWorkspace(root: string, read: ReadText = readText): Workspace | undefined {
  const text = read(resolvePath(root, 'nx.json'));
  if (text === undefined) {
    return undefined;
  }
  const nx = parseJsonObject(text, 'nx.json');
  const projects = findFilesByName(root, /^project\.json$/).map((path) => {
    const file = getRelativePath(root, path);
    const json = parseJsonObject(read(path) ?? '', file);
    const folder = posix.dirname(file);
    const name = getStringAt(json, 'name') ?? basename(dirname(path));
    const targets = Object.entries(getObjectAt(json, 'targets')).map(([key, declaredTarget]) => {
      const defaults = getObjectAt(
        getValueAt(nx, 'targetDefaults', getStringAt(declaredTarget, 'executor') ?? '') ??
          getValueAt(nx, 'targetDefaults', key),
      );
      const mergeWithDefaults = (part: string): JsonObject => ({
        ...getObjectAt(defaults, part),
        ...getObjectAt(declaredTarget, part),
      });
      const target = { ...defaults, ...getObjectAt(declaredTarget) };
      return [
        key,
        {
          ...target,
          builder: getStringAt(target, 'executor') ?? '',
          options: expandNxTokens(mergeWithDefaults('options'), folder, name),
          configurations: expandNxTokens(mergeWithDefaults('configurations'), folder, name),
        },
      ];
    });
    const namedInputs = { ...getObjectAt(nx, 'namedInputs'), ...getObjectAt(json, 'namedInputs') };
    return [
      name,
      {
        ...json,
        file,
        root: folder,
        namedInputs,
        targets: Object.fromEntries(targets) as JsonObject,
      },
    ];
  });
  return { file: 'project.json', json: { projects: Object.fromEntries(projects) as JsonObject } };
}

/** Replaces Nx's `{workspaceRoot}`, `{projectRoot}` and `{projectName}` tokens in options. */
function expandNxTokens(json: JsonObject, folder: string, name: string): JsonObject {
  const escapeForJson = (text: string): string => JSON.stringify(text).slice(1, -1);
  return JSON.parse(
    JSON.stringify(json)
      .replace(/\{workspaceRoot\}\/?/g, '')
      .replaceAll('{projectRoot}', () => escapeForJson(folder))
      .replaceAll('{projectName}', () => escapeForJson(name)),
  ) as JsonObject;
}

/** Reads an Angular CLI workspace or, if there is none, an Nx workspace. */
export function readAnyWorkspace(root: string): Workspace | undefined {
  return readWorkspace(root) ?? readNxWorkspace(root);
}

/** Describes the check targets of a workspace, but for the one with `ownTsConfig`. */
export function describeOtherChecks(
  root: string,
  workspace: Workspace | undefined,
  ownTsConfig: string,
): OtherChecks {
  const targets = workspace ? listAllTargets(workspace) : [];
  const toPaths = (files: readonly (string | undefined)[]): string[] =>
    files.flatMap((file) => (file ? resolvePath(root, file) : [])).sort(compareText);
  return {
    tsConfigs: toPaths(
      targets
        .filter((target) => getBuilder(target) === CHECK_BUILDER)
        .map(({ json }) => getStringAt(json, 'options', 'tsConfig')),
    ).filter((file) => file !== ownTsConfig),
    replacedFiles: toPaths(
      targets
        .flatMap(listOptionLayers)
        .flatMap((layer) => getArrayAt(layer, 'fileReplacements'))
        .map((item) => getStringAt(item, 'replace') ?? getStringAt(item, 'src')),
    ),
  };
}

/**
 * Creates a test for whether a file is one of the inputs that Nx hashes for a target. Returns
 * `undefined` if Nx does not cache the target.
 */
export function createCacheInputMatcher(
  workspace: Workspace,
  target: TargetEntry,
): ((file: string) => boolean) | undefined {
  const project = requireProject(workspace, target.project);
  const expandInputToGlobs = (input: JsonValue, seen: readonly string[]): string[] => {
    const name = typeof input === 'string' ? input : (getStringAt(input, 'fileset') ?? '');
    const namedInput =
      getValueAt(project, 'namedInputs', name) ??
      (name === 'default' ? ['{projectRoot}/**/*'] : []);
    return name.startsWith('{')
      ? [
          posix.normalize(
            name
              .replace('{workspaceRoot}', '.')
              .replace('{projectRoot}', getStringAt(project, 'root') ?? '.'),
          ),
        ]
      : seen.includes(name)
        ? []
        : [namedInput].flat().flatMap((item) => expandInputToGlobs(item, [...seen, name]));
  };
  const globs = [target.json['inputs'] ?? 'default']
    .flat()
    .flatMap((input) => expandInputToGlobs(input, []));
  // Nx always hashes the root tsconfig.
  return target.json['cache'] === true
    ? picomatch([...globs, 'tsconfig.base.json'], { dot: true })
    : undefined;
}
