import type * as ts from 'typescript';
import { defineCheck, type Report, type SourceContext } from '../../model/check';
import { attributeOf } from '../../model/template-walk';
import { areDisjoint } from '../../analysis/type-mismatch';
import { getPropertyType, getTypeArgument, getWriteType } from '../../analysis/types';
import { isSignal } from '../../ngtsc/private-api/checker';
import { hasModifier, getImportedName, getDeclarationName } from '../../ngtsc/syntax';
import { formatDidYouMean } from '../../util/words';

/** A value that is assigned to an input by name, as in `setInput('name', value)`. */
interface InputAssignment {
  readonly name: string;
  readonly nameAt: Report['at'];
  readonly at: Report['at'];
  readonly type: ts.Type | undefined;
}

export const unknownComponentInput = defineCheck({
  name: 'unknownComponentInput',
  docs: {
    group: 'correctness',
    description: 'A wrong name or type in `setInput`, `inputBinding` or `ngComponentOutletInputs`.',
  },
  isLocal: true,
  visitor: {
    source(node, context) {
      const { ts, checker } = context;
      const [name, value] = ts.isCallExpression(node) ? node.arguments : [];
      if (!name || !value || !ts.isStringLiteralLike(name) || !ts.isCallExpression(node)) {
        return;
      }
      const callee = node.expression;
      if (ts.isPropertyAccessExpression(callee) && callee.name.text === 'setInput') {
        const reference = checker.getNonNullableType(checker.getTypeAtLocation(callee.expression));
        // The bundled declarations of Angular 19.2 call the class `ComponentRef$1`.
        const instance = /^ComponentRef(\$\d+)?$/.test(reference.getSymbol()?.name ?? '')
          ? getTypeArgument(context, reference)
          : undefined;
        checkInputAssignment(
          instance,
          { name: name.text, nameAt: name, at: value, type: checker.getTypeAtLocation(value) },
          context,
        );
      } else if (getImportedName(ts, callee, '@angular/core') === 'inputBinding') {
        const type = checker.getTypeAtLocation(value).getCallSignatures()[0]?.getReturnType();
        checkInputAssignment(
          getBindingTargetType(node, context),
          { name: name.text, nameAt: name, at: value, type },
          context,
        );
      }
    },
    attribute(node, context) {
      const [inputs] = node.name === 'ngComponentOutletInputs' ? node.expressions : [];
      const outlet =
        inputs && node.parent.kind === 'element'
          ? attributeOf(node.parent, 'ngComponentOutlet')?.expressions[0]
          : undefined;
      const instance = outlet && getInstanceType(context.typeOf(outlet), context);
      if (!inputs || !instance) {
        return;
      }
      const inputsType = context.typeOf(inputs);
      const isLiteral = inputs.kind === 'object' && !inputs.keys.includes('...');
      // A declared type may list properties that the value lacks, so trust only an inferred type.
      const isInferred = inputsType?.getSymbol()?.flags === context.ts.SymbolFlags.ObjectLiteral;
      const entries = isLiteral
        ? inputs.operands.map((at, index) => ({
            name: inputs.keys[index] ?? '',
            at,
            type: context.typeOf(at),
          }))
        : (isInferred ? inputsType.getProperties() : []).map(({ name }) => ({
            name,
            at: inputs,
            type: inputsType && getPropertyType(context, inputsType, name),
          }));
      entries.forEach((entry) =>
        checkInputAssignment(instance, { ...entry, nameAt: entry.at }, context),
      );
    },
  },
});

/** Returns the instance type for the type of a class: `Foo` for `typeof Foo`. */
function getInstanceType(
  type: ts.Type | undefined,
  { ts, checker }: SourceContext,
): ts.Type | undefined {
  // A `Type<Base>` may be any subclass, so it is skipped. A `typeof Base` is seldom a subclass.
  const constructor = type && checker.getNonNullableType(type);
  return constructor?.getSymbol()?.declarations?.some(ts.isClassDeclaration)
    ? constructor.getConstructSignatures()[0]?.getReturnType()
    : undefined;
}

/**
 * Returns the instance type of the component or directive whose `bindings` list contains a call.
 */
function getBindingTargetType(
  call: ts.CallExpression,
  context: SourceContext,
): ts.Type | undefined {
  const { ts, checker } = context;
  const property = ts.isArrayLiteralExpression(call.parent) ? call.parent.parent : undefined;
  if (
    !property ||
    !ts.isPropertyAssignment(property) ||
    getDeclarationName(property) !== 'bindings'
  ) {
    return undefined;
  }
  const options = property.parent;
  const target = ts.isCallExpression(options.parent)
    ? options.parent.expression.getText().endsWith('createComponent')
      ? options.parent.arguments[0]
      : undefined
    : options.properties
        .filter(ts.isPropertyAssignment)
        .find((item) => getDeclarationName(item) === 'type')?.initializer;
  return getInstanceType(target && checker.getTypeAtLocation(target), context);
}

/** Reports an assignment to an input that does not exist or cannot accept the value's type. */
function checkInputAssignment(
  instance: ts.Type | undefined,
  { name, nameAt, at, type }: InputAssignment,
  context: SourceContext,
): void {
  const { ts, checker } = context;
  const declaration = instance?.getSymbol()?.declarations?.find(ts.isClassDeclaration);
  const directive = declaration && context.directiveOf(declaration);
  if (!instance || !directive) {
    return;
  }
  const member = instance.getProperty(directive.inputs.get(name) ?? '');
  if (!member) {
    if (
      !directive.hasHostDirectives &&
      !hasModifier(ts, declaration, ts.SyntaxKind.AbstractKeyword) &&
      !context.isExtended(declaration)
    ) {
      context.report({
        at: nameAt,
        message: `${directive.name} has no input '${name}', so this sets nothing and Angular logs an error.${formatDidYouMean(name, directive.inputs.keys())}`,
        isLikelyBug: true,
      });
    }
    return;
  }
  const memberType = getWriteType(context, member);
  const isTransformed = declaration.getSourceFile().isDeclarationFile
    ? context.sourceOf(declaration).includes(`ngAcceptInputType_${member.name}`)
    : [...(member.declarations ?? []), ...(ts.getDecorators(declaration) ?? [])].some((item) =>
        context.sourceOf(item).includes('transform'),
      );
  const needed = isSignal(memberType)
    ? memberType.getSymbol()?.name.endsWith('WithTransform')
      ? getTypeArgument(context, memberType, 1)
      : getTypeArgument(context, memberType)
    : isTransformed
      ? undefined
      : memberType;
  if (type && needed && areDisjoint(context, type, needed)) {
    context.report({
      at,
      message: `The input '${name}' of ${directive.name} takes '${checker.typeToString(needed)}', and this gives it '${checker.typeToString(type)}'.`,
    });
  }
}
