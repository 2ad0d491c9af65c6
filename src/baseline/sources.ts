import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Statement } from '../model/identity';
import type { ProgramRequest } from '../model/request';
import { statementsOfFile } from '../analysis/identity/file-statements';
import { loadParsers } from '../ngtsc/toolchain';
import { lazy, memoized } from '../util/collections';
import { resolvePath } from '../util/files/paths';
import { readText } from '../util/files/text';

/** The code as it is now, by which a finding that has moved is told from one that was fixed. */
export interface Sources {
  exists(file: string): boolean;
  /** None where the file is gone. */
  statementsOf(file: string): readonly Statement[];
  /** Whether any file of the program declares a name at the top level. */
  isTopLevel(name: string): boolean;
}

/** Parses a file only when asked, which takes both a vanished entry and a finding like it. */
export function sourcesOf(
  { workspaceRoot, tsConfig, overlay = {} }: ProgramRequest,
  topLevelNames = '',
): Sources {
  const parsers = lazy(() => loadParsers(dirname(tsConfig)));
  const names = lazy(() => new Set(topLevelNames.split(' ')));
  return {
    exists: memoized(
      (file) =>
        resolvePath(workspaceRoot, file) in overlay || existsSync(resolvePath(workspaceRoot, file)),
    ),
    statementsOf: memoized((file) => {
      const name = resolvePath(workspaceRoot, file);
      const text = overlay[name] ?? readText(name);
      return text === undefined ? [] : statementsOfFile(parsers(), name, text);
    }),
    isTopLevel: (name) => names().has(name),
  };
}
