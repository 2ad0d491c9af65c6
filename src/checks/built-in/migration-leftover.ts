import type * as ts from 'typescript';
import { getBuiltInTools } from '../../analysis/built-in-tools';
import { listOnPushRisks } from '../../analysis/stale-views/readiness';
import { defineCheck, type SourceContext, type TextEdit } from '../../model/check';
import { findAll, getMetadataProperty } from '../../ngtsc/syntax';

export const migrationLeftover = defineCheck({
  name: 'migrationLeftover',
  docs: {
    group: 'escapes',
    description:
      "What Angular's updates leave behind: `$safeNavigationMigration()` and `ChangeDetectionStrategy.Eager`.",
  },
  isLocal: true,
  visitor: {
    expression(node, context) {
      if (node.kind === 'read' && node.name === '$safeNavigationMigration') {
        context.report({
          at: node,
          message:
            'An update of Angular added this, so that ?. still gives null here. Make the code that gets the value accept undefined, or add ?? null, and remove the call.',
        });
      }
    },
    directive(directive, context) {
      const { ts } = context;
      const strategy = getMetadataProperty(ts, directive.declaration, 'changeDetection');
      if (!strategy || !ts.isPropertyAccessExpression(strategy) || strategy.name.text !== 'Eager') {
        return;
      }
      const isReady = listOnPushRisks(context, directive).length === 0;
      context.report({
        at: strategy,
        message: `Eager makes Angular check ${directive.name} on every change. ${isReady ? 'Nothing in it seems to need that, so it can be OnPush.' : 'The check needsEagerCheck says what keeps it from being OnPush.'}`,
        fix: isReady ? { isSafe: false, edits: listEditsToOnPush(strategy, context) } : undefined,
      });
    },
  },
});

/** Removes the setting where OnPush is the default, with its import if nothing else uses that. */
function listEditsToOnPush(
  strategy: ts.PropertyAccessExpression,
  context: SourceContext,
): TextEdit[] {
  const { ts } = context;
  if (Number(getBuiltInTools(context).ng.VERSION.major) < 22) {
    return [{ start: strategy.name.getStart(), end: strategy.end, text: 'OnPush' }];
  }
  const uses = findAll(ts, strategy.getSourceFile(), ts.isIdentifier).filter(
    ({ text }) => text === strategy.expression.getText(),
  );
  const specifier =
    uses.length === 2 ? uses.map(({ parent }) => parent).filter(ts.isImportSpecifier) : [];
  return [strategy.parent as ts.PropertyAssignment, ...specifier].map((node) => {
    const list: readonly ts.Node[] =
      'elements' in node.parent ? node.parent.elements : node.parent.properties;
    const index = list.indexOf(node);
    const next = list[index + 1];
    return next
      ? { start: node.getStart(), end: next.getStart(), text: '' }
      : { start: list[index - 1]?.end ?? node.pos, end: node.end, text: '' };
  });
}
