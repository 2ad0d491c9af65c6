import type * as ts from 'typescript';
import type { Ts } from '../toolchain';

interface Hidden {
  isTypeAssignableTo?(source: ts.Type, target: ts.Type): boolean;
  resolveName?(
    name: string,
    at: undefined,
    meaning: ts.SymbolFlags,
    excludeGlobals: boolean,
  ): ts.Symbol | undefined;
}
const hidden = (owner: object): Hidden => owner;

/** Published from TypeScript 5.4 on. Without it everything fits, so that a check is silent. */
export function isAssignable(checker: ts.TypeChecker, source: ts.Type, target: ts.Type): boolean {
  return hidden(checker).isTypeAssignableTo?.(source, target) ?? true;
}

/** A type that needs no import, such as one of the DOM. */
export function globalType(ts: Ts, checker: ts.TypeChecker, name: string): ts.Type | undefined {
  const symbol = hidden(checker).resolveName?.(name, undefined, ts.SymbolFlags.Type, false);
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
