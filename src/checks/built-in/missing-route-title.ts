import type * as ts from 'typescript';
import { defineCheck } from '../../model/check';
import { isRoute } from '../../analysis/routes/is-route';

export const missingRouteTitle = defineCheck({
  name: 'missingRouteTitle',
  docs: { group: 'opt-in', description: 'A route that shows a page and sets no title.' },
  isLocal: true,
  visitor: {
    source(node, context) {
      const { ts } = context;
      if (
        !ts.isObjectLiteralExpression(node) ||
        !hasKey(node, /^(component|loadComponent)$/) ||
        hasKey(node, /^(title|children|loadChildren|outlet|\.\.\.)$/)
      ) {
        return;
      }
      const isInherited = ts.findAncestor(
        node.parent,
        (outer) => ts.isObjectLiteralExpression(outer) && hasKey(outer, /^title$/),
      );
      if (!isInherited && isRoute(node, context)) {
        context.report({
          at: node.properties[0] ?? node,
          message:
            "This route sets no title, so its page keeps the one before it, in tabs, history and screen readers. Add title: '…'.",
        });
      }
    },
  },
});

/** Whether an object literal has a key that matches the pattern. A spread has the key `...`. */
function hasKey({ properties }: ts.ObjectLiteralExpression, key: RegExp): boolean {
  return properties.some(({ name }) => key.test(name ? (name as ts.Identifier).text : '...'));
}
