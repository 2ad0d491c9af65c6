import { defineCheck } from '../../model/check';
import type { Expression } from '../../model/template-nodes';
import { withoutParentheses } from '../../model/template-walk';
import { mayBeStringAtRuntime } from '../../analysis/string-sources';

export const looseEquality = defineCheck({
  name: 'looseEquality',
  docs: {
    group: 'correctness',
    description: '`==` or `!=`, other than against null or undefined.',
  },
  isLocal: true,
  visitor: {
    expression(node, context) {
      if (
        node.kind !== 'binary' ||
        !['==', '!='].includes(node.operator) ||
        node.operands.some(isNullLiteral)
      ) {
        return;
      }
      const [left, right] = node.operands;
      const offset = context.textOf({ start: left.end, end: right.start }).indexOf(node.operator);
      const operator = { start: left.end + offset, end: left.end + offset + 2 };
      const strict = `${node.operator}=`;
      context.report({
        at: offset < 0 ? node : operator,
        message: `'${node.operator}' converts its operands, so 0, '' and '0' can compare equal. Write '${context.textOf(left)} ${strict} ${context.textOf(right)}'.`,
        fix:
          offset < 0 || node.operands.some((side) => mayBeStringAtRuntime(side, context))
            ? undefined
            : { isSafe: false, edits: [{ ...operator, text: strict }] },
      });
    },
  },
});

function isNullLiteral(node: Expression): boolean {
  const value = withoutParentheses(node);
  return value.kind === 'literal' && (value.value ?? undefined) === undefined;
}
