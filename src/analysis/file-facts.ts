import type * as ts from 'typescript';
import type { FileFacts } from '../model/check';
import type { Compilation } from '../ngtsc/private-api/compilation';
import { readLibraryDirectives } from '../ngtsc/private-api/library-directives';
import { getResolvedImports } from '../ngtsc/private-api/module-resolution';
import { ANY_EVENT, listCreatedEvents } from './dom-events';
import { formatThrown } from './format-thrown';
import { getDeclarationId, readRoutingFacts } from './routes/reader';
import { listDecoratedClasses, findAll } from '../ngtsc/syntax';

const NO_FACTS: FileFacts = {
  directives: [],
  importsRouter: false,
  routes: {},
  changesRoutes: false,
  bindsRoutedInputs: false,
  bases: [],
  events: [],
};

/**
 * Reads what a file contributes to `AppFacts`: its directives, routes, base classes and events. An
 * exception becomes a `failure`, so that the other files are still checked.
 */
export function readFileFacts(
  program: Compilation,
  file: ts.SourceFile,
  summarize: () => FileFacts['summary'],
): FileFacts {
  try {
    return file.isDeclarationFile
      ? readLibraryFacts(file)
      : { ...readSourceFacts(program, file), summary: summarize() };
  } catch (error) {
    const failure = { file: file.fileName, description: formatThrown(error) };
    // The file may have had routes or events, so no check may conclude that one is missing.
    return { ...NO_FACTS, changesRoutes: true, events: [ANY_EVENT], failure };
  }
}

function readLibraryFacts(file: ts.SourceFile): FileFacts {
  // `@angular/forms` has many directives for each attribute, so the table in known-directives.ts
  // lists its NgModules instead.
  const isForms = file.fileName.includes('/@angular/forms/');
  return { ...NO_FACTS, directives: isForms ? [] : readLibraryDirectives(file) };
}

function readSourceFacts(program: Compilation, file: ts.SourceFile): FileFacts {
  const directives = listDecoratedClasses(program.toolchain.ts, file).flatMap((declaration) => {
    const meta = program.getDirectiveMetadata(declaration);
    return meta?.selector?.includes('[')
      ? {
          name: meta.name,
          selector: meta.selector,
          from: file.fileName,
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
    events: listCreatedEvents(program, file),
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
