import type * as ts from 'typescript';
import { getCheckSeverity } from '../config/check-settings';
import type { Finding } from '../model/finding';
import type { ProgramRequest } from '../model/request';
import type { ProgramConfig } from '../ngtsc/program-config';
import { getRelativePath } from '../util/files/paths';
import { formatCount } from '../util/words';
import { UNCHECKED_FILE } from './registry';

const MAX_FILES_LISTED = 5;

/**
 * Returns an `uncheckedFile` finding if the build compiles files that the strict tsconfig leaves
 * out. The finding has no identity, so a baseline cannot accept it.
 */
export function findUncheckedFiles(
  { workspaceRoot, tsConfig, bundler }: ProgramRequest,
  { settings, builtNames }: ProgramConfig,
  program: ts.Program,
): Finding[] {
  const severity = getCheckSeverity(UNCHECKED_FILE, settings);
  const toRelativePath = (file: string): string => getRelativePath(workspaceRoot, file);
  const missing = builtNames.filter((file) => !program.getSourceFile(file)).map(toRelativePath);
  if (!severity || missing.length === 0) {
    return [];
  }
  const named =
    missing.slice(0, MAX_FILES_LISTED).join(', ') +
    (missing.length > MAX_FILES_LISTED ? ', …' : '');
  const message = `The build compiles ${formatCount(missing.length, 'file')} that this tsconfig leaves out, so no strict error there can fail: ${named}.\nLet it extend ${toRelativePath(bundler?.tsConfig ?? '')}, with no "files", "include" or "exclude" of its own.`;
  const place = { file: toRelativePath(tsConfig), line: 1, column: 1, endLine: 1, endColumn: 1 };
  return [{ code: UNCHECKED_FILE.name, severity, ...place, message, related: [] }];
}
