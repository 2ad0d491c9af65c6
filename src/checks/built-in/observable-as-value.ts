import type * as ts from 'typescript';
import { defineCheck, type SourceContext } from '../../model/check';
import type { Expression } from '../../model/template-nodes';
import { ancestorsOf, descendantsOf } from '../../model/template-walk';
import {
  isNullable,
  isObservable,
  isPromise,
  getNonNullishMembers,
  getTypeArgument,
} from '../../analysis/types';
import { classifySourceUse, classifyTemplateUse, type ValueUse } from '../../analysis/value-uses';
import {
  isAlwaysInitialized,
  mayHoldFailedLookup,
  returnsLookup,
} from '../../analysis/initial-values';
import { mayBeSetByComputedKey } from '../../analysis/member-assignments';
import { findAll } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';

export const observableAsValue = defineCheck({
  name: 'observableAsValue',
  docs: {
    group: 'correctness',
    description: 'An observable or a promise as a condition or as text, without `async`.',
  },
  isLocal: true,
  yieldsTo: ['TS2367', 'TS2801', 'negatedAsyncPipe', 'objectInterpolation'],
  visitor: {
    expression(node, context) {
      const use =
        node.kind === 'read' || node.kind === 'call'
          ? classifyTemplateUse(node, context)
          : undefined;
      const type = use && context.typeOf(node);
      if (
        !use ||
        !type ||
        !isStream(type, context) ||
        mayBeSetByComputedKey(context.ts, context.symbolOf(node))
      ) {
        return;
      }
      const text = context.textOf(node);
      // If the template also uses the stream itself, the condition only tests that it exists yet.
      const isExistenceCheck = (): boolean =>
        text.includes('?.') ||
        descendantsOf(context.roots).some(
          (other) =>
            other.kind === node.kind &&
            context.textOf(other) === text &&
            !classifyTemplateUse(other, context) &&
            isInsideGuardedContent(other, node),
        );
      const isLookup = (): boolean =>
        node.kind === 'call'
          ? returnsLookup(context, context.signatureOf(node))
          : mayHoldFailedLookup(context, context.symbolOf(node));
      const isLikelyMistake = (): boolean =>
        isAlwaysInitialized(context, context.symbolOf(node)) ||
        (isBooleanStream(type, context) && !isLookup());
      if (
        use !== 'condition' ||
        (isLikelyMistake() && !isNullable(context, type) && !isExistenceCheck())
      ) {
        const piped =
          'operands' in node.parent && node.parent.kind !== 'parentheses'
            ? `(${text} | async)`
            : `${text} | async`;
        const isInEvent = [...ancestorsOf(node)].some(
          (outer) =>
            outer.kind === 'attribute' && (outer.form === 'event' || outer.parent.name === ':host'),
        );
        context.report({
          at: node,
          message: `${describeMisuse(text, type, use)}${isInEvent ? '' : ` Write '${piped}'.`}`,
          isLikelyBug: true,
          // Piping a call to `async` would start a new stream in each change detection.
          fix:
            isInEvent || node.kind === 'call'
              ? undefined
              : {
                  isSafe: false,
                  edits: [{ start: node.start, end: node.end, text: piped }],
                  imports: [{ name: 'AsyncPipe', from: '@angular/common' }],
                },
        });
      }
    },
    source(node, context) {
      const { ts, checker } = context;
      const isCall = ts.isCallExpression(node);
      const use =
        isCall || ts.isPropertyAccessExpression(node) || ts.isIdentifier(node)
          ? classifySourceUse(ts, node)
          : undefined;
      const symbol = use && !isCall ? checker.getSymbolAtLocation(node) : undefined;
      const type =
        use && isCall
          ? checker.getResolvedSignature(node)?.getReturnType()
          : symbol && checker.getTypeOfSymbol(symbol);
      if (
        !use ||
        !type ||
        !isStream(type, context) ||
        isNullable(context, type) ||
        ts.isOptionalChain(node) ||
        mayBeSetByComputedKey(ts, symbol)
      ) {
        return;
      }
      // A condition can be legitimate: a member may be a cache that gets cleared, and a call may be
      // a lookup that finds nothing.
      const isAlwaysDefined = (): boolean =>
        isCall
          ? !returnsLookup(context, checker.getResolvedSignature(node))
          : context.hasNullChecks && isAlwaysInitialized(context, symbol);
      if (
        use !== 'condition' ||
        (isBooleanStream(type, context) && isAlwaysDefined() && !guardsUseOfStream(ts, node))
      ) {
        context.report({
          at: node,
          message: `${describeMisuse(node.getText(), type, use)} ${isPromise(type) ? 'Await it' : 'Subscribe to it'} for its value.`,
          isLikelyBug: true,
        });
      }
    },
  },
});

function isStream(type: ts.Type, context: SourceContext): boolean {
  const parts = getNonNullishMembers(context, type);
  return parts.length > 0 && parts.every((part) => isObservable(part) || isPromise(part));
}

function isBooleanStream(type: ts.Type, context: SourceContext): boolean {
  const value = getTypeArgument(context, type);
  const parts = value ? getNonNullishMembers(context, value) : [];
  return parts.length > 0 && parts.every(({ flags }) => flags & context.ts.TypeFlags.BooleanLike);
}

/**
 * Whether the code that a condition guards uses the same stream again. If so, the condition only
 * tests that the stream exists.
 */
function guardsUseOfStream(ts: Ts, test: ts.Node): boolean {
  const container = ts.findAncestor(
    test,
    (node) => ts.isConditionalExpression(node) || ts.isStatement(node),
  );
  const isSame = (node: ts.Node): node is ts.Node =>
    node.kind === test.kind && node.getText() === test.getText() && !classifySourceUse(ts, node);
  return container !== undefined && findAll(ts, container, isSame).length > 0;
}

/** Whether `node` is inside the element or block that has the condition `test`. */
function isInsideGuardedContent(node: Expression, test: Expression): boolean {
  const container = [...ancestorsOf(test)].find(
    ({ kind }) => kind === 'element' || kind === 'block',
  );
  return container === undefined || [...ancestorsOf(node)].includes(container);
}

function describeMisuse(text: string, type: ts.Type, use: ValueUse): string {
  const effect = {
    condition: 'this test is always true',
    text: 'it prints as [object …]',
    operand: 'this does not use its value',
  };
  return `'${text}' is ${isPromise(type) ? 'a Promise' : 'an Observable'}, so ${effect[use]}.`;
}
