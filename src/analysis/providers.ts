import type * as ts from 'typescript';
import { getDeclarationName, hasModifier } from '../ngtsc/syntax';
import {
  getNonNullishMembers,
  getTypeArgument,
  isAnyUnknownOrGeneric,
  isInPackage,
  type TypeTools,
} from './types';

/** A provider whose token has a type. */
export interface Provider {
  /** `useValue`, `useFactory`, `useClass` or `useExisting`. */
  readonly kind: string;
  /** The token as it is written. */
  readonly token: string;
  readonly value: ts.Expression;
  /** The type of what the provider supplies. */
  readonly type: ts.Type | undefined;
  readonly tokenType: ts.Type;
  /** The token's type, or for a multi provider the type of one item. */
  readonly needed: ts.Type;
}

/** Reads a provider, if the node is its `provide` property. */
export function readProvider(node: ts.Node, tools: TypeTools): Provider | undefined {
  const { ts, checker } = tools;
  if (!ts.isPropertyAssignment(node) || getDeclarationName(node) !== 'provide') {
    return undefined;
  }
  const values = new Map(
    node.parent.properties
      .filter(ts.isPropertyAssignment)
      .map((item) => [getDeclarationName(item), item.initializer]),
  );
  const [kind = '', value] =
    [...values].find(([key]) => /^use(Value|Factory|Class|Existing)$/.test(key)) ?? [];
  const tokenType = value && getInjectedType(checker.getTypeAtLocation(node.initializer), tools);
  if (!value || !tokenType || node.parent.properties.some(ts.isSpreadAssignment)) {
    return undefined;
  }
  const multi = values.get('multi')?.kind ?? ts.SyntaxKind.FalseKeyword;
  const needed =
    multi === ts.SyntaxKind.FalseKeyword
      ? tokenType
      : (checker.getNonNullableType(tokenType).getNumberIndexType() ?? tokenType);
  const valueType = checker.getTypeAtLocation(value);
  const type =
    kind === 'useValue'
      ? valueType
      : kind === 'useFactory'
        ? valueType.getCallSignatures()[0]?.getReturnType()
        : getInjectedType(valueType, tools);
  return { kind, token: node.initializer.getText(), value, type, tokenType, needed };
}

/** Returns the type that injecting an `InjectionToken` or a class produces. */
function getInjectedType(type: ts.Type, tools: TypeTools): ts.Type | undefined {
  const { ts, checker } = tools;
  const symbol = type.getSymbol();
  return symbol?.name === 'InjectionToken'
    ? getTypeArgument(tools, type)
    : symbol && symbol.flags & ts.SymbolFlags.Class && type.getProperty('prototype')
      ? checker.getDeclaredTypeOfSymbol(symbol)
      : undefined;
}

/**
 * Returns a message that names the required interface members and abstract members that a provider
 * lacks, if there are any. Members of a concrete class do not count, because such a class is often
 * used only as a token.
 */
export function describeMissingMembers(
  { token, value, type, needed }: Provider,
  tools: TypeTools,
): string | undefined {
  const { ts, checker } = tools;
  const [only, ...others] = getNonNullishMembers(tools, needed);
  if (
    !type ||
    !only ||
    others.length > 0 ||
    isAnyUnknownOrGeneric(tools, type) ||
    isAnyUnknownOrGeneric(tools, only) ||
    // A test provides a mock with only the members that it needs.
    /\bTestBed\b|\/testing['"]|@storybook/.test(value.getSourceFile().text)
  ) {
    return undefined;
  }
  // A library often copes with options that its type calls required, as Material's tooltip does. Its
  // code is not at hand, so only its methods count.
  const isRequired = ({ flags, valueDeclaration: member }: ts.Symbol): boolean =>
    member !== undefined &&
    !(flags & ts.SymbolFlags.Optional) &&
    !/\/lib\.[^/]*$/.test(member.getSourceFile().fileName) &&
    (!isInPackage(member) || (flags & ts.SymbolFlags.Method) !== 0) &&
    ((ts.isTypeElement(member) && !ts.isClassLike(member.parent)) ||
      hasModifier(ts, member, ts.SyntaxKind.AbstractKeyword));
  const missing = checker
    .getPropertiesOfType(only)
    .filter((member) => isRequired(member) && !type.getProperty(member.name))
    .map(({ name }) => `'${name}'`);
  return missing.length > 0
    ? `Whoever injects ${token} expects ${missing.join(', ')}, which this lacks.`
    : undefined;
}
