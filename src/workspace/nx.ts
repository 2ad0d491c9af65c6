import { basename, dirname, posix } from 'node:path';
import picomatch from 'picomatch';
import { filesNamed, relativePath, resolvePath } from '../util/files/paths';
import { readText, type ReadText } from '../util/files/text';
import { parseJsonObject } from '../util/json/parse';
import { type JsonObject, type JsonValue, objectAt, stringAt, valueAt } from '../util/json/value';
import { compareText } from '../util/words';
import { builderOf, CHECK } from './unwrap';
import {
  allTargets,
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
  const projects = filesNamed(root, /^project\.json$/).map((path) => {
    const file = relativePath(root, path);
    const json = parseJsonObject(read(path) ?? '', file);
    const folder = posix.dirname(file);
    const name = stringAt(json, 'name') ?? basename(dirname(path));
    const targets = Object.entries(objectAt(json, 'targets')).map(([key, own]) => {
      const defaults = objectAt(
        valueAt(nx, 'targetDefaults', stringAt(own, 'executor') ?? '') ??
          valueAt(nx, 'targetDefaults', key),
      );
      const both = (part: string): JsonObject => ({
        ...objectAt(defaults, part),
        ...objectAt(own, part),
      });
      const target = { ...defaults, ...objectAt(own) };
      return [
        key,
        {
          ...target,
          builder: stringAt(target, 'executor') ?? '',
          options: expand(both('options'), folder, name),
          configurations: expand(both('configurations'), folder, name),
        },
      ];
    });
    const namedInputs = { ...objectAt(nx, 'namedInputs'), ...objectAt(json, 'namedInputs') };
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
function expand(json: JsonObject, folder: string, name: string): JsonObject {
  const inJson = (text: string): string => JSON.stringify(text).slice(1, -1);
  return JSON.parse(
    JSON.stringify(json)
      .replace(/\{workspaceRoot\}\/?/g, '')
      .replaceAll('{projectRoot}', () => inJson(folder))
      .replaceAll('{projectName}', () => inJson(name)),
  ) as JsonObject;
}

/** Reads an Angular CLI workspace or, if there is none, an Nx workspace. */
export function readAnyWorkspace(root: string): Workspace | undefined {
  return readWorkspace(root) ?? readNxWorkspace(root);
}

/** Lists the absolute path of each check target's `tsConfig`. */
export function strictTsConfigsOf(root: string, workspace: Workspace | undefined): string[] {
  return (workspace ? allTargets(workspace) : [])
    .filter((target) => builderOf(target) === CHECK)
    .flatMap(({ json }) => stringAt(json, 'options', 'tsConfig') ?? [])
    .map((file) => resolvePath(root, file))
    .sort(compareText);
}

/**
 * Creates a test for whether a file is one of the inputs that Nx hashes for a target. Returns
 * `undefined` if Nx does not cache the target.
 */
export function cacheInputsOf(
  workspace: Workspace,
  target: TargetEntry,
): ((file: string) => boolean) | undefined {
  const project = requireProject(workspace, target.project);
  const globsOf = (input: JsonValue, seen: readonly string[]): string[] => {
    const name = typeof input === 'string' ? input : (stringAt(input, 'fileset') ?? '');
    const named =
      valueAt(project, 'namedInputs', name) ?? (name === 'default' ? ['{projectRoot}/**/*'] : []);
    return name.startsWith('{')
      ? [
          posix.normalize(
            name
              .replace('{workspaceRoot}', '.')
              .replace('{projectRoot}', stringAt(project, 'root') ?? '.'),
          ),
        ]
      : seen.includes(name)
        ? []
        : [named].flat().flatMap((item) => globsOf(item, [...seen, name]));
  };
  const globs = [target.json['inputs'] ?? 'default'].flat().flatMap((input) => globsOf(input, []));
  // Nx always hashes the root tsconfig.
  return target.json['cache'] === true
    ? picomatch([...globs, 'tsconfig.base.json'], { dot: true })
    : undefined;
}
