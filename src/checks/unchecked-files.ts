import type * as ts from 'typescript';
import { severityOf } from '../config/check-settings';
import type { Finding } from '../model/finding';
import type { ProgramRequest } from '../model/request';
import type { ProgramConfig } from '../ngtsc/program-config';
import { relativePath } from '../util/files/paths';
import { count } from '../util/words';
import { UNCHECKED_FILE } from './registry';

const MAX_NAMED = 5;

/**
 * Returns an `uncheckedFile` finding if the build compiles files that the strict tsconfig leaves
 * out. The finding has no identity, so a baseline cannot accept it.
 */
export function uncheckedFiles(
  { workspaceRoot, tsConfig, bundler }: ProgramRequest,
  { settings, builtNames }: ProgramConfig,
  program: ts.Program,
): Finding[] {
  const severity = severityOf(UNCHECKED_FILE, settings);
  const nameOf = (file: string): string => relativePath(workspaceRoot, file);
  const missing = builtNames.filter((file) => !program.getSourceFile(file)).map(nameOf);
  if (!severity || missing.length === 0) {
    return [];
  }
  const named = missing.slice(0, MAX_NAMED).join(', ') + (missing.length > MAX_NAMED ? ', …' : '');
  const message = `The build compiles ${count(missing.length, 'file')} that this tsconfig leaves out, so no strict error there can fail: ${named}.\nLet it extend ${nameOf(bundler?.tsConfig ?? '')}, with no "files", "include" or "exclude" of its own.`;
  const place = { file: nameOf(tsConfig), line: 1, column: 1, endLine: 1, endColumn: 1 };
  return [{ code: UNCHECKED_FILE.name, severity, ...place, message, related: [] }];
}
