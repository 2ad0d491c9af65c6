import type * as ts from 'typescript';
import type { FileResult } from '../model/suppression';
import { type Compilation, resolvedImports } from '../ngtsc/private-api';
import { decoratedClasses, isAmbientFile, isGlobalFile } from '../ngtsc/syntax';
import { isInNodeModules } from '../util/files/paths';
import { outlineOf } from './outline';
import type { FileRecord } from './snapshot';

type Links = Omit<FileRecord, keyof FileResult | 'facts' | 'names' | 'module'>;

/** The links of a file that no later run will look at. */
export function noLinks({ isDeclarationFile }: ts.SourceFile): Links {
  const flags = { isSource: !isDeclarationFile, isGlobal: false, isAmbient: false };
  return { ...flags, imports: {}, outline: undefined, resources: [], owners: [], slots: '' };
}

/** How a file stands to the others, as the compilers have it. */
export function linksOf(program: Compilation, file: ts.SourceFile): Links {
  const { ts } = program.toolchain;
  const imports = resolvedImports(program.original, file);
  if (!imports || program.original.isSourceFileDefaultLibrary(file)) {
    return noLinks(file);
  }
  const classes = decoratedClasses(ts, file);
  const isOwn = /\.[cm]?tsx?$/.test(file.fileName) && !isInNodeModules(file.fileName);
  const outline = isOwn ? outlineOf(ts, file) : undefined;
  return {
    isSource: !file.isDeclarationFile,
    isGlobal: isGlobalFile(ts, file),
    isAmbient: isAmbientFile(ts, file),
    imports,
    outline: outline && {
      ...outline,
      shapeStrings: outline.shapeStrings.filter((text) => Object.hasOwn(imports, text)),
    },
    resources: classes.length > 0 ? program.resourcesOf(file) : [],
    owners: classes.flatMap((item) => program.ngModuleOf(item)?.getSourceFile().fileName ?? []),
    slots: JSON.stringify(classes.map((item) => program.metadataOf(item)?.ngContentSelectors)),
  };
}
