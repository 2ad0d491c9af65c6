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

/** For any other stream, "nothing yet" and "nothing" mean the same. */
function holdsBooleans(pipe: Expression, context: TemplateContext): boolean {
  const type = context.typeOf(pipe);
  const parts = type ? presentParts(context, type) : [];
  return parts.length > 0 && parts.every(({ flags }) => flags & context.ts.TypeFlags.BooleanLike);
}

/** A BehaviorSubject emits on subscription, so nothing flashes. */
function hasValueAtOnce(source: Expression | undefined, context: TemplateContext): boolean {
  const type = source && context.typeOf(source);
  return type !== undefined && propertyType(context, type, 'getValue') !== undefined;
}

/** In old code, a type does not rule out undefined. An initializer that nothing replaces does. */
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
