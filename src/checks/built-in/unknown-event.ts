import { defineCheck, type Directive } from '../../model/check';
import { findGlobalType } from '../../ngtsc/private-api/checker';
import { findNearestWord } from '../../util/words';

/** The events that HammerJS adds. */
const GESTURE = /^(pan|pinch|press|rotate|swipe|tap|doubletap)[a-z]*$/;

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
      if (!events || events.getProperty(name) || outputs.some(([output]) => output === name)) {
        return;
      }
      // An aliased output cannot be bound by its property name, so suggest the alias.
      const intendedName =
        outputs.find(([, property]) => property === name)?.[0] ??
        findNearestWord(
          name,
          outputs.map(([output]) => output),
        );
      // A directive can dispatch a DOM event of any name.
      const dispatchesDomEvents = ({ declaration }: Directive): boolean =>
        /dispatchEvent|CustomEvent/.test(context.sourceOf(declaration));
      if (intendedName !== undefined && !directives.some(dispatchesDomEvents)) {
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
