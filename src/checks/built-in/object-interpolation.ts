import type * as ts from 'typescript';
import { defineCheck, type TemplateContext } from '../../model/check';
import { isObservable, getNonNullishMembers } from '../../analysis/types';
import { hasSymbolMember } from '../../ngtsc/private-api/checker';

export const objectInterpolation = defineCheck({
  name: 'objectInterpolation',
  docs: {
    group: 'correctness',
    description: 'An interpolated value that prints as `[object Object]`.',
  },
  isLocal: true,
  visitor: {
    expression(node, context) {
      const { parent } = node;
      if (
        parent.kind !== 'text' &&
        !(parent.kind === 'attribute' && parent.form === 'interpolated')
      ) {
        return;
      }
      const type = context.typeOf(node);
      const parts = type ? getNonNullishMembers(context, type) : [];
      if (parts.length === 0 || !parts.every((part) => printsAsObject(part, context, 0))) {
        return;
      }
      const text = context.textOf(node);
      const isAsync = parts.every((part) => isObservable(part) || part.getProperty('then'));
      context.report({
        at: node,
        isLikelyBug: true,
        message: isAsync
          ? `'${text}' is an Observable or a Promise, so it prints as [object …] and not as its value. Write '${text} | async'.`
          : `'${text}' is an object, so it prints as [object Object]. Show one of its properties, or write '${text} | json'.`,
      });
    },
  },
});

function printsAsObject(type: ts.Type, context: TemplateContext, depth: number): boolean {
  const { ts, checker } = context;
  const parts = type.isIntersection() ? type.types : [type];
  if (
    !parts.every(({ flags }) => flags & ts.TypeFlags.Object) ||
    type.getCallSignatures().length + type.getConstructSignatures().length > 0
  ) {
    return false;
  }
  if (checker.isArrayType(type)) {
    const item = type.getNumberIndexType();
    const items = item && depth === 0 ? getNonNullishMembers(context, item) : [];
    return items.length > 0 && items.every((part) => printsAsObject(part, context, 1));
  }
  const names = type.getProperties().map(({ name }) => name);
  const hasCustomToString = names.includes('toString') || hasSymbolMember(type, 'toPrimitive');
  // `{}` also accepts strings. Error and RegExp have a toString that their types do not declare.
  const mayBeText =
    names.every((name) => name in String.prototype) ||
    [
      ['message', 'stack'],
      ['exec', 'source'],
    ].some((keys) => keys.every((key) => names.includes(key)));
  const isDomType = parts
    .flatMap((part) => part.getSymbol()?.declarations ?? [])
    .some((item) => /\/lib\.(dom|webworker)[^/]*$/.test(item.getSourceFile().fileName));
  return !hasCustomToString && !mayBeText && !isDomType;
}
