import { defineCheck, type TemplateContext } from '../../model/check';
import type { Expression } from '../../model/template-nodes';
import { userOf, withoutParentheses } from '../../model/template-walk';
import { isObservable, presentParts, propertyType } from '../../analysis/types';
import { onlyValueOf } from '../../analysis/writers';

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
      const user = userOf(node);
      if (!operand || user.kind === 'not') {
        return;
      }
      const text = context.textOf(operand);
      if (user.kind === 'pipe' && user.name === 'async' && user.operands[0] === node) {
        context.report({
          at: node,
          message: `'!' applies to '${text}' itself, before the pipe, so the pipe gets a boolean. Write '(${text} | async) === false'.`,
        });
      } else if (operand.kind === 'pipe' && operand.name === 'async') {
        if (
          isCondition(node) &&
          holdsBooleans(operand, context) &&
          !hasValueAtOnce(operand.operands[0], context)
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
  const user = node.parent;
  switch (user.kind) {
    case 'parentheses':
      return isCondition(user);
    case 'binary':
      return ['&&', '||'].includes(user.operator) && isCondition(user);
    case 'conditional':
      return user.operands[0] === node;
    case 'block':
      return user.name === 'if' || user.name === 'else if';
    default:
      return user.kind === 'attribute' && user.name === 'ngIf';
  }
}

/**
 * Whether an `async` pipe produces booleans. For any other stream, "no value yet" and "no value"
 * mean the same, so negating it is fine.
 */
function holdsBooleans(pipe: Expression, context: TemplateContext): boolean {
  const type = context.typeOf(pipe);
  const parts = type ? presentParts(context, type) : [];
  return parts.length > 0 && parts.every(({ flags }) => flags & context.ts.TypeFlags.BooleanLike);
}

/** Whether a stream is a `BehaviorSubject`. That emits on subscription, so no content flashes. */
function hasValueAtOnce(source: Expression | undefined, context: TemplateContext): boolean {
  const type = source && context.typeOf(source);
  return type !== undefined && propertyType(context, type, 'getValue') !== undefined;
}

/**
 * Whether an expression is an observable that is never `undefined`. In non-strict code the type
 * does not prove that, so the member must have an initializer and never be reassigned.
 */
function isAlwaysObservable(node: Expression, context: TemplateContext): boolean {
  const type =
    node.kind === 'read' && node.operands.length === 0 ? context.typeOf(node) : undefined;
  if (!type || !isObservable(type) || presentParts(context, type)[0] !== type) {
    return false;
  }
  const value = onlyValueOf(node, context);
  return (
    value !== undefined && (context.ts.isCallExpression(value) || context.ts.isNewExpression(value))
  );
}
