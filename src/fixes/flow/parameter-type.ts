import type * as ts from 'typescript';
import { getNonNullishMembers } from '../../analysis/types';
import { findGlobalType, isAssignable } from '../../ngtsc/private-api/checker';
import { findAll } from '../../ngtsc/syntax';
import { type PrintedType, printUnionType } from './print-type';
import { NULLISH_KINDS, type NullishKind, resolveSymbol, type TypeSlot } from './slots';
import type { TermReader } from './term';
import { includesKind, isAnyOrUnknown } from './type-queries';

/** The methods that strings have, and that arrays, numbers and common objects do not. */
const STRING_METHOD =
  /^(to(Locale)?(Lower|Upper)Case|trim(Start|End)?|(starts|ends)With|substr(ing)?|char(Code)?At|localeCompare|pad(Start|End)|split)$/;
const ARITHMETIC_OPERATOR = /^([-*/%]|\*\*)=?$/;

/** For the methods of arrays, the position at which their callback receives the index. */
const INDEX_POSITIONS: readonly (readonly [RegExp, number])[] = [
  [/^reduce(Right)?$/, 2],
  [/^(forEach|map|flatMap|filter|find(Last)?(Index)?|some|every)$/, 1],
];

const createKeywordType = (keyword: string): PrintedType => ({
  members: [keyword],
  kinds: [],
  imports: [],
});

/**
 * Works out the type of a parameter that has none. The first of these that is known decides: all
 * the arguments that it receives, what its uses demand, or that no use demands anything.
 * Returns undefined if the body tests for a value that this type rules out.
 */
export function inferParameterType(
  reader: TermReader,
  parameter: ts.ParameterDeclaration,
  { incomingValues }: TypeSlot,
): PrintedType | undefined {
  const { ts } = reader;
  const uses = findUses(reader, parameter);
  const incoming = incomingValues.map(({ type }) => type);
  const known = incoming.filter((type) => !isAnyOrUnknown(reader, type));
  const isCalled = incomingValues.some(({ node }) => !isAssignmentTo(reader, node, uses));
  const fromArguments =
    isCalled && known.length === incoming.length
      ? printUnionType(reader, known, parameter)
      : undefined;
  const printed = fromArguments ?? inferFromUses(reader, parameter, uses, known);
  const coveredTypes = fromArguments
    ? known.flatMap((type) => getNonNullishMembers(reader, type))
    : [];
  if (printed && uses.every((use) => canPassTypeTest(reader, use, coveredTypes))) {
    const kinds = [...printed.kinds, ...uses.flatMap((use) => listTestedKinds(reader, use))];
    const isPassed = (kind: NullishKind): boolean =>
      known.some((type) => includesKind(reader, type, kind));
    return { ...printed, kinds: [...kinds, ...NULLISH_KINDS.filter(isPassed)] };
  }
  const indexPosition = findIndexPosition(reader, parameter);
  if (indexPosition !== undefined) {
    // Maps and jQuery have methods of the same names, whose callbacks take something else here.
    const isIndex =
      indexPosition === 2 || /^_?([ij]|idx|index)$|Index$/.test(parameter.name.getText());
    return isIndex ? createKeywordType('number') : undefined;
  }
  const hasBody = (parameter.parent as ts.FunctionLikeDeclaration).body !== undefined;
  return hasBody && ts.isIdentifier(parameter.name) && uses.every((use) => needsNoType(reader, use))
    ? createKeywordType('unknown')
    : undefined;
}

/** Lists the references to a parameter, each with the parentheses around it. */
function findUses(reader: TermReader, parameter: ts.ParameterDeclaration): ts.Expression[] {
  const { ts } = reader;
  const { body } = parameter.parent as ts.FunctionLikeDeclaration;
  const name = parameter.name.getText();
  return (body ? findAll(ts, body, ts.isIdentifier) : [])
    .filter(
      (node) => node.text === name && resolveSymbol(reader, node)?.valueDeclaration === parameter,
    )
    .map(
      (node) =>
        ts.findAncestor(
          node,
          ({ parent }) => !ts.isParenthesizedExpression(parent),
        ) as ts.Expression,
    );
}

