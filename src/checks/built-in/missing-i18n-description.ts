import { defineCheck } from '../../model/check';

export const missingI18nDescription = defineCheck({
  name: 'missingI18nDescription',
  docs: { group: 'opt-in', description: 'A message without a description for its translators.' },
  isLocal: true,
  visitor: {
    element(node, context) {
      if (node.i18n?.description.trim() === '') {
        context.report({
          at: node.startTag,
          message: 'Translators get no context for this message. Write i18n="what it is for".',
        });
      }
    },
    attribute(node, context) {
      if (node.i18n?.description.trim() === '') {
        context.report({
          at: node,
          message: `Translators get no context for this message. Write i18n-${node.name}="what it is for".`,
        });
      }
    },
  },
});
