import type * as ts from 'typescript';
import type { KnownDirective } from '../../model/check';
import { isInNodeModules } from '../../util/files/paths';
import { decoratedClasses } from '../syntax';
import type { TemplateTypeChecker, Ts } from '../toolchain';
import { specifierFor } from '../written-type';

/** What checks of other files may know of a file. Plain data, so that it can be cached. */
export interface FileFacts {
  /** Those with an attribute in their selector. */
  readonly directives: readonly KnownDirective[];
  readonly importsRouter: boolean;
}

const DECLARATION =
  /ɵɵ(?:Directive|Component)Declaration<(\w+)(?:<[^"]*?>)?, "([^"]*\[[^"]*)",(.*)>;/g;

export function factsOf(ts: Ts, checker: TemplateTypeChecker, file: ts.SourceFile): FileFacts {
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
  const directives = decoratedClasses(ts, file).flatMap((declaration) => {
    const meta = checker.getDirectiveMetadata(declaration);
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
