import type * as ts from 'typescript';
import type { BlindSpot } from '../model/coverage';
import { getRelativePath } from '../util/files/paths';
import type { Compilation } from '../ngtsc/private-api/compilation';
import {
  listDecoratedClasses,
  getMetadataProperty,
  getDeclarationName,
  resolveTemplateUrl,
} from '../ngtsc/syntax';

/**
 * Finds the components in a file whose templates Angular does not check (`jit: true`) or checks
 * only in part (`NO_ERRORS_SCHEMA`).
 */
export function findBlindSpots(
  program: Compilation,
  file: ts.SourceFile,
  workspaceRoot: string,
): BlindSpot[] {
  const { ts } = program.toolchain;
  return listDecoratedClasses(ts, file).flatMap((declaration) => {
    const schemas = getMetadataProperty(
      ts,
      program.getOwningNgModule(declaration) ?? declaration,
      'schemas',
    );
    const spot = getMetadataProperty(ts, declaration, 'jit')
      ? { codes: '', cause: 'jit: true' }
      : schemas?.getText().includes('NO_ERRORS_SCHEMA') && {
          codes: '^NG800[12]$',
          cause: 'NO_ERRORS_SCHEMA',
        };
    if (!spot) {
      return [];
    }
    const template = resolveTemplateUrl(ts, declaration) ?? file.fileName;
    return {
      ...spot,
      owner: getDeclarationName(declaration) || 'default',
      file: getRelativePath(workspaceRoot, template),
    };
  });
}
