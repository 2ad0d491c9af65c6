import type * as ts from 'typescript';
import type { Ts } from '../toolchain';

/** The methods of `ts.TypeChecker` that not every supported TypeScript publishes. */
interface TypeCheckerInternals {
  isTypeAssignableTo?(source: ts.Type, target: ts.Type): boolean;
  resolveName?(
    name: string,
    at: undefined,
    meaning: ts.SymbolFlags,
    excludeGlobals: boolean,
  ): ts.Symbol | undefined;
}
const asInternal = (owner: object): TypeCheckerInternals => owner;

/**
 * Whether `source` is assignable to `target`. The method is public from TypeScript 5.4 on. If it is
 * missing, every type counts as assignable, so that checks report nothing.
 */
export function isAssignable(checker: ts.TypeChecker, source: ts.Type, target: ts.Type): boolean {
  return asInternal(checker).isTypeAssignableTo?.(source, target) ?? true;
}

/** Finds a type that needs no import, such as a DOM type. */
export function findGlobalType(ts: Ts, checker: ts.TypeChecker, name: string): ts.Type | undefined {
  const symbol = asInternal(checker).resolveName?.(name, undefined, ts.SymbolFlags.Type, false);
  return symbol && checker.getDeclaredTypeOfSymbol(symbol);
}

/** Whether a type has a member such as `[Symbol.toPrimitive]`, given the name of that symbol. */
export function hasSymbolMember(type: ts.Type, symbolName: string): boolean {
  return type.getProperties().some(({ name }) => name.startsWith(`__@${symbolName}@`));
}

/** Whether a type is an Angular signal: a function that is marked with Angular's private symbol. */
export function isSignal(type: ts.Type): boolean {
  return (
    type.getCallSignatures().length > 0 &&
    (hasSymbolMember(type, 'SIGNAL') || hasSymbolMember(type, 'ɵSIGNAL'))
  );
}

/** Whether the parser found a syntax error in a file that belongs to no program. */
export function hasParseErrors(file: ts.SourceFile): boolean {
  return Boolean((file as { parseDiagnostics?: readonly unknown[] }).parseDiagnostics?.length);
}
