import type * as ts from 'typescript';
import type { KnownDirective } from '../../model/check';

/** Matches the static member by which a compiled directive states its class and its selector. */
const DECLARATION =
  /ɵɵ(?:Directive|Component)Declaration<(\w+)(?:<[^"]*?>)?, "([^"]*\[[^"]*)",(.*)>;/g;

/** Reads the directives with an attribute in their selector from a library's declaration file. */
export function readLibraryDirectives({ fileName, text }: ts.SourceFile): KnownDirective[] {
  const matches = text.includes('ɵɵ') ? [...text.matchAll(DECLARATION)] : [];
  return matches.map(([, name = '', selector = '', otherTypeArguments = '']) => ({
    name,
    selector,
    from: fileName,
    isImportable: /(never|\]), true\b/.test(otherTypeArguments),
  }));
}
