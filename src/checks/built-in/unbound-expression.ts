import { defineCheck } from '../../model/check';
import { descendantsOf, isNonBindable } from '../../model/template-walk';

/** The attributes that are on whenever they are present, whatever their text. */
const BOOLEAN_ATTRIBUTE = /^(disabled|hidden|checked|selected|readonly|required|multiple|open)$/;
const OPERAND = String.raw`!*[a-zA-Z_$][\w$]*(?:\??\.[\w$]+|\([\w$., ']*\))*`;
const COMPARISON = String.raw`${OPERAND}(?: *(?:[!=]==?|[<>]=?) *(?:${OPERAND}|\d+|'[^']*'))?`;
const EXPRESSION = new RegExp(String.raw`^${COMPARISON}(?: *(?:&&|\|\|) *${COMPARISON})*$`);
/** What tells an expression from a word, a translation key or a property path. */
const OPERATOR = /^!|\)$|&&|\|\||[!=]=/;

export const unboundExpression = defineCheck({
  name: 'unboundExpression',
  docs: {
    group: 'correctness',
    description: 'An expression in a plain attribute, as in `disabled="!canEdit"`.',
  },
  isLocal: true,
  visitor: {
    attribute(node, context) {
      const { name, form, parent: element } = node;
      const value = node.value.trim();
      const looksLikeCode =
        form === 'static' &&
        value.length < 200 &&
        (OPERATOR.test(value) || (BOOLEAN_ATTRIBUTE.test(name) && value !== name)) &&
        EXPRESSION.test(value);
      if (
        !looksLikeCode ||
        element.kind !== 'element' ||
        /^(on|data-)/.test(name) ||
        isNonBindable(node)
      ) {
        return;
      }
      const first = /[\w$]+/.exec(value)?.[0] ?? '';
      const isInScope =
        context.checker.getTypeAtLocation(context.component).getProperty(first) !== undefined ||
        descendantsOf(context.roots).some(
          (item) =>
            item.kind === 'attribute' &&
            /reference|variable/.test(item.form) &&
            item.name === first,
        );
      const isInput = context.directivesOf(element).some(({ inputs }) => inputs.has(name));
      // An input such as `selected="home"` may well take a word.
      if (
        isInScope &&
        (isInput ? OPERATOR.test(value) || name === 'disabled' : context.isNative(node))
      ) {
        context.report({
          at: node,
          message: `Without brackets, ${name} gets the text "${value}", and Angular does not evaluate it. Write [${name}]="${value}".`,
          isLikelyBug: true,
          fix: { isSafe: false, edits: [{ ...node.nameSpan, text: `[${name}]` }] },
        });
      }
    },
  },
});
