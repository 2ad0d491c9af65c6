import { defineCheck } from '../../model/check';
import { isAssignable } from '../../ngtsc/private-api/checker';
import {
  isAnyUnknownOrGeneric,
  getPropertyType,
  getTypeArgument,
  getWriteType,
} from '../../analysis/types';
import { isSignal } from '../../ngtsc/private-api/checker';
import { isAssignedInTemplate } from '../../analysis/member-assignments';

export const twoWayWriteMismatch = defineCheck({
  name: 'twoWayWriteMismatch',
  docs: {
    group: 'correctness',
    description: '`[(x)]` that writes back a wider type than its target holds.',
  },
  isLocal: true,
  yieldsTo: ['TS2322', 'TS2345'],
  visitor: {
    attribute(node, context) {
      const { checker } = context;
      const [target] = node.expressions;
      if (
        target?.kind !== 'read' ||
        node.parent.kind !== 'element' ||
        node.form !== 'bound' ||
        !isAssignedInTemplate(target, context)
      ) {
        return;
      }
      const output = `${node.name}Change`;
      const directive = context
        .directivesOf(node.parent)
        .find(({ outputs }) => outputs.has(output));
      // Skip a generic directive, which emits the same type that is bound to it.
      const instance =
        directive && !directive.declaration.typeParameters
          ? checker.getTypeAtLocation(directive.declaration)
          : undefined;
      const emitter =
        instance && getPropertyType(context, instance, directive?.outputs.get(output) ?? '');
      const emitted = emitter && getTypeArgument(context, emitter);
      const member =
        emitted && !isAnyUnknownOrGeneric(context, emitted) ? context.symbolOf(target) : undefined;
      const declared = member && getWriteType(context, member);
      const targetType =
        declared && isSignal(declared) ? getTypeArgument(context, declared) : declared;
      if (
        !emitted ||
        !targetType ||
        isAnyUnknownOrGeneric(context, targetType) ||
        isAssignable(checker, emitted, targetType)
      ) {
        return;
      }
      const text = context.textOf(target);
      context.report({
        at: target,
        message: `'${text}' holds '${checker.typeToString(targetType)}', and ${output} writes '${checker.typeToString(emitted)}' into it. Widen its type, or handle (${output}) yourself.`,
      });
    },
  },
});
