import type * as ts from 'typescript';
import { isAccess, unwrapped } from '../../ngtsc/syntax';
import { memoized } from '../../util/collections';
import { matches } from './matching';
import {
  ADAPTING,
  adapting,
  type Bindings,
  deferred,
  either,
  ELEMENT,
  FIXED,
  type Reader,
  RESULT,
  type Term,
} from './term';
import { unwritten } from './unwritten';
import { bindingsOf, instanceOf, written } from './written';

export type Call = ts.CallExpression | ts.NewExpression;

/** The terms of one call: what it returns, and what it expects of each argument. */
export interface CallTerms {
  readonly result: Term;
  /** Returns the term of the type that the call expects for the argument at an index. */
  parameter(index: number): Term;
}

/**
 * Computes the terms of a call from the overload that the checker chose, with the type arguments
 * filled in. With `first<T>(items: T[]): T`, the result of `first(names)` has the term of the
 * elements of `names`.
 */
export function termsOfCall(reader: Reader, call: Call): CallTerms {
  const { ts, checker } = reader;
  const signature = checker.getResolvedSignature(call);
  const declaration = signature?.declaration as ts.SignatureDeclaration | undefined;
  const classes =
    ts.isNewExpression(call) && !(declaration && ts.isConstructSignatureDeclaration(declaration))
      ? signature?.getReturnType().getSymbol()?.declarations?.filter(ts.isClassLike)
      : undefined;
  const own: readonly ts.TypeParameterDeclaration[] =
    (classes?.[0] ?? declaration)?.typeParameters ?? [];
  const argumentAt = memoized((index: number): Term => {
    const [given, parameter] = [call.typeArguments?.[index], own[index]];
    return given
      ? written(reader, given, () => FIXED)
      : parameter && !call.typeArguments
        ? deferred(() => inferred(reader, call, declaration, parameter, own.length === 1))
        : FIXED;
  });
  // For the arguments of the call, an inferred type argument adapts to whatever is passed, unless
  // it has a constraint. For the result of the call, it is already decided.
  const takenAt = (index: number): Term =>
    call.typeArguments
      ? argumentAt(index)
      : {
          ...adapting(argumentAt(index)),
          ...(own[index]?.constraint && { receivers: FIXED.receivers }),
        };

  const callee = unwrapped(ts, call.expression);
  const functionWith = (typeArgumentAt: (index: number) => Term): Term => {
    // A callee with a plain function type, such as a signal, has the signature in its own term.
    const isValue =
      !declaration ||
      (own.length === 0 &&
        (ts.isFunctionTypeNode(declaration) || ts.isCallSignatureDeclaration(declaration)));
    if (isValue) {
      return reader.ofExpression(callee);
    }
    const receiver = classes
      ? instanceOf(reader, classes, typeArgumentAt)
      : reader.ofExpression(isAccess(ts, callee) ? callee.expression : callee);
    const bindings: Bindings = (parameter) =>
      own.includes(parameter)
        ? typeArgumentAt(own.indexOf(parameter))
        : bindingsOf(reader, receiver)(parameter);
    return reader.ofSignature(declaration, bindings);
  };
  return {
    result: classes
      ? instanceOf(reader, classes, argumentAt)
      : (asOperator(reader, call, signature) ?? functionWith(argumentAt).at(RESULT)),
    parameter: memoized((index: number) => functionWith(takenAt).at({ kind: 'parameter', index })),
  };
}

/**
 * Returns the term of a function that one call creates and another call receives, such as the RxJS
 * operator in `source.pipe(myOperator())`. Its type parameters are inferred from the input that it
 * will be given. Returns undefined for any other call.
 */
function asOperator(
  reader: Reader,
  call: Call,
  signature: ts.Signature | undefined,
): Term | undefined {
  const { ts } = reader;
  const isPassed = ts.isCallExpression(call.parent) && call.parent.expression !== call;
  const made = isPassed
    ? signature?.getReturnType().getCallSignatures()[0]?.declaration
    : undefined;
  if (
    !made ||
    !(ts.isArrowFunction(made) || ts.isFunctionExpression(made) || made.typeParameters)
  ) {
    return undefined;
  }
  const { parameters } = made as ts.SignatureDeclaration;
  const input = deferred(() => reader.contextOf(call).at({ kind: 'parameter', index: 0 }));
  return reader.ofSignature(made as ts.SignatureDeclaration, (parameter) =>
    adapting(
      either(matches(reader, parameters[0]?.type, input, parameter).map(({ term }) => term)),
    ),
  );
}

/**
 * Infers the term of a type argument. Like the compiler, it prefers the values of the arguments,
 * then the parameter types of callbacks, and then the type that the context expects.
 */
function inferred(
  reader: Reader,
  call: Call,
  declaration: ts.SignatureDeclaration | undefined,
  wanted: ts.TypeParameterDeclaration,
  isOnlyOne: boolean,
): Term {
  const { ts } = reader;
  const parameters = declaration ? valueParameters(declaration) : [];
  const found = (call.arguments ?? [])
    .flatMap((argument, index) => {
      const parameter = parameters[Math.min(index, parameters.length - 1)];
      const value = reader.ofExpression(argument);
      const list: Term = {
        ...FIXED,
        at: (step) =>
          step.kind === ELEMENT.kind && (step.index ?? index) === index ? value : FIXED,
      };
      return matches(reader, parameter?.type, parameter?.dotDotDotToken ? list : value, wanted);
    })
    .filter(({ term }) => term !== FIXED && term !== ADAPTING);
  const given = found.filter(({ isTaken }) => !isTaken);
  const context = (): Term[] => {
    const all = matches(reader, declaration?.type, reader.contextOf(call), wanted);
    const inputs = all.filter(({ isTaken }) => isTaken);
    return (inputs.length > 0 ? inputs : all).map(({ term }) => term);
  };
  const term =
    found.length > 0
      ? either((given.length > 0 ? given : found).map((item) => item.term))
      : adapting(either(context()));
  // A fix may write the type argument out, as in `new Subject<User>()` or `a = signal<User>(b)`.
  const isStored = ts.isNewExpression(call) || ts.isPropertyDeclaration(call.parent);
  const slot = isOnlyOne && isStored && !wanted.constraint && reader.slots.of('argument', call);
  return slot ? unwritten(reader, slot, term, call.arguments?.[0]) : term;
}

/** Returns a function's parameters, except a `this` parameter, which takes no argument. */
export function valueParameters({
  parameters,
}: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return parameters.filter(({ name }) => (name as ts.Identifier).text !== 'this');
}
