import type * as ts from 'typescript';
import type { FileFacts } from '../model/check';
import type { Compilation } from '../ngtsc/private-api/compilation';
import { readLibraryDirectives } from '../ngtsc/private-api/library-directives';
import { getResolvedImports } from '../ngtsc/private-api/module-resolution';
import { getDeclarationId, readRoutingFacts } from './routes/reader';
import { listDecoratedClasses, findAll } from '../ngtsc/syntax';

/** Reads what a file contributes to `AppFacts`: its directives, routes and base classes. */
export function readFileFacts(program: Compilation, file: ts.SourceFile): FileFacts {
  const { fileName } = file;
  if (file.isDeclarationFile) {
    // `@angular/forms` has many directives for each attribute, so the table in known-directives.ts
    // lists its NgModules instead.
    const isForms = fileName.includes('/@angular/forms/');
    return {
      directives: isForms ? [] : readLibraryDirectives(file),
      importsRouter: false,
      routes: {},
      changesRoutes: false,
      bindsRoutedInputs: false,
      bases: [],
    };
  }
  const directives = listDecoratedClasses(program.toolchain.ts, file).flatMap((declaration) => {
    const meta = program.getDirectiveMetadata(declaration);
    return meta?.selector?.includes('[')
      ? {
          name: meta.name,
          selector: meta.selector,
          from: fileName,
          isImportable: meta.isStandalone,
        }
      : [];
  });
  const importsRouter = '@angular/router' in (getResolvedImports(program.original, file) ?? {});
  return {
    directives,
    importsRouter,
    ...readRoutingFacts(program, file),
    bases: listBaseClasses(program, file),
  };
}

/** Lists the app's own classes that the classes in a file extend, as `file#name`. */
function listBaseClasses(program: Compilation, file: ts.SourceFile): string[] {
  const { ts } = program.toolchain;
  const checker = program.getProgramFor(file).getTypeChecker();
  return (
    file.statements
      .filter(ts.isClassDeclaration)
      .flatMap(
        ({ heritageClauses }) =>
          heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types ?? [],
      )
      // A mixin takes its base class as an argument: `extends Mixin(Base)`.
      .flatMap((base) => findAll(ts, base.expression, ts.isIdentifier))
      .flatMap((name) => checker.getTypeAtLocation(name).getSymbol()?.valueDeclaration ?? [])
      .filter((declaration) => !declaration.getSourceFile().isDeclarationFile)
      .map(getDeclarationId)
  );
}
