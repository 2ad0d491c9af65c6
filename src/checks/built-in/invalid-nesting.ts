import { askModel } from '../../analysis/built-in-tools';
import { keepsNesting } from '../../analysis/html-nesting';
import { getDeclarationId } from '../../analysis/routes/reader';
import { defineCheck, type TemplateContext } from '../../model/check';
import type { Content } from '../../model/template-nodes';
import { attributeOf } from '../../model/template-walk';
import { getMetadataProperty } from '../../ngtsc/syntax';

/** The content of these is rendered somewhere else, is no markup, or depends on the browser's version. */
const OWN_CONTEXT = /^(template|noscript|iframe|textarea|select|ng-content)$/;

export const invalidNesting = defineCheck({
  name: 'invalidNesting',
  docs: {
    group: 'correctness',
    description: "Markup that the browser's parser rearranges, which breaks hydration (NG0500).",
  },
  isLocal: true,
  visitor: {
    template(context) {
      const { ts, component, roots } = context;
      if (
        !getMetadataProperty(ts, component, 'host')?.getText().includes('ngSkipHydration') &&
        askModel(context, 'isHydrated', getDeclarationId(component))
      ) {
        checkContent(roots, [], context);
      }
    },
  },
});

/** @param outer The tags around the content, outermost first. */
function checkContent(
  content: readonly Content[],
  outer: readonly string[],
  context: TemplateContext,
): void {
  for (const node of content) {
    if (node.kind === 'block') {
      checkContent(node.name === 'defer' ? [] : node.children, outer, context);
    } else if (node.kind === 'element' && (node.isShorthand || node.name === 'ng-container')) {
      checkContent(node.children, outer, context);
    } else if (node.kind === 'element' && /^ng-(template|content)$/.test(node.name)) {
      checkContent(node.children, [], context);
    } else {
      const tag = node.kind === 'element' ? node.name.replace(/^\w+:/, '') : undefined;
      if (outer.length > 0 && tag !== 'style' && !keepsNesting(outer, tag)) {
        context.report({
          at: node.kind === 'element' ? node.startTag : node,
          message: `The browser's parser does not leave ${tag ? `<${tag}>` : 'text'} inside ${outer
            .slice(-3)
            .map((name) => `<${name}>`)
            .join(
              '',
            )}, so hydration fails with NG0500. ${tag === 'tr' && outer.at(-1) === 'table' ? 'Put the rows in a <tbody>.' : 'Use elements that may be nested in this way.'}`,
          isLikelyBug: true,
        });
      } else if (
        tag &&
        node.kind === 'element' &&
        !OWN_CONTEXT.test(tag) &&
        !attributeOf(node, 'ngSkipHydration')
      ) {
        // A component decides itself where its content goes.
        const isComponent = context.directivesOf(node).some((item) => item.isComponent);
        checkContent(node.children, isComponent ? [] : [...outer, tag], context);
      }
    }
  }
}
