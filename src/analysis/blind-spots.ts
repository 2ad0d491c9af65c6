import type * as ts from 'typescript';
import type { BlindSpot } from '../model/coverage';
import { relativePath } from '../util/files/paths';
import type { Compilation } from '../ngtsc/private-api/compilation';
import { decoratedClasses, metadataProperty, nameOf, templateUrlOf } from '../ngtsc/syntax';

/**
 * Finds the components in a file whose templates Angular does not check (`jit: true`) or checks
 * only in part (`NO_ERRORS_SCHEMA`).
 */
export function blindSpotsIn(
  program: Compilation,
  file: ts.SourceFile,
  workspaceRoot: string,
): BlindSpot[] {
  const { ts } = program.toolchain;
  return decoratedClasses(ts, file).flatMap((declaration) => {
    const schemas = metadataProperty(ts, program.ngModuleOf(declaration) ?? declaration, 'schemas');
    const spot = metadataProperty(ts, declaration, 'jit')
      ? { codes: '', cause: 'jit: true' }
      : schemas?.getText().includes('NO_ERRORS_SCHEMA') && {
          codes: '^NG800[12]$',
          cause: 'NO_ERRORS_SCHEMA',
        };
    if (!spot) {
      return [];
    }
    const template = templateUrlOf(ts, declaration) ?? file.fileName;
    return {
      ...spot,
      owner: nameOf(declaration) || 'default',
      file: relativePath(workspaceRoot, template),
    };
  });
}
