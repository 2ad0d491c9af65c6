import type * as ts from 'typescript';
import type { FileResult } from '../model/suppression';
import type { Compilation } from '../ngtsc/private-api/compilation';
import { moduleRequests, resolvedImports } from '../ngtsc/private-api/module-resolution';
import { decoratedClasses, isAmbientFile, isGlobalFile } from '../ngtsc/syntax';
import { digestOf } from '../util/digest';
import { isInNodeModules } from '../util/files/paths';
import { inferringFunctions, outlineOf } from './outline';
import type { FileRecord } from './snapshot';
import { withSortedUnions } from './union-order';

/** The fields of a `FileRecord` that describe how the file relates to other files. */
type Links = Omit<FileRecord, keyof FileResult | 'facts' | 'names' | 'module'>;

/** Creates empty dependencies, for a file whose dependencies no later run will use. */
export function noLinks({ isDeclarationFile }: ts.SourceFile): Links {
  const flags = { isSource: !isDeclarationFile, isGlobal: false, isAmbient: false };
  return {
    ...flags,
    imports: {},
    requests: [],
    outline: undefined,
    resources: [],
    owners: [],
    derived: '',
  };
}

/** Collects a file's dependencies from the compilers. */
export function linksOf(program: Compilation, file: ts.SourceFile, workspaceRoot: string): Links {
  const { ts } = program.toolchain;
  const imports = resolvedImports(program.original, file);
  if (!imports || program.original.isSourceFileDefaultLibrary(file)) {
    return noLinks(file);
  }
  const classes = decoratedClasses(ts, file);
  const isOwn = /\.([cm]?tsx?|json)$/.test(file.fileName) && !isInNodeModules(file.fileName);
  // TypeScript does not resolve an import of a module that the same script declares with `declare
  // module`.
  const declared = new Set(
    ts.isExternalModule(file)
      ? []
      : file.statements
          .filter(ts.isModuleDeclaration)
          .flatMap(({ name }) => (ts.isStringLiteral(name) ? name.text : [])),
  );
  const isSpecifier = (text: string): boolean => Object.hasOwn(imports, text);
  const outline = isOwn ? outlineOf(ts, file) : undefined;
  return {
    isSource: !file.isDeclarationFile,
    isGlobal: isGlobalFile(ts, file),
    isAmbient: isAmbientFile(ts, file),
    imports,
    requests: moduleRequests(program.original, file).filter(
      ([name]) => !declared.has(name) && !(isInNodeModules(file.fileName) && name.startsWith('.')),
    ),
    outline: outline && {
      ...outline,
      shapeStrings: outline.shapeStrings.filter(isSpecifier),
      scopeStrings: outline.scopeStrings.filter(isSpecifier),
    },
    resources: classes.length > 0 ? program.resourcesOf(file) : [],
    owners: ownersOf(program, file),
    derived: outline
      ? digestOf(derivedOf(program, file, classes).replaceAll(workspaceRoot, ''))
      : '',
  };
}

/** Finds the files of the NgModules that declare a file's classes, if the program has them. */
export function ownersOf(program: Compilation, file: ts.SourceFile): string[] {
  return decoratedClasses(program.toolchain.ts, file).flatMap(
    (item) => program.ngModuleOf(item)?.getSourceFile().fileName ?? [],
  );
}

/**
 * Serialises a file's inferred function signatures and its components' `<ng-content>` selectors.
 */
function derivedOf(
  program: Compilation,
  file: ts.SourceFile,
  classes: readonly ts.ClassDeclaration[],
): string {
  const { ts } = program.toolchain;
  const checker = program.programFor(file).getTypeChecker();
  const { NoTruncation, UseFullyQualifiedType } = ts.TypeFormatFlags;
  const results = inferringFunctions(ts, file).map((node) => {
    const signature = checker.getSignatureFromDeclaration(node);
    const text =
      signature &&
      checker.signatureToString(signature, undefined, NoTruncation | UseFullyQualifiedType);
    return withSortedUnions(text ?? '');
  });
  return JSON.stringify([
    results,
    classes.map((item) => program.metadataOf(item)?.ngContentSelectors),
  ]);
}