function getOperator({ ts }: TermReader, node: ts.Node): string {
  return ts.isBinaryExpression(node) ? (ts.tokenToString(node.operatorToken.kind) ?? '') : '';
}

function isAssignmentTo(reader: TermReader, node: ts.Node, uses: readonly ts.Node[]): boolean {
  return (
    /^(\?\?|\|\||&&)?=$/.test(getOperator(reader, node)) &&
    uses.includes((node as ts.BinaryExpression).left)
  );
}

/** Returns the narrowest type that a use demands, if it suits every use and every known argument. */
function inferFromUses(
  reader: TermReader,
  parameter: ts.ParameterDeclaration,
  uses: readonly ts.Expression[],
  known: readonly ts.Type[],
): PrintedType | undefined {
  const { checker } = reader;
  // After an assignment, a use says nothing about what was passed.
  const demands = uses.some(({ parent }) => isAssignmentTo(reader, parent, uses))
    ? []
    : uses.flatMap((use) => findDemandedType(reader, use)?.getNonNullableType() ?? []);
  const narrowest = demands.find((type) =>
    demands.every((other) => isAssignable(checker, type, other)),
  );
  return narrowest &&
    known.every((type) => isAssignable(checker, type.getNonNullableType(), narrowest))
    ? printUnionType(reader, [narrowest], parameter)
    : undefined;
}

/** Returns the type that a use needs its value to have, if the use leaves no doubt about that. */
function findDemandedType(reader: TermReader, use: ts.Expression): ts.Type | undefined {
  const { ts, checker } = reader;
  const { parent } = use;
  if (ARITHMETIC_OPERATOR.test(getOperator(reader, parent))) {
    return checker.getTypeAtLocation(parent);
  }
  if (ts.isPropertyAccessExpression(parent)) {
    const method = STRING_METHOD.test(parent.name.text) && ts.isCallExpression(parent.parent);
    const toString = method && findGlobalType(ts, checker, 'String')?.getProperty('toString');
    return toString
      ? checker.getTypeOfSymbol(toString).getCallSignatures()[0]?.getReturnType()
      : undefined;
  }
  if (ts.isCallOrNewExpression(parent)) {
    const callee = checker.getTypeAtLocation(parent.expression).getNonNullableType();
    const signatures = ts.isNewExpression(parent)
      ? callee.getConstructSignatures()
      : callee.getCallSignatures();
    // An argument of type `any` selects the first overload, whether or not that is the right one.
    const isOverloaded = signatures.length !== 1;
    // Old code calls these with numbers as well, whatever their declarations say.
    const converts = /^(parse(Int|Float)|isNaN|isFinite)$/.test(parent.expression.getText());
    if (isOverloaded || converts || signatures[0]?.typeParameters) {
      return undefined;
    }
  }
  const isHandedOver =
    ts.isCallOrNewExpression(parent) ||
    ts.isReturnStatement(parent) ||
    ts.isVariableDeclaration(parent) ||
    getOperator(reader, parent) === '=';
  const expected = isHandedOver ? checker.getContextualType(use) : undefined;
  return expected && !isAnyOrUnknown(reader, expected) ? expected : undefined;
}

/**
 * Whether a use is no test of the value's type, or is a test that one of some types can pass.
 * `Array.isArray(x)` shows that the author expects an array, even if no known caller passes one.
 */
