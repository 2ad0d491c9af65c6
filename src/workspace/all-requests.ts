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

export interface WorkspaceProgram {
  readonly request: ProgramRequest;
  /** Whether it is a strict tsconfig, whose checks can fail too. */
  readonly isGate: boolean;
  /** Whether no target names it. */
  readonly isStray?: boolean;
}

/** These test runners compile templates at run time, without types. */
const JIT_BUILDER = /karma|jest|web-test-runner/;

/**
 * Every program that something in a workspace compiles: each configuration of each target, and
 * each other tsconfig that selects files, such as that of specs or of an Nx library.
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

/** The same for two requests that compile the same files under the same options. */
export function keyOfProgram({ tsConfig, bundler, skipsTemplates }: ProgramRequest): string {
  const { fileReplacements = {}, libraryEntries = {} } = bundler ?? {};
  return JSON.stringify([tsConfig, fileReplacements, libraryEntries, skipsTemplates === true]);
}

/** A configuration that cannot be built today, for want of a file, cannot be broken. */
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

/** A file without `files` or `include` is a base for others. */
function tsConfigsIn(folder: string): string[] {
  return filesNamed(folder, /^tsconfig(\..+)?\.json$/).filter((file) => {
    const tree = parseJsonTree(readText(file) ?? '');
    return ['files', 'include'].some((key) => nodeAt(tree, [key, 0]));
  });
}
