import type * as ts from 'typescript';
import type { Fix, Report, SourceContext } from '../model/check';
import { isAssignable } from '../ngtsc/private-api/checker';
import { unwrapExpression } from '../ngtsc/syntax';
import { getUnionMembers, isInPackage, isNullable, type TypeTools } from './types';

/**
 * Returns the fix that removes `!` or a cast, if the code seems to compile without it. `--fix` asks
 * the compiler.
 *
 * @param value The expression inside the assertion.
 */
export function removeIfNeedless(
  context: SourceContext,
  assertion: ts.Expression,
  value: ts.Expression,
): Fix | undefined {
  const { ts, checker } = context;
  const outer = ts.isParenthesizedExpression(assertion.parent) ? assertion.parent : assertion;
  const { parent } = outer;
  const type = checker.getTypeAtLocation(value);
  // The parameter of a generic function has whatever type the assertion gives it.
  const isInferred =
    ts.isCallOrNewExpression(parent) &&
    checker.getResolvedSignature(parent)?.declaration?.typeParameters !== undefined;
  const target = isInferred ? undefined : checker.getContextualType(outer);
  const isNeedless =
    (type.flags & ts.TypeFlags.Any) !== 0 ||
    (target !== undefined && isAssignable(checker, type, target)) ||
    (ts.isNonNullExpression(assertion)
      ? // An index may find nothing, whatever its type says.
        !mayBeNullish(context, type) && !ts.isElementAccessExpression(value)
      : ts.isPropertyAccessExpression(parent) && hasMember(context, type, parent.name.text));
  const start =
    ts.isLeftHandSideExpression(value) &&
    !ts.isObjectLiteralExpression(value) &&
    !ts.isNonNullExpression(assertion)
      ? outer
      : assertion;
  const edits = [
    { start: start.getStart(), end: value.getStart(), text: '' },
    { start: value.end, end: start.end, text: '' },
  ];
  return context.hasNullChecks && isNeedless
    ? { isSafe: true, edits: edits.filter((edit) => edit.start < edit.end) }
    : undefined;
}

export function mayBeNullish(tools: TypeTools, type: ts.Type): boolean {
  const { Unknown, Instantiable } = tools.ts.TypeFlags;
  return (
    isNullable(tools, type) ||
    getUnionMembers(type).some(({ flags }) => flags & (Unknown | Instantiable))
  );
}

export function hasMember(tools: TypeTools, type: ts.Type, name: string): boolean {
  return (
    !mayBeNullish(tools, type) &&
    tools.checker.getApparentType(type).getProperty(name) !== undefined
  );
}

/** Blames the declaration whose type makes a `!` necessary. For `const a = b.c`, that is `c`. */
export function blameNullable(tools: TypeTools, symbol: ts.Symbol | undefined): Report['cause'] {
  const { ts } = tools;
  const declaration = symbol?.valueDeclaration;
  const origin =
    declaration &&
    ts.isVariableDeclaration(declaration) &&
    !declaration.type &&
    declaration.initializer
      ? (findSymbol(tools, declaration.initializer)?.valueDeclaration ?? declaration)
      : declaration;
  return origin && !isInPackage(origin)
    ? { declaration: origin, problem: 'may be null or undefined' }
    : undefined;
}

/** Blames the declaration whose type makes a `null!` necessary, given the `null!`. */
export function blameReceiver(tools: TypeTools, value: ts.Expression): Report['cause'] {
  const { ts, checker } = tools;
  const { parent } = value;
  const declaration = ts.isBinaryExpression(parent)
    ? findSymbol(tools, parent.left)?.valueDeclaration
    : ts.isCallOrNewExpression(parent)
      ? checker.getResolvedSignature(parent)?.parameters[parent.arguments?.indexOf(value) ?? -1]
          ?.valueDeclaration
      : ts.isPropertyDeclaration(parent) ||
          ts.isVariableDeclaration(parent) ||
          ts.isParameter(parent)
        ? parent
        : undefined;
  return declaration && !isInPackage(declaration)
    ? { declaration, problem: 'denies null or undefined' }
    : undefined;
}

/** Blames the type of a value that is made `any` in order to read a member from it. */
export function blameMissingMember(type: ts.Type | undefined): Report['cause'] {
  const declaration = type?.getNonNullableType().getSymbol()?.declarations?.[0];
  return declaration && !isInPackage(declaration)
    ? { declaration, problem: 'lacks members that are read from it' }
    : undefined;
}

/** Returns the symbol of the variable or member that an expression reads or calls. */
export function findSymbol(
  { ts, checker }: TypeTools,
  expression: ts.Expression,
): ts.Symbol | undefined {
  const value = unwrapExpression(ts, expression);
  return checker.getSymbolAtLocation(ts.isCallExpression(value) ? value.expression : value);
}
