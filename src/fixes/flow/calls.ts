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

export interface CallTerms {
  readonly result: Term;
  /** What the call takes as an argument. */
  parameter(index: number): Term;
}

/** A call with its type arguments filled in, by the overload that the checker has chosen. */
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
  // While a call is checked, an inferred argument follows what is passed. Afterwards it is set.
  const takenAt = (index: number): Term =>
    call.typeArguments
      ? argumentAt(index)
      : {
          ...adapting(argumentAt(index)),
          ...(own[index]?.constraint && { receivers: FIXED.receivers }),
        };

  const callee = unwrapped(ts, call.expression);
  const functionWith = (typeArgumentAt: (index: number) => Term): Term => {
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

/** A function that a call makes and that is passed on, with the types of what it is then given. */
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

/** In the compiler's order: what arguments give, what callbacks say they take, and the context. */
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
  const isStored = ts.isNewExpression(call) || ts.isPropertyDeclaration(call.parent);
  const slot = isOnlyOne && isStored && !wanted.constraint && reader.slots.of('argument', call);
  return slot ? unwritten(reader, slot, term, call.arguments?.[0]) : term;
}

/** Without `this`, which takes no argument. */
export function valueParameters({
  parameters,
}: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return parameters.filter(({ name }) => (name as ts.Identifier).text !== 'this');
}
