import { defineCheck } from '../../model/check';
import { ancestorsOf } from '../../model/template-walk';
import { isInPackage } from '../../analysis/types';

export const missingAttributeDirective = defineCheck({
  name: 'missingAttributeDirective',
  docs: {
    group: 'correctness',
    description: 'The selector of a known directive that the component does not import.',
  },
  isLocal: true,
  visitor: {
    attribute(node, context) {
      const element = node.parent;
      // Angular itself reports an unknown [binding] and an unknown *directive. No import would
      // help on `<ng-content>`, which takes no directive.
      if (
        element.kind !== 'element' ||
        element.isShorthand ||
        element.name === 'ng-content' ||
        !['static', 'event'].includes(node.form)
      ) {
        return;
      }
      const [candidate, ...others] = context.candidatesFor(node);
      if (!candidate) {
        return;
      }
      const { name } = node;
      const mentionsAttribute = (selector: string): boolean =>
        selector.includes(`[${name}]`) || selector.includes(`[${name}=`);
      const applied = context.directivesOf(element);
      // A selector match in @angular/forms does not count. Both forms modules export value
      // accessors and validators that match the attribute but only accompany the missing directive.
      const isUsedByDirective = applied.some(
        ({ selector, inputs, outputs, declaration }) =>
          (mentionsAttribute(selector) && !isInPackage(declaration, '@angular/forms/')) ||
          inputs.has(name) ||
          outputs.has(name),
      );
      const isSlot = [...ancestorsOf(element)].some(
        (outer) =>
          outer.kind === 'element' &&
          context
            .directivesOf(outer)
            .some(({ slots, hasUnknownSlots }) => hasUnknownSlots || slots.some(mentionsAttribute)),
      );
      // A web component defines its own attributes.
      const isWebComponent =
        element.name.includes('-') &&
        !element.name.startsWith('ng-') &&
        !applied.some(({ isComponent }) => isComponent);
      if (isUsedByDirective || isSlot || isWebComponent) {
        return;
      }
      const source =
        candidate.from.includes(':') || candidate.from.startsWith('/')
          ? ''
          : ` from '${candidate.from}'`;
      context.report({
        at: node.nameSpan,
        isLikelyBug: true,
        message: `'${name}' does nothing here, because its directive is not imported. Add ${candidate.isImportable ? '' : 'the NgModule that exports '}${candidate.name}${source} to the imports of ${context.component.name?.text ?? 'the component'}, or of its NgModule.`,
        fix:
          others.length > 0 || !candidate.isImportable
            ? undefined
            : { isSafe: false, edits: [], imports: [candidate] },
      });
    },
  },
});
