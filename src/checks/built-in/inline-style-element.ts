import { defineCheck } from '../../model/check';

export const inlineStyleElement = defineCheck({
  name: 'inlineStyleElement',
  docs: { group: 'correctness', description: 'A `<style>` element in a template.' },
  isLocal: true,
  visitor: {
    element(node, context) {
      if (node.name === 'style') {
        context.report({
          at: node.startTag,
          message:
            'Angular takes <style> out of the template, so it applies whatever block it stands in, and {{ }} in it is not evaluated. Move the rules to the styles of the component.',
        });
      }
    },
  },
});
