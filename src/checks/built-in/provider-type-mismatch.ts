import type * as ts from 'typescript';
import { defineCheck, type SourceContext } from '../../model/check';
import { areDisjoint, misfitIn } from '../../analysis/fit';
import { isOpen, presentParts, typeArgumentOf } from '../../analysis/types';
import { hasModifier, nameOf } from '../../ngtsc/syntax';

export const providerTypeMismatch = defineCheck({
  name: 'providerTypeMismatch',
  docs: { group: 'correctness', description: "A provider's value that does not fit its token." },
  isLocal: true,
  visitor: {
    source(node, context) {
      const { ts, checker } = context;
      if (!ts.isPropertyAssignment(node) || nameOf(node) !== 'provide') {
        return;
      }
      const values = new Map(
        node.parent.properties
          .filter(ts.isPropertyAssignment)
          .map((item) => [nameOf(item), item.initializer]),
      );
      const [recipe, value] =
        [...values].find(([key]) => /^use(Value|Factory|Class|Existing)$/.test(key)) ?? [];
      const whole = value && providedBy(checker.getTypeAtLocation(node.initializer), context);
      const multi = values.get('multi')?.kind ?? ts.SyntaxKind.FalseKeyword;
      const needed =
        multi === ts.SyntaxKind.FalseKeyword
          ? whole
          : whole && (checker.getNonNullableType(whole).getNumberIndexType() ?? whole);
      if (!value || !whole || !needed || node.parent.properties.some(ts.isSpreadAssignment)) {
        return;
      }
      const token = node.initializer.getText();
      const own = checker.getTypeAtLocation(value);
      const type =
        recipe === 'useValue'
          ? own
          : recipe === 'useFactory'
            ? own.getCallSignatures()[0]?.getReturnType()
            : providedBy(own, context);
      const misfit =
        recipe === 'useValue'
          ? misfitIn(context, value, needed)
          : type && areDisjoint(context, type, needed)
            ? { at: value, found: checker.typeToString(type), needed: checker.typeToString(needed) }
            : undefined;
      // The token of a multi provider may be declared with the type of the list or of one item.
      if (
        misfit &&
        (needed === whole || !type || areDisjoint(context, type, whole) || misfit.at !== value)
      ) {
        context.report({
          at: misfit.at,
          message: `Whoever injects ${token} expects '${misfit.needed}' here, and gets '${misfit.found}'.`,
          isLikelyBug: true,
        });
        return;
      }
      const isWhole =
        recipe === 'useValue' ? ts.isObjectLiteralExpression(value) : recipe !== 'useFactory';
      // A test provides a mock with only the members that it needs.
      const isTest = /\bTestBed\b|\/testing['"]|@storybook/.test(node.getSourceFile().text);
      const lacking = type && isWhole && !isTest ? lackingIn(type, needed, context) : [];
      if (lacking.length > 0) {
        context.report({
          at: value,
          message: `Whoever injects ${token} expects ${lacking.map((name) => `'${name}'`).join(', ')}, which this lacks.`,
        });
      }
    },
  },
});

/** Returns the type that injecting an `InjectionToken` or a class produces. */
function providedBy(type: ts.Type, context: SourceContext): ts.Type | undefined {
  const { ts, checker } = context;
  const symbol = type.getSymbol();
  return symbol?.name === 'InjectionToken'
    ? typeArgumentOf(context, type)
    : symbol && symbol.flags & ts.SymbolFlags.Class && type.getProperty('prototype')
      ? checker.getDeclaredTypeOfSymbol(symbol)
      : undefined;
}

/**
 * Returns the required interface members and abstract members of `needed` that `type` lacks.
 * Members of a concrete class do not count, because such a class is often used only as a token.
 */
function lackingIn(type: ts.Type, needed: ts.Type, context: SourceContext): string[] {
  const { ts, checker } = context;
  const [only, ...others] = presentParts(context, needed);
  const isAsked = ({ flags, valueDeclaration: member }: ts.Symbol): boolean =>
    member !== undefined &&
    !(flags & ts.SymbolFlags.Optional) &&
    !/\/lib\.[^/]*$/.test(member.getSourceFile().fileName) &&
    ((ts.isTypeElement(member) && !ts.isClassLike(member.parent)) ||
      hasModifier(ts, member, ts.SyntaxKind.AbstractKeyword));
  return !only || others.length > 0 || isOpen(context, type) || isOpen(context, only)
    ? []
    : checker
        .getPropertiesOfType(only)
        .filter((member) => isAsked(member) && !type.getProperty(member.name))
        .map(({ name }) => name);
}
