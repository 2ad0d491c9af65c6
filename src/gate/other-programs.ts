import { basename } from 'node:path';
import type { ProgramRequest } from '../model/request';
import { uniqueBy } from '../util/collections';
import { readText } from '../util/files/text';
import {
  getProgramKey,
  listWorkspacePrograms,
  withoutTemplates,
  type WorkspaceProgram,
} from '../workspace/all-requests';
import type { GateOptions } from './options';
import { findOrdinaryTsConfig } from './ordinary-build';

/**
 * Returns the program that the ordinary build compiles, and every program of the workspace but the
 * strict one, starting with that of the ordinary build.
 */
export function listProgramsBesideGate({ request, ordinaryTsConfig, workspaceRoot }: GateOptions): {
  ordinary: ProgramRequest;
  others: WorkspaceProgram[];
} {
  const ordinary = { ...request, tsConfig: ordinaryTsConfig ?? findOrdinaryTsConfig(request) };
  const all = [
    { request, isGate: true },
    { request: ordinary, isGate: false },
    ...listWorkspacePrograms(workspaceRoot).map((item) =>
      item.isUnreferenced && !isForAngular(item.request) ? withoutTemplates(item) : item,
    ),
  ];
  return { ordinary, others: uniqueBy(all, (item) => getProgramKey(item.request)).slice(1) };
}

/**
 * Whether a tsconfig that no target names is meant for Angular's compiler. Most are for a tool such
 * as Cypress, Storybook or a linter, which would not mind what Angular finds wrong in them.
 */
function isForAngular({ tsConfig }: ProgramRequest): boolean {
  return (
    /\.(lib|app|server)\b/.test(basename(tsConfig)) ||
    (readText(tsConfig) ?? '').includes('"angularCompilerOptions"')
  );
}
