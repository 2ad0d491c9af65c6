import type * as ts from 'typescript';
import type { Ts } from './toolchain';

/** TypeScript has no public way to ask what a file's imports resolved to. */
interface Resolutions {
  forEachResolvedModule?(
    visit: (resolution: ts.ResolvedModuleWithFailedLookupLocations, specifier: string) => void,
    file: ts.SourceFile,
  ): void;
}

/** From specifier to file, or `undefined` where this TypeScript does not tell. */
export function resolvedImports(
  program: ts.Program & Resolutions,
  file: ts.SourceFile,
): Record<string, string> | undefined {
  const imports: Record<string, string> = {};
  program.forEachResolvedModule?.(
    ({ resolvedModule }, specifier) =>
      resolvedModule && (imports[specifier] = resolvedModule.resolvedFileName),
    file,
  );
  return program.forEachResolvedModule && imports;
}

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
