import { existsSync } from 'node:fs';
import { resolvePath } from '../../../src/util/files/paths';
import { groupBy } from '../../../src/util/collections';
import { getObjectAt, getStringAt, isObject } from '../../../src/util/json/value';
import type { WorkspaceProgram } from '../../../src/workspace/all-requests';
import { listOptionLayers } from '../../../src/workspace/configurations';
import type { ProjectFiles } from '../../../src/workspace/project-files';
import { listAllTargets, type Workspace } from '../../../src/workspace/workspace';

/** The options of custom builders that name a script, as a path or as `{ path }`. */
const SCRIPT_OPTIONS = [
  'customWebpackConfig',
  'indexTransform',
  'indexHtmlTransformer',
  'plugins',
  'middlewares',
];

/**
 * Lists programs for the files that ts-node compiles, which get the new flags too: those that a
 * builder loads, such as a webpack config, and those that the scripts in package.json run. No
 * tsconfig on disk selects these files, so each program has one in its overlay.
 */
export function listBuildScriptPrograms(
  files: ProjectFiles,
  workspace: Workspace,
): WorkspaceProgram[] {
  const { root } = files;
  const scripts = listAllTargets(workspace).flatMap((target) => {
    const tsConfig = getStringAt(getObjectAt(target.json, 'options'), 'tsConfig');
    return listOptionLayers(target)
      .flatMap((options) => SCRIPT_OPTIONS.flatMap((key) => [options[key]].flat()))
      .map((value) => (isObject(value) ? value['path'] : value))
      .flatMap((file) =>
        tsConfig && typeof file === 'string' && /\.[cm]?ts$/.test(file)
          ? { base: resolvePath(root, tsConfig), file: resolvePath(root, file) }
          : [],
      );
  });
  return [...groupBy([...scripts, ...listTsNodeScripts(files)], ({ base }) => base)].map(
    ([base, items]) => {
      const tsConfig = base.replace(/(\.json)?$/, '.build-scripts.json');
      const json = {
        extends: base,
        compilerOptions: { types: ['node'], rootDir: root },
        files: items.map(({ file }) => file),
        include: [],
      };
      const overlay = { [tsConfig]: JSON.stringify(json) };
      return {
        request: { workspaceRoot: root, tsConfig, skipsTemplates: true, overlay },
        isGate: false,
      };
    },
  );
}

/** Lists the files of commands such as `ts-node --project tsconfig.tools.json tools/sitemap.ts`. */
function listTsNodeScripts(files: ProjectFiles): { base: string; file: string }[] {
  const manifest = resolvePath(files.root, 'package.json');
  const scripts = existsSync(manifest) ? getObjectAt(files.readJson(manifest), 'scripts') : {};
  return Object.values(scripts)
    .flatMap((script) => (typeof script === 'string' ? script.split(/&&|\|\||;/) : []))
    .filter(
      (command) => /(^|\s)ts-node\s/.test(command) && !/\s(-T|--transpile-?only)\b/i.test(command),
    )
    .flatMap((command) => {
      const project = /\s(?:--project|-P)[ =]["']?([^\s"']+)/.exec(command)?.[1] ?? 'tsconfig.json';
      const file = /[^\s"']+\.[cm]?ts(?=["'\s]|$)/.exec(command)?.[0];
      return file
        ? { base: resolvePath(files.root, project), file: resolvePath(files.root, file) }
        : [];
    })
    .filter(({ base, file }) => existsSync(base) && existsSync(file));
}
