import type * as ts from 'typescript';
import { resolvedImports } from '../ngtsc/private-api';
import type { Ts } from '../ngtsc/toolchain';

/** Some files and all that they reach other than by `import()`. */
export function staticClosure(ts: Ts, program: ts.Program, roots: Iterable<string>): Set<string> {
  const found = new Set(roots);
  for (const name of found) {
    const file = program.getSourceFile(name);
    const imports = file && !file.isDeclarationFile ? resolvedImports(program, file) : undefined;
    for (const statement of (imports && file?.statements) ?? []) {
      const specifier =
        ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)
          ? statement.moduleSpecifier
          : undefined;
      const target = specifier && imports?.[(specifier as ts.StringLiteral).text];
      if (target) {
        found.add(target);
      }
    }
  }
  return found;
}
