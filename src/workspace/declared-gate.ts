import type { ProgramRequest } from '../model/request';
import { type JsonObject, getStringAt } from '../util/json/value';
import { resolveOptions } from './configurations';
import { createProgramRequest } from './program-request';
import { getStockBuilder } from './unwrap';
import { findTarget, type TargetEntry, type Workspace } from './workspace';

/** The options that a check target inherits from its strict build. Report options are left out. */
export const INHERITED_BUILD_OPTIONS = [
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
export function readDeclaredGate(
  root: string,
  workspace: Workspace,
  check: TargetEntry,
): DeclaredGate | undefined {
  const checkOptions = resolveOptions(check);
  const [project, name, configuration] = getStringAt(checkOptions, 'buildTarget')?.split(':') ?? [];
  const target =
    project === undefined
      ? undefined
      : findTarget(workspace, project || check.project, name || 'build');
  const build = target && {
    builder: getStockBuilder(target),
    options: resolveOptions(target, configuration),
  };
  const tsConfig =
    getStringAt(checkOptions, 'tsConfig') ?? getStringAt(build?.options, 'strictTsConfig');
  const inherited =
    'tsConfig' in checkOptions
      ? []
      : Object.entries(build?.options ?? {}).filter(([key]) =>
          INHERITED_BUILD_OPTIONS.includes(key),
        );
  const ordinaryTsConfig = getStringAt(build?.options, 'tsConfig');
  return tsConfig
    ? {
        request: createProgramRequest(root, tsConfig, build),
        settings: {
          ...(ordinaryTsConfig && { ordinaryTsConfig }),
          ...Object.fromEntries(inherited),
          ...checkOptions,
        },
      }
    : undefined;
}
