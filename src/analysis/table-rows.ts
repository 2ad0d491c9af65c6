import type { Rendering, Renderings, TemplateContext } from '../model/check';
import type { Element } from '../model/template-nodes';
import { attributeOf, descendantsOf } from '../model/template-walk';
import { getOrCompute } from '../util/collections';
import { findAngularDirective } from './element-providers';
import { getTemplateVariables } from './outlets';

export const TABLE = /^(Mat|Cdk)(Legacy)?Table$/;

const cache = new WeakMap<object, Renderings>();

/**
 * Finds the cell and row templates of Material and CDK tables, and maps each template to the data
 * source of its table.
 */
export function findRowRenderings(context: TemplateContext): Renderings {
  return getOrCompute(cache, context.roots, () => computeRowRenderings(context));
}

function computeRowRenderings(context: TemplateContext): Renderings {
  const renderings = new Map<Element, Rendering[]>();
  // A nested table is visited after the outer table, so it overrides the entries for its templates.
  for (const table of descendantsOf(context.roots).filter((node) => node.kind === 'element')) {
    if (!/\btable\b/.test(table.name) || !findAngularDirective(table, TABLE, context)) {
      continue;
    }
    const templates = descendantsOf(table.children)
      .filter((node) => node.kind === 'element')
      .filter(
        (node) =>
          node.name === 'ng-template' &&
          findAngularDirective(node, /^(Mat|Cdk)(Legacy)?(Cell|Row)Def$/, context),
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
