import type * as ts from 'typescript';
import { getResolvedImports } from '../ngtsc/private-api/module-resolution';
import { findAll } from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';

/**
 * Collects the roots and all files that they import, directly or not, except through `import()`.
 */
export function collectStaticImports(
  ts: Ts,
  program: ts.Program,
  roots: Iterable<string>,
): Set<string> {
  const found = new Set(roots);
  for (const name of found) {
    const file = program.getSourceFile(name);
    const imports = file && !file.isDeclarationFile ? getResolvedImports(program, file) : undefined;
    const specifiers = (imports && file ? [...file.statements] : [])
      .filter(
        (node) =>
          ts.isImportDeclaration(node) ||
          ts.isExportDeclaration(node) ||
          ts.isImportEqualsDeclaration(node),
      )
      .flatMap((node) => findAll(ts, node, ts.isStringLiteralLike));
    specifiers.flatMap(({ text }) => imports?.[text] ?? []).forEach((target) => found.add(target));
  }
  return found;
}
