import type { Rendering, Renderings, TemplateContext } from '../model/check';
import type { Element } from '../model/template-nodes';
import { attributeOf, descendantsOf } from '../model/template-walk';
import { getOrCompute } from '../util/collections';
import { getTemplateVariables } from './outlets';
import { isInPackage } from './types';

const cache = new WeakMap<object, Renderings>();

/**
 * Finds the cell and row templates of Material and CDK tables, and maps each template to the data
 * source of its table.
 */
export function findRowRenderings(context: TemplateContext): Renderings {
  return getOrCompute(cache, context.roots, () => computeRowRenderings(context));
}

function computeRowRenderings(context: TemplateContext): Renderings {
  const hasAngularDirective = (element: Element, pattern: RegExp): boolean =>
    context
      .directivesOf(element)
      .some(({ name, declaration }) => pattern.test(name) && isInPackage(declaration, '@angular/'));
  const renderings = new Map<Element, Rendering[]>();
  // A nested table is visited after the outer table, so it overrides the entries for its templates.
  for (const table of descendantsOf(context.roots).filter((node) => node.kind === 'element')) {
    if (!/\btable\b/.test(table.name) || !hasAngularDirective(table, /^(Mat|Cdk)(Legacy)?Table$/)) {
      continue;
    }
    const templates = descendantsOf(table.children)
      .filter((node) => node.kind === 'element')
      .filter(
        (node) =>
          node.name === 'ng-template' &&
          hasAngularDirective(node, /^(Mat|Cdk)(Legacy)?(Cell|Row)Def$/),
      );
    const dataSource = attributeOf(table, 'dataSource')?.expressions[0];
    // A `when` predicate picks a template by the kind of row, which the row's type does not
    // reflect.
    const hasWhenPredicate = templates.some(({ attributes }) =>
      attributes.some(({ name }) => name.endsWith('RowDefWhen')),
    );
    for (const template of templates) {
      renderings.delete(template);
      if (
        dataSource &&
        !hasWhenPredicate &&
        getTemplateVariables(template).some(({ value }) => value === '$implicit')
      ) {
        renderings.set(template, [{ outlet: table, context: dataSource, isRows: true }]);
      }
    }
  }
  return renderings;
}
