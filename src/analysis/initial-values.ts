import type * as ts from 'typescript';
import { findAll, getImportedName, hasModifier } from '../ngtsc/syntax';
import { listWrittenValues, startsWithThis } from './member-assignments';
import { listBranches, listReturnedValues } from './returned-values';
import type { TypeTools } from './types';

/** How many calls and properties to follow. A value beyond that counts as unknown. */
const MAX_DEPTH = 4;

/** The packages whose functions, other than `inject`, never return undefined for an object. */
const CREATING_PACKAGES = ['@angular/core', '@angular/core/rxjs-interop', 'rxjs'];

/**
 * Whether an undecorated property or a variable always holds an object that some call has created.
 * A test of such a value cannot be meant as "has it been set yet?" or "was it found?". Its type
 * does not prove that, because `record[key]` has a type without `undefined`.
 */
export function isAlwaysInitialized(
  tools: TypeTools,
  symbol: ts.Symbol | undefined,
  depth = 0,
): boolean {
  const { ts } = tools;
  const declaration = getInitializedDeclaration(tools, symbol);
  if (
    !symbol ||
    !declaration?.initializer ||
    !ts.isCallOrNewExpression(declaration.initializer) ||
    (ts.canHaveDecorators(declaration) && ts.getDecorators(declaration)?.length)
  ) {
    return false;
  }
  const isProperty = ts.isPropertyDeclaration(declaration);
  const isUse = (node: ts.Node): node is ts.Node =>
    isProperty
      ? ts.isPropertyAccessExpression(node) && node.name.text === declaration.name.getText()
      : ts.isIdentifier(node) && node.text === symbol.name;
  const listLaterValues = (): (ts.Expression | undefined)[] =>
    findAll(ts, isProperty ? declaration.parent : declaration.getSourceFile(), isUse).flatMap(
      (use) => listWrittenValues(ts, use),
    );
  const isConstant = (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) !== 0;
  return (
    isCreated(tools, declaration.initializer, depth, false) &&
    (isConstant ||
      listLaterValues().every((value) => value && isCreated(tools, value, depth, true)))
  );
}

/** Whether a function returns `record[key]`, `map.get(key)` or the like, so may find nothing. */
export function returnsLookup(tools: TypeTools, signature: ts.Signature | undefined): boolean {
  return listReturnedValues(tools.ts, signature).some((value) => isLookup(tools, value));
}

/** Whether a property or a variable is initialized with a lookup, which may have found nothing. */
export function mayHoldFailedLookup(tools: TypeTools, symbol: ts.Symbol | undefined): boolean {
  const { ts, checker } = tools;
  const initializer = getInitializedDeclaration(tools, symbol)?.initializer;
  return (initializer ? listBranches(ts, initializer) : []).some(
    (value) =>
      isLookup(tools, value) ||
      (ts.isCallExpression(value) && returnsLookup(tools, checker.getResolvedSignature(value))),
  );
}

function getInitializedDeclaration(
  { ts }: TypeTools,
  symbol: ts.Symbol | undefined,
): ts.PropertyDeclaration | ts.VariableDeclaration | undefined {
  const node = symbol?.valueDeclaration;
  return node && (ts.isPropertyDeclaration(node) || ts.isVariableDeclaration(node))
    ? node
    : undefined;
}

function isLookup({ ts, checker }: TypeTools, value: ts.Expression): boolean {
  const method =
    ts.isCallExpression(value) && startsWithThis(ts, value)
      ? checker.getResolvedSignature(value)?.declaration
      : undefined;
  return (
    ts.isElementAccessExpression(value) ||
    /^(null|undefined)$/.test(value.getText()) ||
    // The methods of `Map` and `Array` are declared in TypeScript's own library.
    (method !== undefined &&
      /\/lib\.[^/]*$/.test(method.getSourceFile().fileName) &&
      /^(get|find|findLast|at|pop|shift)\b/.test(method.getText()))
  );
}

/**
 * Whether an expression always evaluates to an object.
 *
 * @param isInBody Whether it may be in a function body of another file. A cached run does not load
 *   what only such a body imports, so only a chain from `this` has the same types in every run.
 */
function isCreated(
  tools: TypeTools,
  expression: ts.Expression,
  depth: number,
  isInBody: boolean,
): boolean {
  const { ts, checker } = tools;
  return listBranches(ts, expression).every((node) => {
    if (ts.isNewExpression(node)) {
      return true;
    }
    if (depth >= MAX_DEPTH || ts.isOptionalChain(node)) {
      return false;
    }
    const hasTypes = !isInBody || startsWithThis(ts, node);
    if (!ts.isCallExpression(node)) {
      return (
        hasTypes &&
        ts.isPropertyAccessExpression(node) &&
        isAlwaysInitialized(tools, checker.getSymbolAtLocation(node), depth + 1)
      );
    }
    const { expression: callee } = node;
    const imported = CREATING_PACKAGES.map((name) => getImportedName(ts, callee, name)).find(
      Boolean,
    );
    return imported !== undefined
      ? !['inject', 'untracked', 'runInInjectionContext'].includes(imported)
      : (ts.isPropertyAccessExpression(callee) &&
          /^(pipe|asObservable|asReadonly)$/.test(callee.name.text)) ||
          (hasTypes && returnsCreated(tools, checker.getResolvedSignature(node), depth + 1));
  });
}

function returnsCreated(
  tools: TypeTools,
  signature: ts.Signature | undefined,
  depth: number,
): boolean {
  const { ts, checker } = tools;
  const declaration = signature?.declaration;
  if (declaration?.getSourceFile().isDeclarationFile) {
    // A library is trusted if it names the type. A generic `get<T>(): T` returns whatever it finds.
    const { type } = declaration;
    return (
      type !== undefined &&
      ts.isTypeReferenceNode(type) &&
      (checker.getTypeFromTypeNode(type).flags &
        (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) !==
        0
    );
  }
  const values = listReturnedValues(ts, signature);
  return (
    declaration !== undefined &&
    (hasModifier(ts, declaration, ts.SyntaxKind.AsyncKeyword) ||
      (values.length > 0 && values.every((value) => isCreated(tools, value, depth, true))))
  );
}
