import { defineCheck } from '../../model/check';
import type { Element, TemplateNode } from '../../model/template-nodes';
import { ancestorsOf, attributeOf } from '../../model/template-walk';

const LETTER = /\p{L}/u;
const HUMAN_READABLE_ATTRIBUTE =
  /^(alt|title|label|placeholder|aria-(label|description|placeholder|roledescription|valuetext))$/;

export const missingI18n = defineCheck({
  name: 'missingI18n',
  docs: {
    group: 'opt-in',
    description: 'Text or a human-readable attribute that is not marked for translation.',
  },
  isLocal: true,
  visitor: {
    text(node, context) {
      const ancestors = getAncestorElements(node);
      if (
        LETTER.test(node.value) &&
        !ancestors.some((element) => element.i18n ?? isUntranslatable(element))
      ) {
        const source = context.textOf(node);
        const at = {
          start: node.end - source.trimStart().length,
          end: node.start + source.trimEnd().length,
        };
        context.report({
          at,
          message: 'This text will not be translated. Add i18n to its element, or translate="no".',
        });
      }
    },
    attribute(node, context) {
      const isText = node.form === 'static' || node.form === 'interpolated';
      const name = node.name.replace(/^attr\./, '');
      const isMarked =
        node.i18n ??
        getAncestorElements(node).some(
          (element) => attributeOf(element, 'translate')?.value === 'no',
        );
      if (isText && HUMAN_READABLE_ATTRIBUTE.test(name) && LETTER.test(node.value) && !isMarked) {
        context.report({
          at: node,
          message: `'${node.name}' will not be translated. Add i18n-${node.name} beside it.`,
        });
      }
    },
  },
});

function getAncestorElements(node: TemplateNode): Element[] {
  return [...ancestorsOf(node)].filter((outer) => outer.kind === 'element');
}

/**
 * Whether an element's text should stay untranslated: code, the name of a glyph in an icon font, or
 * text marked `translate="no"`.
 */
function isUntranslatable(element: Element): boolean {
  const isIcon =
    /(^|-)icon$/.test(element.name) ||
    /\bmaterial-(icons|symbols)/.test(attributeOf(element, 'class')?.value ?? '');
  return (
    isIcon ||
    /^(code|pre|kbd|samp|var|svg:style)$/.test(element.name) ||
    attributeOf(element, 'translate')?.value === 'no'
  );
}
