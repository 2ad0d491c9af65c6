import type * as ts from 'typescript';
import { defineCheck } from '../../model/check';
import { descendantsOf } from '../../model/template-walk';
import { getImportedName, getDeclarationName } from '../../ngtsc/syntax';
import { computeLazily } from '../../util/collections';
import { formatDidYouMean } from '../../util/words';

export const unknownQueryTarget = defineCheck({
  name: 'unknownQueryTarget',
  docs: {
    group: 'correctness',
    description: 'A view query for a reference that the template lacks.',
  },
  isLocal: true,
  visitor: {
    template(context) {
      const { ts, component, roots } = context;
      if (roots[0]?.kind === 'element' && roots[0].name === ':host') {
        return;
      }
      const calls = component.members
        .flatMap((member) => [
          ...(ts.canHaveDecorators(member) ? (ts.getDecorators(member) ?? []) : []).map(
            ({ expression }) => expression,
          ),
          ...(ts.isPropertyDeclaration(member) && member.initializer ? [member.initializer] : []),
        ])
        .filter(ts.isCallExpression);
      const getReferenceNames = computeLazily(() =>
        descendantsOf(roots).flatMap((node) =>
          node.kind === 'attribute' && node.form === 'reference' ? node.name : [],
        ),
      );
      for (const {
        expression,
        arguments: [target],
      } of calls) {
        const query =
          target && ts.isStringLiteralLike(target)
            ? getImportedName(ts, expression, '@angular/core')
            : undefined;
        if (!query || !/^[vV]iewChild/.test(query)) {
          continue;
        }
        const { text } = target as ts.StringLiteral;
        // A subclass has its own template, which may declare the reference.
        if (
          !text.split(',').some((name) => getReferenceNames().includes(name.trim())) &&
          !context.isExtended(component)
        ) {
          const isRequired = query.endsWith('required');
          const member = ts.findAncestor(expression, ts.isClassElement);
          const isRead =
            member &&
            new RegExp(`\\.${getDeclarationName(member).replaceAll('$', '\\$')}\\b`).test(
              component.getText(),
            );
          context.report({
            at: target as ts.StringLiteral,
            message: `The template has no #${text}, so this query ${isRequired ? 'throws when it is read' : 'never finds anything'}.${formatDidYouMean(text, getReferenceNames())}`,
            isLikelyBug: isRead === true,
          });
        }
      }
    },
  },
});
