import type { ProgramRequest } from '../model/request';
import { type JsonObject, stringAt } from '../util/json/value';
import { resolveOptions } from './configurations';
import { programRequest } from './program-request';
import { stockBuilderOf } from './unwrap';
import { findTarget, type TargetEntry, type Workspace } from './workspace';

/** The options that a check target inherits from its strict build. Report options are left out. */
export const INHERITED = [
  'baseline',
  'failOnStaleBaseline',
  'maxWarnings',
  'cache',
  'engine',
  'poll',
  'workers',
];

/** The program and settings of a check target, under its default configuration. */
export interface DeclaredGate {
  readonly request: ProgramRequest;
  readonly settings: JsonObject;
}

/** Reads a check target without Architect. Returns `undefined` if it has no strict tsconfig. */
export function gateOf(
  root: string,
  workspace: Workspace,
  check: TargetEntry,
): DeclaredGate | undefined {
  const own = resolveOptions(check);
  const [project, name, configuration] = stringAt(own, 'buildTarget')?.split(':') ?? [];
  const target =
    project === undefined
      ? undefined
      : findTarget(workspace, project || check.project, name || 'build');
  const build = target && {
    builder: stockBuilderOf(target),
    options: resolveOptions(target, configuration),
  };
  const tsConfig = stringAt(own, 'tsConfig') ?? stringAt(build?.options, 'strictTsConfig');
  const inherited =
    'tsConfig' in own
      ? []
      : Object.entries(build?.options ?? {}).filter(([key]) => INHERITED.includes(key));
  const ordinaryTsConfig = stringAt(build?.options, 'tsConfig');
  return tsConfig
    ? {
        request: programRequest(root, tsConfig, build),
        settings: {
          ...(ordinaryTsConfig && { ordinaryTsConfig }),
          ...Object.fromEntries(inherited),
          ...own,
        },
      }
    : undefined;
}
