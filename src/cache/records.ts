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

type Links = Omit<FileRecord, keyof FileResult | 'facts' | 'names' | 'module'>;

/** The links of a file that no later run will look at. */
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

/** How a file stands to the others, as the compilers have it. */
export function linksOf(program: Compilation, file: ts.SourceFile, workspaceRoot: string): Links {
  const { ts } = program.toolchain;
  const imports = resolvedImports(program.original, file);
  if (!imports || program.original.isSourceFileDefaultLibrary(file)) {
    return noLinks(file);
  }
  const classes = decoratedClasses(ts, file);
  const isOwn = /\.([cm]?tsx?|json)$/.test(file.fileName) && !isInNodeModules(file.fileName);
  // TypeScript looks for no file where a script imports a module that it declares itself.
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

/** The files of the NgModules that declare a file's classes, as far as a program has them. */
export function ownersOf(program: Compilation, file: ts.SourceFile): string[] {
  return decoratedClasses(program.toolchain.ts, file).flatMap(
    (item) => program.ngModuleOf(item)?.getSourceFile().fileName ?? [],
  );
}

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
