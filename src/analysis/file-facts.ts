import type * as ts from 'typescript';
import type { FileFacts } from '../model/check';
import type { Compilation } from '../ngtsc/private-api/compilation';
import { readLibraryDirectives } from '../ngtsc/private-api/library-directives';
import { resolvedImports } from '../ngtsc/private-api/module-resolution';
import { listNameOf, routingOf } from './routes/reader';
import { decoratedClasses, findAll } from '../ngtsc/syntax';

/** Reads what a file contributes to `AppFacts`: its directives, routes and base classes. */
export function factsOf(program: Compilation, file: ts.SourceFile): FileFacts {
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
  const directives = decoratedClasses(program.toolchain.ts, file).flatMap((declaration) => {
    const meta = program.metadataOf(declaration);
    return meta?.selector?.includes('[')
      ? {
          name: meta.name,
          selector: meta.selector,
          from: fileName,
          isImportable: meta.isStandalone,
        }
      : [];
  });
  const importsRouter = '@angular/router' in (resolvedImports(program.original, file) ?? {});
  return { directives, importsRouter, ...routingOf(program, file), bases: basesIn(program, file) };
}

/** Lists the app's own classes that the classes in a file extend, as `file#name`. */
function basesIn(program: Compilation, file: ts.SourceFile): string[] {
  const { ts } = program.toolchain;
  const checker = program.programFor(file).getTypeChecker();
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
      .map(listNameOf)
  );
}
