import { dirname } from 'node:path';
import type { Statement } from '../model/identity';
import type { ProgramRequest } from '../model/request';
import { listFileStatements } from '../analysis/identity/file-statements';
import { loadParsers } from '../ngtsc/toolchain';
import { computeLazily, memoize } from '../util/collections';
import { existsWithSameCase, resolvePath } from '../util/files/paths';
import { readText } from '../util/files/text';

/** Access to the current code, which is needed to tell a moved finding from a fixed one. */
export interface SourceReader {
  exists(file: string): boolean;
  /** Lists the statements and bindings of a file, or none if the file does not exist. */
  listStatements(file: string): readonly Statement[];
  /** Whether any file of the program declares a name at the top level. */
  isDeclaredAnywhere(name: string): boolean;
}

/** The last parse of each file. A watcher or an editor asks for the same files after every edit. */
const parsedFiles = new Map<string, { text: string; statements: readonly Statement[] }>();

/**
 * Creates a reader that parses a file only on demand. That happens only if an unmatched entry
 * resembles an unmatched finding.
 */
export function createSourceReader(
  { workspaceRoot, tsConfig, overlay = {} }: ProgramRequest,
  topLevelNames = '',
): SourceReader {
  const getParsers = computeLazily(() => loadParsers(dirname(tsConfig)));
  const getTopLevelNames = computeLazily(() => new Set(topLevelNames.split(' ')));
  return {
    exists: memoize(
      (file) =>
        resolvePath(workspaceRoot, file) in overlay || existsWithSameCase(workspaceRoot, file),
    ),
    listStatements: (file) => {
      const name = resolvePath(workspaceRoot, file);
      const text = overlay[name] ?? readText(name);
      if (text !== undefined && parsedFiles.get(name)?.text !== text) {
        parsedFiles.set(name, { text, statements: listFileStatements(getParsers(), name, text) });
      }
      return text === undefined ? [] : (parsedFiles.get(name)?.statements ?? []);
    },
    isDeclaredAnywhere: (name) => getTopLevelNames().has(name),
  };
}
