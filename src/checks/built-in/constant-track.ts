import { defineCheck } from '../../model/check';
import { descendantsOf } from '../../model/template-walk';

export const constantTrack = defineCheck({
  name: 'constantTrack',
  docs: {
    group: 'correctness',
    description: 'A `track` that is the same for every item (NG0955).',
  },
  isLocal: true,
  yieldsTo: ['NG8115'],
  visitor: {
    block({ name, startTag, attributes: [item], expressions: [, track] }, context) {
      if (name !== 'for' || !item || !track) {
        return;
      }
      const aliases = [...context.textOf(startTag).matchAll(/([\w$]+)\s*=\s*\$/g)].map(
        ([, alias]) => alias,
      );
      const mayDiffer = descendantsOf([track]).some(
        (node) =>
          node.kind === 'call' ||
          (node.kind === 'read' &&
            node.operands.length === 0 &&
            [item.name, '$index', ...aliases].includes(node.name)),
      );
      if (!mayDiffer) {
        context.report({
          at: track,
          message: `This is the same for every item, so Angular cannot tell the items apart, and warns with NG0955. Track something of '${item.name}', such as its id.`,
          isLikelyBug: true,
        });
      }
    },
  },
});
