import type * as ts from 'typescript';
import type { FileResult } from '../model/suppression';
import type { Compilation } from '../ngtsc/private-api/compilation';
import { listModuleRequests, getResolvedImports } from '../ngtsc/private-api/module-resolution';
import { listDecoratedClasses, isAmbientFile, isGlobalFile } from '../ngtsc/syntax';
import { hashContent } from '../util/hash';
import { isInNodeModules } from '../util/files/paths';
import { serialiseInferredResults } from './inferred-types';
import { createOutline } from './outline';
import type { FileRecord } from './snapshot';

/** The fields of a `FileRecord` that describe how the file relates to other files. */
type FileDependencies = Omit<FileRecord, keyof FileResult | 'facts' | 'topLevelNames' | 'module'>;

/** Creates empty dependencies, for a file whose dependencies no later run will use. */
export function createEmptyDependencies({ isDeclarationFile }: ts.SourceFile): FileDependencies {
  const flags = { isSource: !isDeclarationFile, isGlobal: false, isAmbient: false };
  return {
    ...flags,
    imports: {},
    importSpecifiers: [],
    outline: undefined,
    resources: [],
    ngModuleFiles: [],
    inferredApiHash: '',
  };
}

/** Collects a file's dependencies from the compilers. */
export function collectDependencies(
  program: Compilation,
  file: ts.SourceFile,
  workspaceRoot: string,
): FileDependencies {
  const { ts } = program.toolchain;
  const imports = getResolvedImports(program.original, file);
  if (!imports || program.original.isSourceFileDefaultLibrary(file)) {
    return createEmptyDependencies(file);
  }
  const classes = listDecoratedClasses(ts, file);
  const isWorkspaceFile =
    /\.([cm]?tsx?|json)$/.test(file.fileName) && !isInNodeModules(file.fileName);
  // TypeScript does not resolve an import of a module that the same script declares with `declare
  // module`.
  const declaredModules = new Set(
    ts.isExternalModule(file)
      ? []
      : file.statements
          .filter(ts.isModuleDeclaration)
          .flatMap(({ name }) => (ts.isStringLiteral(name) ? name.text : [])),
  );
  const isImportedByThisFile = (text: string): boolean => Object.hasOwn(imports, text);
  const outline = isWorkspaceFile ? createOutline(ts, file) : undefined;
  return {
    isSource: !file.isDeclarationFile,
    isGlobal: isGlobalFile(ts, file),
    isAmbient: isAmbientFile(ts, file),
    imports,
    importSpecifiers: listModuleRequests(program.original, file).filter(
      ([name]) =>
        !declaredModules.has(name) && !(isInNodeModules(file.fileName) && name.startsWith('.')),
    ),
    outline: outline && {
      ...outline,
      importsForExports: outline.importsForExports.filter(isImportedByThisFile),
      importsForNgModuleScope: outline.importsForNgModuleScope.filter(isImportedByThisFile),
    },
    resources: classes.length > 0 ? program.listResources(file) : [],
    ngModuleFiles: findNgModuleFiles(program, file),
    inferredApiHash: outline
      ? hashContent(serialiseInferredApi(program, file, classes, workspaceRoot))
      : '',
  };
}

/** Finds the files of the NgModules that declare a file's classes, if the program has them. */
export function findNgModuleFiles(program: Compilation, file: ts.SourceFile): string[] {
  return listDecoratedClasses(program.toolchain.ts, file).flatMap(
    (item) => program.getOwningNgModule(item)?.getSourceFile().fileName ?? [],
  );
}

/**
 * Serialises what other files depend on and the outline cannot see, because only the compilers know
 * it: the file's inferred return types, and its components' `<ng-content>` selectors.
 */
function serialiseInferredApi(
  program: Compilation,
  file: ts.SourceFile,
  classes: readonly ts.ClassDeclaration[],
  workspaceRoot: string,
): string {
  const checker = program.getProgramFor(file).getTypeChecker();
  return JSON.stringify([
    serialiseInferredResults(program.toolchain.ts, checker, file, workspaceRoot),
    classes.map((item) => program.getDirectiveMetadata(item)?.ngContentSelectors),
  ]);
}
