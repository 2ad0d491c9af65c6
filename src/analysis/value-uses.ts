import type * as ts from 'typescript';
import type { TemplateContext } from '../model/check';
import type { Expression } from '../model/template-nodes';
import type { Ts } from '../ngtsc/toolchain';

/**
 * How a value is used directly: tested for truthiness, converted to text, or as an operand of a
 * comparison or calculation.
 */
export type ValueUse = 'condition' | 'text' | 'operand';

const BOOLEAN_BINDING =
  /^(class\..*|disabled|hidden|checked|readonly|readOnly|required|selected|open|multiple)$/;
const TEXT_BINDING =
  /^((attr|style)\..*|innerHTML|innerHtml|innerText|textContent|title|value|src|href|alt|placeholder|id)$/;

/**
 * Returns how a template uses the value of an expression, or undefined if the value is passed on or
 * its use is unknown.
 */
export function classifyTemplateUse(
  node: Expression,
  context: TemplateContext,
): ValueUse | undefined {
  const consumer = node.parent;
  const isFirst = 'operands' in consumer && consumer.operands[0] === node;
  switch (consumer.kind) {
    case 'parentheses':
      return classifyTemplateUse(consumer, context);
    case 'text':
      return 'text';
    case 'not':
      return 'condition';
    case 'conditional':
      return isFirst ? 'condition' : classifyTemplateUse(consumer, context);
    case 'block':
      // An alias, as in `@if (value; as name)`, passes the value on.
      return consumer.attributes.length > 0
        ? undefined
        : /^(else )?if$/.test(consumer.name)
          ? 'condition'
          : consumer.name === 'switch'
            ? 'operand'
            : undefined;
    case 'binary': {
      if (['&&', '||', '??'].includes(consumer.operator)) {
        return isFirst && consumer.operator !== '??'
          ? 'condition'
          : classifyTemplateUse(consumer, context);
      }
      const other = consumer.operands[isFirst ? 1 : 0];
      const isOtherLiteral =
        other.kind === 'literal' && other.value !== null && other.value !== undefined;
      return consumer.operator === '+'
        ? 'text'
        : isOtherLiteral && /^([=!]==?|[<>]=?)$/.test(consumer.operator)
          ? 'operand'
          : undefined;
    }
    case 'attribute': {
      const { name, form, parent: element } = consumer;
      if (element.kind !== 'element' || (form !== 'bound' && form !== 'interpolated')) {
        return undefined;
      }
      const inputDirective = context.directivesOf(element).find(({ inputs }) => inputs.has(name));
      if (form === 'interpolated' || inputDirective) {
        const hasAlias = element.attributes.some((item) => item.form === 'variable');
        return form === 'interpolated'
          ? 'text'
          : inputDirective?.name === 'NgIf' && name === 'ngIf' && !hasAlias
            ? 'condition'
            : undefined;
      }
      // A custom element defines its own properties, which may take any type.
      const isNative = !element.name.includes('-') || name.includes('.');
      return !isNative
        ? undefined
        : BOOLEAN_BINDING.test(name)
          ? 'condition'
          : TEXT_BINDING.test(name)
            ? 'text'
            : undefined;
    }
    default:
      return undefined;
  }
}

/**
 * Returns how TypeScript code uses the value of an expression, or undefined if the value is passed
 * on or its use is unknown.
 */
export function classifySourceUse(ts: Ts, node: ts.Node): ValueUse | undefined {
  const consumer = node.parent;
  const { SyntaxKind: Kind } = ts;
  switch (consumer.kind) {
    case Kind.ParenthesizedExpression:
      return classifySourceUse(ts, consumer);
    case Kind.IfStatement:
    case Kind.WhileStatement:
    case Kind.DoStatement:
      return 'condition';
    case Kind.SwitchStatement:
      return 'operand';
    case Kind.ConditionalExpression:
      return (consumer as ts.ConditionalExpression).condition === node
        ? 'condition'
        : classifySourceUse(ts, consumer);
    case Kind.PrefixUnaryExpression:
      return (consumer as ts.PrefixUnaryExpression).operator === Kind.ExclamationToken
        ? 'condition'
        : 'operand';
    case Kind.TemplateSpan:
      return ts.isTaggedTemplateExpression(consumer.parent.parent) ? undefined : 'text';
    case Kind.CallExpression: {
      const {
        expression: callee,
        arguments: [first],
      } = consumer as ts.CallExpression;
      const name = first === node && ts.isIdentifier(callee) ? callee.text : '';
      return name === 'Boolean'
        ? 'condition'
        : name === 'String'
          ? 'text'
          : name === 'Number'
            ? 'operand'
            : undefined;
    }
    case Kind.BinaryExpression: {
      const { left, right, operatorToken } = consumer as ts.BinaryExpression;
      const operator = ts.tokenToString(operatorToken.kind) ?? '';
      if (operator === '&&' || operator === '||') {
        return left === node ? 'condition' : classifySourceUse(ts, consumer);
      }
      const other = left === node ? right : left;
      const isOtherLiteral =
        ts.isLiteralExpression(other) || [Kind.TrueKeyword, Kind.FalseKeyword].includes(other.kind);
      return operator === '+' || (operator === '+=' && right === node)
        ? 'text'
        : isOtherLiteral && /^[=!]==?$/.test(operator)
          ? 'operand'
          : undefined;
    }
    default:
      return undefined;
  }
}
