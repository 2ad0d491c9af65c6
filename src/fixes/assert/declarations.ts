import type * as ts from 'typescript';
import { getNonNullishMembers, getTypeArgument, type TypeTools } from '../../analysis/types';
import {
  findAll,
  getWholeAccess,
  hasModifier,
  isAccess,
  unwrapExpression,
} from '../../ngtsc/syntax';
import { insertAt, type Splice } from '../../util/files/splice';
import { insertAnnotation } from '../flow/slot-writer';
import type { DeclarationEdits } from '../propose/return-types';
import { type Alternative, assertAny, assertNonNull, includeParentheses } from './value-assertion';

type Variable = ts.VariableDeclaration | ts.ParameterDeclaration | ts.PropertyDeclaration;

/** How many variables, calls and accesses a value is followed through, towards its declaration. */
const MAX_STEPS = 8;

/** Returns the declaration of the variable or member that an expression names. */
export function findDeclaration({ ts, checker }: TypeTools, node: ts.Node): ts.Node | undefined {
  const name = ts.isPropertyAccessExpression(node) ? node.name : node;
  const symbol = ts.isShorthandPropertyAssignment(name.parent)
    ? checker.getShorthandAssignmentValueSymbol(name.parent)
    : checker.getSymbolAtLocation(name);
  const isAlias = symbol !== undefined && (symbol.flags & ts.SymbolFlags.Alias) !== 0;
  return (isAlias ? checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
}

function isVariable({ ts }: TypeTools, node: ts.Node): node is Variable {
  return ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isPropertyDeclaration(node);
}

/** Offers the edits that make a declaration allow what a template does with it. */
export function widenDeclaration(found: DeclarationEdits | undefined): Alternative[] {
  return found ? [{ form: 'wider-type', declaration: found.node, edits: found.edits }] : [];
}

/** Writes `name!: T` for a property or a variable that is assigned later. */
export function assertAssigned(tools: TypeTools, flagged: ts.Node): Alternative[] {
  const declaration = findDeclaration(tools, flagged) ?? flagged.parent;
  return isVariable(tools, declaration) && declaration.type && !declaration.initializer
    ? [{ form: 'non-null', declaration, edits: [insertAt(declaration.name.end, '!')] }]
    : [];
}

/**
 * Puts `!` on the initializer of the constant or read-only property that a value names. It does not
 * if the code tests that name anywhere, because then its author expects null.
 */
export function assertAtSource(tools: TypeTools, value: ts.Expression): Alternative[] {
  const { ts } = tools;
  const declaration = findDeclaration(tools, unwrapExpression(ts, value));
  if (
    !declaration ||
    !isVariable(tools, declaration) ||
    declaration.type ||
    !declaration.initializer ||
    declaration.getSourceFile() !== value.getSourceFile() ||
    ts.isParameter(declaration) ||
    // A template may test a public property.
    (ts.isPropertyDeclaration(declaration) &&
      !hasModifier(ts, declaration, ts.SyntaxKind.PrivateKeyword))
  ) {
    return [];
  }
  const name = declaration.name.getText();
  const scope = ts.findAncestor(declaration, ts.isFunctionLike) ?? declaration.getSourceFile();
  const isTestedOrAssigned = findAll(ts, scope, ts.isIdentifier)
    .filter((node) => node.text === name && findDeclaration(tools, node) === declaration)
    .map((node) => getWholeAccess(ts, node))
    .some((use) => mayExpectNull(tools, includeParentheses(tools, use)));
  return isTestedOrAssigned ? [] : assertNonNull(tools, declaration.initializer);
}

function mayExpectNull({ ts }: TypeTools, use: ts.Node): boolean {
  const { parent } = use;
  if (ts.isBinaryExpression(parent)) {
    const operator = ts.tokenToString(parent.operatorToken.kind) ?? '';
    return /^([!=]==?|&&|\|\||\?\?)$/.test(operator) || (operator === '=' && parent.left === use);
  }
  return (
    (ts.isOptionalChain(parent) && parent.expression === use) ||
    (ts.isConditionalExpression(parent) && parent.condition === use) ||
    ts.isIfStatement(parent) ||
    (ts.isIterationStatement(parent, false) && !ts.isForOfStatement(parent)) ||
    ts.isTypeOfExpression(parent) ||
    (ts.isPrefixUnaryExpression(parent) && parent.operator === ts.SyntaxKind.ExclamationToken)
  );
}

/** Writes out the `any` that a variable, member, parameter or result has implicitly. */
export function declareAny(tools: TypeTools, flagged: ts.Node, message: string): Alternative[] {
  const { ts } = tools;
  const start = (ts.isIdentifier(flagged) && findDeclaration(tools, flagged)) || flagged;
  const declaration = ts.findAncestor(
    start,
    (node) => isVariable(tools, node) || ts.isPropertySignature(node) || ts.isBlock(node),
  );
  if (ts.isPropertyAssignment(start)) {
    return assertAny(tools, start.initializer);
  }
  const type = /'any((?:\[\])+)'/.exec(message)?.[1] ?? '';
  return declaration && !ts.isBlock(declaration)
    ? annotate(tools, declaration as Variable, `any${type}`)
    : [];
}

function annotate({ ts }: TypeTools, declaration: Variable, type: string): Alternative[] {
  const loop = declaration.parent.parent;
  const isLoopVariable = ts.isForOfStatement(loop) || ts.isForInStatement(loop);
  return declaration.type || isLoopVariable
    ? []
    : [
        {
          form: 'any',
          declaration,
          edits: insertAnnotation(ts, declaration as ts.ParameterDeclaration, `: ${type}`),
        },
      ];
}

/** Declares that a function without a return type returns `any`. */
export function declareAnyResult({ ts, checker }: TypeTools, flagged: ts.Node): Alternative[] {
  const { initializer } = flagged.parent as Partial<ts.VariableDeclaration>;
  const declaration = ts.findAncestor(
    ts.isMemberName(flagged) && initializer ? initializer : flagged,
    ts.isFunctionLike,
  );
  if (!declaration || declaration.type || ts.isSetAccessor(declaration)) {
    return [];
  }
  // The result of a callback can decide the type of all that follows, as in `pipe(map(…))`.
  const { parent } = declaration;
  if (
    ts.isCallExpression(parent) &&
    checker.getResolvedSignature(parent)?.declaration?.typeParameters
  ) {
    return [];
  }
  const type = hasModifier(ts, declaration, ts.SyntaxKind.AsyncKeyword) ? 'Promise<any>' : 'any';
  const end = declaration.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
  const [parameter] = declaration.parameters;
  const edits: Splice[] = end
    ? [insertAt(end.end, `: ${type}`)]
    : parameter
      ? [
          {
            start: parameter.getStart(),
            end: parameter.end,
            text: `(${parameter.getText()}): ${type}`,
          },
        ]
      : [];
  return [{ form: 'any', declaration, edits }];
}

/** Adds `this: any` to the function whose `this` has no type. */
export function declareAnyThis({ ts }: TypeTools, flagged: ts.Node): Alternative[] {
  const declaration = ts.findAncestor(
    flagged,
    (node) => ts.isFunctionExpression(node) || ts.isFunctionDeclaration(node),
  );
  const text = declaration?.parameters.length ? 'this: any, ' : 'this: any';
  return declaration
    ? [{ form: 'any', declaration, edits: [insertAt(declaration.parameters.pos, text)] }]
    : [];
}

/** Whether a type has no useful member: `never`, `null`, `unknown`, `{}`, `object` or `never[]`. */
export function isVague(tools: TypeTools, type: ts.Type): boolean {
  const { Never, Unknown, NonPrimitive, Object: ObjectType } = tools.ts.TypeFlags;
  return getNonNullishMembers(tools, type).every((member) => {
    const name = member.getSymbol()?.name;
    const element = name === 'Array' ? getTypeArgument(tools, member) : undefined;
    return element
      ? (element.flags & Never) !== 0
      : (member.flags & (Never | Unknown | NonPrimitive)) !== 0 ||
          name === 'Object' ||
          ((member.flags & ObjectType) !== 0 &&
            member.getProperties().length + member.getCallSignatures().length === 0 &&
            !member.getStringIndexType());
  });
}

/**
 * Finds the declaration that gave a value a vague type, such as `items = []` for `items[0]`, and
 * makes it `any`. A type that somebody wrote is never replaced.
 */
export function declareVagueAsAny(
  tools: TypeTools,
  value: ts.Expression,
  steps = 0,
): Alternative[] {
  const { ts, checker } = tools;
  const node = unwrapExpression(ts, value);
  const follow = (next: ts.Node | undefined): Alternative[] =>
    next && steps < MAX_STEPS ? declareVagueAsAny(tools, next as ts.Expression, steps + 1) : [];
  const declaration = findDeclaration(tools, node);
  if (!declaration || declaration.getSourceFile().isDeclarationFile) {
    return isAccess(ts, node) || ts.isCallExpression(node) ? follow(node.expression) : [];
  }
  const isProperty = ts.isPropertyAssignment(declaration);
  if (!isProperty && (!isVariable(tools, declaration) || declaration.type)) {
    return [];
  }
  const { initializer } = declaration;
  const [argument] =
    (initializer && ts.isNewExpression(initializer) && initializer.arguments) || [];
  const type = checker.getTypeAtLocation(initializer ?? declaration);
  if (initializer && ts.isNewExpression(initializer)) {
    const content = initializer.typeArguments ? undefined : getTypeArgument(tools, type);
    const count = (type as Partial<ts.TypeReference>).target?.typeParameters?.length ?? 1;
    const anyType = argument && ts.isArrayLiteralExpression(argument) ? 'any[]' : 'any';
    const text = `<${Array<string>(count)
      .fill(count > 1 ? 'any' : anyType)
      .join(', ')}>`;
    return content && isVague(tools, content)
      ? [{ form: 'any', declaration, edits: [insertAt(initializer.expression.end, text)] }]
      : [];
  }
  const loop = declaration.parent.parent;
  const origin = ts.isForOfStatement(loop)
    ? loop.expression
    : ts.isParameter(declaration) && ts.isCallExpression(loop)
      ? loop.expression
      : initializer;
  const earlier = follow(origin);
  if (
    earlier.length > 0 ||
    !isVague(tools, type) ||
    (origin !== initializer && ts.isForOfStatement(loop))
  ) {
    return earlier;
  }
  const anyType = type.getSymbol()?.name === 'Array' ? 'any[]' : 'any';
  return isProperty
    ? [[{ form: 'any', value: declaration.initializer, type: anyType }]]
    : annotate(tools, declaration, anyType);
}
