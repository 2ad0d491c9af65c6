import type { Statement } from '../../model/identity';
import { listDecoratedClasses, getMetadataProperty, getDeclarationName } from '../../ngtsc/syntax';
import { flattenTemplate } from '../../ngtsc/template/flatten';
import type { Parsers } from '../../ngtsc/toolchain';
import { listSourceStatements } from './source';
import { listTemplateStatements } from './template';

/**
 * Lists the statements of a source file, or the bindings of a template file. It only parses that
 * one file, and does not type-check.
 */
export function listFileStatements({ ts, ng }: Parsers, name: string, text: string): Statement[] {
  const parseTemplateStatements = (component: string, source: string): Statement[] => {
    const { nodes } = ng.parseTemplate(source, name, {
      preserveWhitespaces: true,
      preserveLineEndings: true,
    });
    return listTemplateStatements(ng, component, flattenTemplate(ng, nodes), source);
  };
  if (!/\.[cm]?[jt]sx?$/.test(name)) {
    // A template file does not say which component it belongs to.
    return parseTemplateStatements('', text);
  }
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
  return [
    ...listSourceStatements(ts, file),
    ...listDecoratedClasses(ts, file).flatMap((component) => {
      const template = getMetadataProperty(ts, component, 'template');
      return template && ts.isStringLiteralLike(template)
        ? parseTemplateStatements(getDeclarationName(component), template.text)
        : [];
    }),
  ];
}
