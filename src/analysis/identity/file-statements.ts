import type { Statement } from '../../model/identity';
import { decoratedClasses, metadataProperty, nameOf } from '../../ngtsc/syntax';
import { flattenTemplate } from '../../ngtsc/template/flatten';
import type { Parsers } from '../../ngtsc/toolchain';
import { sourceStatements } from './source';
import { templateStatements } from './template';

/**
 * Lists the statements of a source file, or the bindings of a template file. It only parses that
 * one file, and does not type-check.
 */
export function statementsOfFile({ ts, ng }: Parsers, name: string, text: string): Statement[] {
  const inTemplate = (component: string, source: string): Statement[] => {
    const { nodes } = ng.parseTemplate(source, name, {
      preserveWhitespaces: true,
      preserveLineEndings: true,
    });
    return templateStatements(ng, component, flattenTemplate(ng, nodes), source);
  };
  if (!/\.[cm]?[jt]sx?$/.test(name)) {
    // A template file does not say which component it belongs to.
    return inTemplate('', text);
  }
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
  return [
    ...sourceStatements(ts, file),
    ...decoratedClasses(ts, file).flatMap((component) => {
      const template = metadataProperty(ts, component, 'template');
      return template && ts.isStringLiteralLike(template)
        ? inTemplate(nameOf(component), template.text)
        : [];
    }),
  ];
}
