import type * as ts from 'typescript';
import type { FileFacts } from '../../model/check';
import { isInNodeModules } from '../../util/files/paths';
import type { Compilation } from '../private-api';
import { decoratedClasses } from '../syntax';
import { specifierFor } from '../written-type';

const DECLARATION =
  /ɵɵ(?:Directive|Component)Declaration<(\w+)(?:<[^"]*?>)?, "([^"]*\[[^"]*)",(.*)>;/g;

export function factsOf(program: Compilation, file: ts.SourceFile): FileFacts {
  const { fileName, text } = file;
  if (file.isDeclarationFile) {
    // Angular's own forms package has many directives for each attribute, and a table names its modules.
    const matches =
      text.includes('ɵɵ') && !fileName.includes('/@angular/forms/')
        ? [...text.matchAll(DECLARATION)]
        : [];
    const from =
      matches.length > 0 && isInNodeModules(fileName) ? specifierFor('', fileName) : fileName;
    return {
      directives: matches.map(([, name = '', selector = '', rest = '']) => ({
        name,
        selector,
        from,
        isImportable: /(never|\]), true\b/.test(rest),
      })),
      importsRouter: false,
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
  return { directives, importsRouter: /['"]@angular\/router['"]/.test(text) };
}
