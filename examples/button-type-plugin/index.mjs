import { attributeOf, defineCheck } from 'ng-strict';

const buttonType = defineCheck({
  name: 'buttonType',
  docs: { description: 'A button without a type, which submits the form around it.' },
  isLocal: true,
  visitor: {
    element(node, context) {
      if (node.name !== 'button' || attributeOf(node, 'type')) {
        return;
      }
      const afterName = node.start + '<button'.length;
      context.report({
        at: node.startTag,
        message:
          'Without a type, this button submits its form. Write type="button" or type="submit".',
        fix: {
          isSafe: false,
          edits: [{ start: afterName, end: afterName, text: ' type="button"' }],
        },
      });
    },
  },
});

export default { name: 'example', checks: [buttonType] };
