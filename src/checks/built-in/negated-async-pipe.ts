import { defineCheck, type TemplateContext } from '../../model/check';
import type { Expression } from '../../model/template-nodes';
import { getParentSkippingParentheses, withoutParentheses } from '../../model/template-walk';
import { isObservable, getNonNullishMembers } from '../../analysis/types';
import { isBehaviorSubject, mayEmitAtOnce } from '../../analysis/streams';
import { findConstantInitializer } from '../../analysis/member-assignments';

export const negatedAsyncPipe = defineCheck({
  name: 'negatedAsyncPipe',
  docs: {
    group: 'correctness',
    description: 'A negated `async` pipe of booleans as a condition, or a negated observable.',
  },
  isLocal: true,
  visitor: {
    expression(node, context) {
      const operand =
        node.kind === 'not' && node.operands[0] && withoutParentheses(node.operands[0]);
      const parentNode = getParentSkippingParentheses(node);
      if (!operand || parentNode.kind === 'not') {
        return;
      }
      const text = context.textOf(operand);
      if (
        parentNode.kind === 'pipe' &&
        parentNode.name === 'async' &&
        parentNode.operands[0] === node
      ) {
        context.report({
          at: node,
          message: `'!' applies to '${text}' itself, before the pipe, so the pipe gets a boolean. Write '(${text} | async) === false'.`,
        });
      } else if (operand.kind === 'pipe' && operand.name === 'async') {
        if (
          isCondition(node) &&
          emitsBooleans(operand, context) &&
          !emitsOnSubscribe(operand.operands[0], context)
        ) {
          context.report({
            at: node,
            message: `'${context.textOf(node)}' is also true until the first value comes, so this content flashes. Write '(${text}) === false', or '(${text}) === null' to mean "no value yet".`,
          });
        }
      } else if (isAlwaysObservable(operand, context)) {
        context.report({
          at: node,
          message: `'${text}' is an observable, so '!${text}' is always false. Write '(${text} | async) === false'.`,
        });
      }
    },
  },
});

/** Whether an expression decides what is shown. */
function isCondition(node: Expression): boolean {
  const parentNode = node.parent;
  switch (parentNode.kind) {
    case 'parentheses':
      return isCondition(parentNode);
    case 'binary':
      return ['&&', '||'].includes(parentNode.operator) && isCondition(parentNode);
    case 'conditional':
      return parentNode.operands[0] === node;
    case 'block':
      return parentNode.name === 'if' || parentNode.name === 'else if';
    default:
      return parentNode.kind === 'attribute' && parentNode.name === 'ngIf';
  }
}

/**
 * Whether an `async` pipe produces booleans. For any other stream, "no value yet" and "no value"
 * mean the same, so negating it is fine.
 */
function emitsBooleans(pipe: Expression, context: TemplateContext): boolean {
  const type = context.typeOf(pipe);
  const parts = type ? getNonNullishMembers(context, type) : [];
  return parts.length > 0 && parts.every(({ flags }) => flags & context.ts.TypeFlags.BooleanLike);
}

/** Whether a stream may have a value as soon as it is subscribed to, so that no content flashes. */
function emitsOnSubscribe(source: Expression | undefined, context: TemplateContext): boolean {
  const type = source && context.typeOf(source);
  return (
    source !== undefined &&
    type !== undefined &&
    (isBehaviorSubject(context, type) || mayEmitAtOnce(context, context.symbolOf(source)))
  );
}

/**
 * Whether an expression is an observable that is never `undefined`. In non-strict code the type
 * does not prove that, so the member must have an initializer and never be reassigned.
 */
function isAlwaysObservable(node: Expression, context: TemplateContext): boolean {
  const type =
    node.kind === 'read' && node.operands.length === 0 ? context.typeOf(node) : undefined;
  if (!type || !isObservable(type) || getNonNullishMembers(context, type)[0] !== type) {
    return false;
  }
  const value = findConstantInitializer(node, context);
  return (
    value !== undefined && (context.ts.isCallExpression(value) || context.ts.isNewExpression(value))
  );
}