function canPassTypeTest(
  reader: TermReader,
  use: ts.Expression,
  types: readonly ts.Type[],
): boolean {
  const { ts, checker } = reader;
  const { parent } = use;
  if (ts.isTypeOfExpression(parent)) {
    const tested = findComparedOperand(reader, parent);
    const name = tested && ts.isStringLiteralLike(tested) ? tested.text : undefined;
    const names = new Set(types.map((type) => getTypeofResult(reader, type)));
    // A test that always passes shows as much as one that never does.
    return name === 'undefined' || (name !== undefined && names.has(name) && names.size > 1);
  }
  if (getOperator(reader, parent) === 'in' && (parent as ts.BinaryExpression).right === use) {
    const { text = '' } = (parent as ts.BinaryExpression).left as { text?: string };
    return types.some((type) => type.getProperty(text));
  }
  const signature = ts.isCallExpression(parent) ? checker.getResolvedSignature(parent) : undefined;
  const tested =
    getOperator(reader, parent) === 'instanceof'
      ? checker
          .getTypeAtLocation((parent as ts.BinaryExpression).right)
          .getConstructSignatures()[0]
          ?.getReturnType()
      : signature && checker.getTypePredicateOfSignature(signature)?.type;
  // A guard such as `hasValue(x): x is T` is about null, and has nothing to say for `any`.
  if (!tested || isAnyOrUnknown(reader, tested)) {
    return true;
  }
  const isSubtype = (type: ts.Type): boolean => isAssignable(checker, type, tested);
  return (
    types.some((type) => isSubtype(type) || isAssignable(checker, tested, type)) &&
    !types.every(isSubtype)
  );
}

function getTypeofResult({ ts }: TermReader, type: ts.Type): string {
  const { StringLike, NumberLike, BooleanLike } = ts.TypeFlags;
  const primitives = { string: StringLike, number: NumberLike, boolean: BooleanLike };
  return (
    Object.entries(primitives).find(([, flags]) => type.flags & flags)?.[0] ??
    (type.getCallSignatures().length > 0 ? 'function' : 'object')
  );
}

/** Returns what an expression is compared with by `==`, `===`, `!=` or `!==`. */
function findComparedOperand(reader: TermReader, node: ts.Expression): ts.Expression | undefined {
  const { left, right } = node.parent as ts.BinaryExpression;
  return /^[=!]==?$/.test(getOperator(reader, node.parent))
    ? left === node
      ? right
      : left
    : undefined;
}

/** Returns the nullish values that a use names in a comparison, such as `null` in `x === null`. */
function listTestedKinds(reader: TermReader, use: ts.Expression): readonly NullishKind[] {
  const { ts } = reader;
  const operand = ts.isTypeOfExpression(use.parent) ? use.parent : use;
  const text = findComparedOperand(reader, operand)?.getText();
  const name = operand === use ? text : text?.slice(1, -1);
  const kind = NULLISH_KINDS.find((item) => item === name);
  const isLoose = operand === use && getOperator(reader, use.parent).length === 2;
  return !kind ? [] : isLoose ? NULLISH_KINDS : [kind];
}

/** Returns a parameter's position, if an array would pass its callback the index there. */
function findIndexPosition(
  { ts }: TermReader,
  parameter: ts.ParameterDeclaration,
): number | undefined {
  const callback = parameter.parent;
  const call = callback.parent;
  const method =
    ts.isCallExpression(call) && ts.isPropertyAccessExpression(call.expression)
      ? call.expression.name.text
      : '';
  return INDEX_POSITIONS.find(
    ([name, position]) => name.test(method) && callback.parameters[position] === parameter,
  )?.[1];
}

/** Whether a use only tests, casts or prints its value, or passes it to what takes any value. */
function needsNoType(reader: TermReader, use: ts.Expression): boolean {
  const { ts, checker } = reader;
  const { parent } = use;
  if (ts.isCallOrNewExpression(parent)) {
    const declaration = checker.getResolvedSignature(parent)?.declaration as
      ts.SignatureDeclaration | undefined;
    const index = parent.arguments?.indexOf(use) ?? -1;
    const receiver = declaration?.parameters[index] ?? declaration?.parameters.at(-1);
    const expected = index < 0 ? undefined : checker.getContextualType(use);
    // A parameter without a type takes any value only until it gets one.
    return (
      expected !== undefined &&
      isAnyOrUnknown(reader, expected) &&
      !declaration?.typeParameters &&
      (!receiver || receiver.type !== undefined)
    );
  }
  return (
    ts.isIfStatement(parent) ||
    ts.isAssertionExpression(parent) ||
    (ts.isPrefixUnaryExpression(parent) && parent.operator === ts.SyntaxKind.ExclamationToken) ||
    findComparedOperand(reader, use) !== undefined
  );
}
