import { defineCheck, type TemplateContext } from '../../model/check';
import type { Element } from '../../model/template-nodes';
import { descendantsOf } from '../../model/template-walk';
import { findGlobalType } from '../../ngtsc/private-api/checker';
import { findNearestWord } from '../../util/words';

/** The events that HammerJS adds. */
const GESTURE = /^(pan|pinch|press|rotate|swipe|tap|doubletap)[a-z]*$/;

/** Matches the code of a directive that may dispatch any DOM event, or show a web component. */
const MAY_RAISE_ANY_EVENT = /dispatchEvent|CustomEvent|CUSTOM_ELEMENTS_SCHEMA|NO_ERRORS_SCHEMA/;

export const unknownEvent = defineCheck({
  name: 'unknownEvent',
  docs: {
    group: 'correctness',
    description: 'A listener that is neither an output nor a DOM event, and is close to an output.',
  },
  isLocal: true,
  visitor: {
    attribute(node, context) {
      const { name, parent: element } = node;
      if (
        node.form !== 'event' ||
        element.kind !== 'element' ||
        /[.:@]/.test(context.textOf(node.nameSpan)) ||
        GESTURE.test(name)
      ) {
        return;
      }
      const directives = context.directivesOf(element);
      const outputs = directives.flatMap((directive) => [...directive.outputs]);
      const events =
        outputs.length > 0
          ? findGlobalType(context.ts, context.checker, 'HTMLElementEventMap')
          : undefined;
      if (
        !events ||
        events.getProperty(name) ||
        context.isNative(node) ||
        outputs.some(([output]) => output === name)
      ) {
        return;
      }
      // An aliased output cannot be bound by its property name, so suggest the alias.
      // Custom DOM events are named with hyphens, so such a name is no typo of a camel-case output.
      const intendedName =
        outputs.find(([, property]) => property === name)?.[0] ??
        findNearestWord(
          name,
          outputs
            .map(([output]) => output)
            .filter((output) => output.includes('-') || !name.includes('-')),
        );
      if (
        intendedName !== undefined &&
        !context.dispatchesEvent(name) &&
        !mayReceiveAnyEvent(element, context)
      ) {
        context.report({
          at: node.nameSpan,
          message: `<${element.name}> has no output '${name}', so this handler never runs. Did you mean '${intendedName}'?`,
          isLikelyBug: true,
          fix: { isSafe: false, edits: [{ ...node.nameSpan, text: intendedName }] },
        });
      }
    },
  },
});

/** Whether an element or its content may raise DOM events of any name, which then bubble. */
function mayReceiveAnyEvent(host: Element, context: TemplateContext): boolean {
  return descendantsOf([host])
    .filter((node) => node.kind === 'element')
    .some((element) => {
      const directives = context.directivesOf(element);
      const isWebComponent =
        /^(?!ng-).*-/.test(element.name) &&
        !directives.some(({ selector }) => selector.includes(element.name));
      return (
        isWebComponent ||
        directives.some(({ declaration }) =>
          MAY_RAISE_ANY_EVENT.test(context.sourceOf(declaration)),
        )
      );
    });
}
