import { defineCheck, type Directive } from '../../model/check';
import { globalType } from '../../ngtsc/private-api/checker';
import { nearestWord } from '../../util/words';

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
          ? globalType(context.ts, context.checker, 'HTMLElementEventMap')
          : undefined;
      if (!events || events.getProperty(name) || outputs.some(([output]) => output === name)) {
        return;
      }
      // An aliased output cannot be bound by its property name, so suggest the alias.
      const meant =
        outputs.find(([, property]) => property === name)?.[0] ??
        nearestWord(
          name,
          outputs.map(([output]) => output),
        );
      // A directive can dispatch a DOM event of any name.
      const dispatches = ({ declaration }: Directive): boolean =>
        /dispatchEvent|CustomEvent/.test(context.sourceOf(declaration));
      if (meant !== undefined && !directives.some(dispatches)) {
        context.report({
          at: node.nameSpan,
          message: `<${element.name}> has no output '${name}', so this handler never runs. Did you mean '${meant}'?`,
          isLikelyBug: true,
          fix: { isSafe: false, edits: [{ ...node.nameSpan, text: meant }] },
        });
      }
    },
  },
});
