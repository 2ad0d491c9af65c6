import type * as ts from 'typescript';
import { isAccess, unwrapExpression } from '../../ngtsc/syntax';
import { memoize } from '../../util/collections';
import { findInferenceCandidates } from './type-inference';
import {
  INFERRED,
  markAsInferred,
  type TypeBindings,
  createLazyTerm,
  createUnionTerm,
  ELEMENT_STEP,
  UNCHANGEABLE,
  type TermReader,
  RETURN_STEP,
  type TypeTerm,
} from './term';
import { createUnwrittenTypeTerm } from './unwritten-types';
import { createBindings, createInstanceTerm, getWrittenTypeTerm } from './written-types';

export type Call = ts.CallExpression | ts.NewExpression;

/** The terms of one call: what it returns, and what it expects of each argument. */
export interface CallTerms {
  readonly result: TypeTerm;
  /** Returns the term of the type that the call expects for the argument at an index. */
  getParameterTerm(index: number): TypeTerm;
}

/**
 * Computes the terms of a call from the overload that the checker chose, with the type arguments
 * filled in. With `first<T>(items: T[]): T`, the result of `first(names)` has the term of the
 * elements of `names`.
 */
export function computeCallTerms(reader: TermReader, call: Call): CallTerms {
  const { ts, checker } = reader;
  const signature = checker.getResolvedSignature(call);
  const declaration = signature?.declaration as ts.SignatureDeclaration | undefined;
  const classes =
    ts.isNewExpression(call) && !(declaration && ts.isConstructSignatureDeclaration(declaration))
      ? signature?.getReturnType().getSymbol()?.declarations?.filter(ts.isClassLike)
      : undefined;
  const typeParameters: readonly ts.TypeParameterDeclaration[] =
    (classes?.[0] ?? declaration)?.typeParameters ?? [];
  const getTypeArgumentTerm = memoize((index: number): TypeTerm => {
    const [typeArgument, parameter] = [call.typeArguments?.[index], typeParameters[index]];
    return typeArgument
      ? getWrittenTypeTerm(reader, typeArgument, () => UNCHANGEABLE)
      : parameter && !call.typeArguments
        ? createLazyTerm(() =>
            inferTypeArgument(reader, call, declaration, parameter, typeParameters.length === 1),
          )
        : UNCHANGEABLE;
  });
  // Passing null for an inferred `T` only widens `T`, and needs no fix, unless `T` has an `extends`
  // constraint.
  const getTypeArgumentForParameters = (index: number): TypeTerm =>
    call.typeArguments
      ? getTypeArgumentTerm(index)
      : {
          ...markAsInferred(getTypeArgumentTerm(index)),
          ...(typeParameters[index]?.constraint && { getReceivers: UNCHANGEABLE.getReceivers }),
        };

  const callee = unwrapExpression(ts, call.expression);
  // Returns the term of the called function, with its type parameters filled in.
  const getCalleeTerm = (getTypeArgument: (index: number) => TypeTerm): TypeTerm => {
    // A callee with a plain function type, such as a signal, has the signature in its own term.
    const isFunctionValue =
      !declaration ||
      (typeParameters.length === 0 &&
        (ts.isFunctionTypeNode(declaration) || ts.isCallSignatureDeclaration(declaration)));
    if (isFunctionValue) {
      return reader.getExpressionTerm(callee);
    }
    const receiver = classes
      ? createInstanceTerm(reader, classes, getTypeArgument)
      : reader.getExpressionTerm(isAccess(ts, callee) ? callee.expression : callee);
    const resolveTypeParameter: TypeBindings = (parameter) =>
      typeParameters.includes(parameter)
        ? getTypeArgument(typeParameters.indexOf(parameter))
        : createBindings(reader, receiver)(parameter);
    return reader.getSignatureTerm(declaration, resolveTypeParameter);
  };
  return {
    result: classes
      ? createInstanceTerm(reader, classes, getTypeArgumentTerm)
      : (getOperatorTerm(reader, call, signature) ??
        getCalleeTerm(getTypeArgumentTerm).getPart(RETURN_STEP)),
    getParameterTerm: memoize((index: number) =>
      getCalleeTerm(getTypeArgumentForParameters).getPart({ kind: 'parameter', index }),
    ),
  };
}

