import { defineCheck } from '../../model/check';
import { isNullable, isAnyUnknownOrGeneric } from '../../analysis/types';
import { findConstantInitializer } from '../../analysis/member-assignments';

export const nullishPipeArgument = defineCheck({
  name: 'nullishPipeArgument',
  docs: {
    group: 'correctness',
    description: '`a | pipe: b ?? c`, where the fallback was meant for the result.',
  },
  isLocal: true,
  visitor: {
    expression(node, context) {
      const argument =
        node.kind === 'pipe' && node.operands.length > 1 ? node.operands.at(-1) : undefined;
      if (node.kind !== 'pipe' || argument?.kind !== 'binary' || argument.operator !== '??') {
        return;
      }
      const [value, fallback] = argument.operands;
      const isConstant =
        value.kind === 'object' ||
        (value.kind === 'literal' && (value.value ?? undefined) !== undefined);
      if (!isConstant) {
        const [type, result] = [context.typeOf(value), context.typeOf(node)];
        // An index access, or a property that other code assigns, may be undefined despite its
        // type.
        const onlyValue = findConstantInitializer(value, context);
        if (
          !context.hasNullChecks ||
          !onlyValue ||
          !type ||
          !result ||
          isAnyUnknownOrGeneric(context, type) ||
          isNullable(context, type) ||
          !isNullable(context, result)
        ) {
          return;
        }
      }
      const piped = context.textOf({ start: node.start, end: value.end });
      context.report({
        at: argument,
        message: `'??' belongs to the argument '${context.textOf(value)}', which is never null, so the fallback is never shown. Write '(${piped}) ?? ${context.textOf(fallback)}'.`,
        fix: {
          isSafe: false,
          edits: [
            { start: node.start, end: node.start, text: '(' },
            { start: value.end, end: value.end, text: ')' },
          ],
        },
      });
    },
  },
});
