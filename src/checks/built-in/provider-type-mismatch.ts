import type * as ts from 'typescript';
import { defineCheck, type SourceContext } from '../../model/check';
import { areDisjoint, findTypeMismatch } from '../../analysis/type-mismatch';
import { isAnyUnknownOrGeneric, getNonNullishMembers, getTypeArgument } from '../../analysis/types';
import { hasModifier, getDeclarationName } from '../../ngtsc/syntax';

export const providerTypeMismatch = defineCheck({
  name: 'providerTypeMismatch',
  docs: { group: 'correctness', description: "A provider's value that does not fit its token." },
  isLocal: true,
  visitor: {
    source(node, context) {
      const { ts, checker } = context;
      if (!ts.isPropertyAssignment(node) || getDeclarationName(node) !== 'provide') {
        return;
      }
      const values = new Map(
        node.parent.properties
          .filter(ts.isPropertyAssignment)
          .map((item) => [getDeclarationName(item), item.initializer]),
      );
      const [providerKind, value] =
        [...values].find(([key]) => /^use(Value|Factory|Class|Existing)$/.test(key)) ?? [];
      const tokenType =
        value && getInjectedType(checker.getTypeAtLocation(node.initializer), context);
      const multi = values.get('multi')?.kind ?? ts.SyntaxKind.FalseKeyword;
      const needed =
        multi === ts.SyntaxKind.FalseKeyword
          ? tokenType
          : tokenType && (checker.getNonNullableType(tokenType).getNumberIndexType() ?? tokenType);
      if (!value || !tokenType || !needed || node.parent.properties.some(ts.isSpreadAssignment)) {
        return;
      }
      const token = node.initializer.getText();
      const valueType = checker.getTypeAtLocation(value);
      const type =
        providerKind === 'useValue'
          ? valueType
          : providerKind === 'useFactory'
            ? valueType.getCallSignatures()[0]?.getReturnType()
            : getInjectedType(valueType, context);
      const misfit =
        providerKind === 'useValue'
          ? findTypeMismatch(context, value, needed)
          : type && areDisjoint(context, type, needed)
            ? { at: value, found: checker.typeToString(type), needed: checker.typeToString(needed) }
            : undefined;
      // The token of a multi provider may be declared with the type of the list or of one item.
      if (
        misfit &&
        (needed === tokenType ||
          !type ||
          areDisjoint(context, type, tokenType) ||
          misfit.at !== value)
      ) {
        context.report({
          at: misfit.at,
          message: `Whoever injects ${token} expects '${misfit.needed}' here, and gets '${misfit.found}'.`,
          isLikelyBug: true,
        });
        return;
      }
      const hasAllMembersVisible =
        providerKind === 'useValue'
          ? ts.isObjectLiteralExpression(value)
          : providerKind !== 'useFactory';
      // A test provides a mock with only the members that it needs.
      const isTest = /\bTestBed\b|\/testing['"]|@storybook/.test(node.getSourceFile().text);
      const missingMembers =
        type && hasAllMembersVisible && !isTest ? findMissingMembers(type, needed, context) : [];
      if (missingMembers.length > 0) {
        context.report({
          at: value,
          message: `Whoever injects ${token} expects ${missingMembers.map((name) => `'${name}'`).join(', ')}, which this lacks.`,
        });
      }
    },
  },
});

/** Returns the type that injecting an `InjectionToken` or a class produces. */
function getInjectedType(type: ts.Type, context: SourceContext): ts.Type | undefined {
  const { ts, checker } = context;
  const symbol = type.getSymbol();
  return symbol?.name === 'InjectionToken'
    ? getTypeArgument(context, type)
    : symbol && symbol.flags & ts.SymbolFlags.Class && type.getProperty('prototype')
      ? checker.getDeclaredTypeOfSymbol(symbol)
      : undefined;
}

/**
 * Returns the required interface members and abstract members of `needed` that `type` lacks.
 * Members of a concrete class do not count, because such a class is often used only as a token.
 */
function findMissingMembers(type: ts.Type, needed: ts.Type, context: SourceContext): string[] {
  const { ts, checker } = context;
  const [only, ...others] = getNonNullishMembers(context, needed);
  const isRequired = ({ flags, valueDeclaration: member }: ts.Symbol): boolean =>
    member !== undefined &&
    !(flags & ts.SymbolFlags.Optional) &&
    !/\/lib\.[^/]*$/.test(member.getSourceFile().fileName) &&
    ((ts.isTypeElement(member) && !ts.isClassLike(member.parent)) ||
      hasModifier(ts, member, ts.SyntaxKind.AbstractKeyword));
  return !only ||
    others.length > 0 ||
    isAnyUnknownOrGeneric(context, type) ||
    isAnyUnknownOrGeneric(context, only)
    ? []
    : checker
        .getPropertiesOfType(only)
        .filter((member) => isRequired(member) && !type.getProperty(member.name))
        .map(({ name }) => name);
}