/**
 * Returns the term of `op()` in `source.pipe(op())`. It links the operator's input type to `source`,
 * so that a null can be traced through the operator. Returns undefined unless the call is an argument
 * of another call, and returns a function whose input type is inferred.
 */
function getOperatorTerm(
  reader: TermReader,
  call: Call,
  signature: ts.Signature | undefined,
): TypeTerm | undefined {
  const { ts } = reader;
  const isPassed = ts.isCallExpression(call.parent) && call.parent.expression !== call;
  const returnedFunction = isPassed
    ? signature?.getReturnType().getCallSignatures()[0]?.declaration
    : undefined;
  if (
    !returnedFunction ||
    !(
      ts.isArrowFunction(returnedFunction) ||
      ts.isFunctionExpression(returnedFunction) ||
      returnedFunction.typeParameters
    )
  ) {
    return undefined;
  }
  const { parameters } = returnedFunction as ts.SignatureDeclaration;
  const input = createLazyTerm(() =>
    reader.getContextualTerm(call).getPart({ kind: 'parameter', index: 0 }),
  );
  return reader.getSignatureTerm(returnedFunction as ts.SignatureDeclaration, (parameter) =>
    markAsInferred(
      createUnionTerm(
        findInferenceCandidates(reader, parameters[0]?.type, input, parameter).map(
          ({ term }) => term,
        ),
      ),
    ),
  );
}

/**
 * Infers the term of a type argument. Like the compiler, it prefers the values of the arguments,
 * then the parameter types of callbacks, and then the type that the context expects.
 */
function inferTypeArgument(
  reader: TermReader,
  call: Call,
  declaration: ts.SignatureDeclaration | undefined,
  typeParameter: ts.TypeParameterDeclaration,
  isOnlyTypeParameter: boolean,
): TypeTerm {
  const { ts } = reader;
  const parameters = declaration ? listValueParameters(declaration) : [];
  const candidates = (call.arguments ?? [])
    .flatMap((argument, index) => {
      const parameter = parameters[Math.min(index, parameters.length - 1)];
      const value = reader.getExpressionTerm(argument);
      const restArguments: TypeTerm = {
        ...UNCHANGEABLE,
        getPart: (step) =>
          step.kind === ELEMENT_STEP.kind && (step.index ?? index) === index ? value : UNCHANGEABLE,
      };
      return findInferenceCandidates(
        reader,
        parameter?.type,
        parameter?.dotDotDotToken ? restArguments : value,
        typeParameter,
      );
    })
    .filter(({ term }) => term !== UNCHANGEABLE && term !== INFERRED);
  const fromValues = candidates.filter(({ isContravariant }) => !isContravariant);
  const inferFromContext = (): TypeTerm[] => {
    const contextCandidates = findInferenceCandidates(
      reader,
      declaration?.type,
      reader.getContextualTerm(call),
      typeParameter,
    );
    const inputs = contextCandidates.filter(({ isContravariant }) => isContravariant);
    return (inputs.length > 0 ? inputs : contextCandidates).map(({ term }) => term);
  };
  const term =
    candidates.length > 0
      ? createUnionTerm((fromValues.length > 0 ? fromValues : candidates).map((item) => item.term))
      : markAsInferred(createUnionTerm(inferFromContext()));
  // A fix may write the type argument out, as in `new Subject<User>()` or `a = signal<User>(b)`.
  const isStored = ts.isNewExpression(call) || ts.isPropertyDeclaration(call.parent);
  const slot =
    isOnlyTypeParameter &&
    isStored &&
    !typeParameter.constraint &&
    reader.slots.getSlot('argument', call);
  return slot ? createUnwrittenTypeTerm(reader, slot, term, call.arguments?.[0]) : term;
}

/** Returns a function's parameters, except a `this` parameter, which takes no argument. */
export function listValueParameters({
  parameters,
}: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return parameters.filter(({ name }) => (name as ts.Identifier).text !== 'this');
}
