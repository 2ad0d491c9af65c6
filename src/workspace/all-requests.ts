import type { ProgramRequest } from '../model/request';
import { uniqueBy } from '../util/collections';
import { filesNamed } from '../util/files/paths';
import { readText } from '../util/files/text';
import { nodeAt, parseJsonTree } from '../util/json/parse';
import { objectAt } from '../util/json/value';
import { UserError } from '../util/user-error';
import { resolveOptions } from './configurations';
import { readAnyWorkspace } from './nx';
import { type Build, programRequest } from './program-request';
import { builderOf, CHECK, stockBuilderOf } from './unwrap';
import { allTargets } from './workspace';

/** A program that the workspace compiles, and how it is checked. */
export interface WorkspaceProgram {
  readonly request: ProgramRequest;
  /** Whether its tsconfig is a strict one, so that ng-strict's checks can fail it too. */
  readonly isGate: boolean;
  /** Whether the tsconfig was only found on disk, and no target refers to it. */
  readonly isStray?: boolean;
}

/** These test runners compile templates at run time, without types. */
const JIT_BUILDER = /karma|jest|web-test-runner/;

/**
 * Lists every program that a workspace compiles: one for each configuration of each target, and one
 * for each other tsconfig that selects files, such as the tsconfig of specs or of an Nx library.
 */
export function workspacePrograms(root: string): WorkspaceProgram[] {
  const workspace = readAnyWorkspace(root);
  const declared = (workspace ? allTargets(workspace) : []).flatMap((target) =>
    [...Object.keys(objectAt(target.json, 'configurations')), undefined].flatMap((name) => {
      const options = name ? resolveOptions(target, name) : objectAt(target.json, 'options');
      const isCheck = builderOf(target) === CHECK;
      const build = isCheck ? undefined : { builder: stockBuilderOf(target), options };
      const programOf = (key: string, isGate: boolean, bundler?: Build): WorkspaceProgram[] =>
        [options[key]]
          .flat()
          .flatMap((file) =>
            typeof file === 'string' && file ? attempt(root, file, isGate, bundler) : [],
          );
      const isJit = JIT_BUILDER.test(build?.builder ?? '') && options['aot'] !== true;
      return [
        ...programOf('tsConfig', isCheck, build).map((item) =>
          isJit ? withoutTemplates(item) : item,
        ),
        ...programOf('strictTsConfig', true, build),
        ...programOf('webWorkerTsConfig', false),
        ...programOf('specTsConfigs', true).map(withoutTemplates),
      ];
    }),
  );
  const named = new Set(declared.map(({ request }) => request.tsConfig));
  const others = tsConfigsIn(root)
    .flatMap((file) => attempt(root, file, false))
    .filter(({ request }) => !named.has(request.tsConfig))
    .map((item) => ({ ...item, isStray: true }));
  return uniqueBy([...declared, ...others], ({ request }) => keyOfProgram(request));
}

function withoutTemplates({ request, isGate }: WorkspaceProgram): WorkspaceProgram {
  return { request: { ...request, skipsTemplates: true }, isGate };
}

/** Returns a key that is equal for requests that compile the same files with the same options. */
export function keyOfProgram({ tsConfig, bundler, skipsTemplates }: ProgramRequest): string {
  const { fileReplacements = {}, libraryEntries = {} } = bundler ?? {};
  return JSON.stringify([tsConfig, fileReplacements, libraryEntries, skipsTemplates === true]);
}

/**
 * Returns the program in a list, or an empty list if a file that it needs is missing. An edit
 * cannot break a configuration that already fails to build.
 */
function attempt(
  root: string,
  tsConfig: string,
  isGate: boolean,
  build?: Build,
): WorkspaceProgram[] {
  try {
    return [{ request: programRequest(root, tsConfig, build), isGate }];
  } catch (error) {
    if (error instanceof UserError) {
      return [];
    }
    throw error;
  }
}

/** Finds the tsconfigs that have `files` or `include`. The rest are only there to be extended. */
function tsConfigsIn(folder: string): string[] {
  return filesNamed(folder, /^tsconfig(\..+)?\.json$/).filter((file) => {
    const tree = parseJsonTree(readText(file) ?? '');
    return ['files', 'include'].some((key) => nodeAt(tree, [key, 0]));
  });
}
