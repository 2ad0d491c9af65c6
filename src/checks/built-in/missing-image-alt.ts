import { defineCheck } from '../../model/check';
import { attributeOf } from '../../model/template-walk';
import { isInPackage } from '../../analysis/types';

export const missingImageAlt = defineCheck({
  name: 'missingImageAlt',
  docs: { group: 'correctness', description: 'An image without a text alternative.' },
  isLocal: true,
  visitor: {
    element(node, context) {
      const isImage =
        node.name === 'img' ||
        (node.name === 'input' && attributeOf(node, 'type')?.value === 'image');
      if (
        !isImage ||
        ['alt', 'aria-label', 'aria-labelledby', 'aria-hidden', 'title'].some((name) =>
          attributeOf(node, name),
        )
      ) {
        return;
      }
      const role = attributeOf(node, 'role');
      const isDecoration =
        role && (role.form !== 'static' || ['presentation', 'none'].includes(role.value));
      // A directive may set `alt`. The code of a third-party directive is not visible, so assume
      // that it does.
      const directiveMaySetAlt = context
        .directivesOf(node)
        .some(({ declaration }) =>
          isInPackage(declaration)
            ? !isInPackage(declaration, '@angular/')
            : /\balt\b/.test(context.sourceOf(declaration)),
        );
      if (!isDecoration && !directiveMaySetAlt) {
        context.report({
          at: node.startTag,
          message:
            'This image has no alt, so a screen reader reads out its file name. Describe it with alt="…", or write alt="" if it is decoration.',
        });
      }
    },
  },
});
