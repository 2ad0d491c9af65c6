import type * as ts from 'typescript';
import type { Ts } from '../../ngtsc/toolchain';
import { lazy, memoized } from '../../util/collections';
import type { Cell, Kind, Slots } from './slots';

/** One step into a type. */
export interface Step {
  readonly kind: 'argument' | 'element' | 'member' | 'parameter' | 'result';
  /** Of the member, or of the generic type whose argument it is. */
  readonly name?: string;
  readonly index?: number;
}

/** A type as the places that it is made from. The checker's own types have forgotten these. */
export interface Term {
  /** The changes by which a value of this type would come to be null, or undefined. */
  readonly sources: (kind: Kind) => readonly Cell[];
  /** The changes that it needs to take such a value: none where it adapts, `undefined` where none helps. */
  readonly receivers: (kind: Kind) => readonly Cell[] | undefined;
  readonly at: (step: Step) => Term;
}

/** What type parameters stand for. */
export type Bindings = (parameter: ts.TypeParameterDeclaration) => Term;

/** Gives the terms of one program. */
export interface Reader {
  readonly ts: Ts;
  readonly checker: ts.TypeChecker;
  readonly slots: Slots;
  ofExpression(node: ts.Expression): Term;
  ofDeclaration(node: ts.Node, bindings: Bindings): Term;
  /** A function, with its parameters and its result. */
  ofSignature(node: ts.SignatureDeclaration, bindings: Bindings): Term;
  /** What the code around an expression expects of it. */
  contextOf(node: ts.Expression): Term;
}

/** A type that no edit can change. */
export const FIXED: Term = { sources: () => [], receivers: () => undefined, at: () => FIXED };

/** A type that the compiler infers from whatever it is given. */
export const ADAPTING: Term = { sources: () => [], receivers: () => [], at: () => ADAPTING };

export const UNBOUND: Bindings = () => FIXED;
export const ELEMENT: Step = { kind: 'element' };
export const RESULT: Step = { kind: 'result' };
export const AWAITED: Step = { kind: 'argument', name: 'Promise', index: 0 };

const LIST = /^((Readonly|Concat)?Array(Like)?|(Readonly)?Set|Iterable|\w*Iterator)$/;

/** The language's lists stand in for one another without a common base, and so do its promises. */
export function argumentOf(name: string, index: number): Step {
  return LIST.test(name) && index === 0
    ? ELEMENT
    : { kind: 'argument', name: name === 'PromiseLike' ? 'Promise' : name, index };
}

/** A type that is never null itself, and has parts. */
export function container(at: (step: Step) => Term | undefined): Term {
  return { ...FIXED, at: (step) => at(step) ?? FIXED };
}

export function either(all: readonly Term[]): Term {
  const terms = all.filter((term) => term !== FIXED);
  return terms.length < 2
    ? (terms[0] ?? FIXED)
    : {
        sources: (kind) => [...new Set(terms.flatMap((term) => term.sources(kind)))],
        receivers: (kind) => terms.map((term) => term.receivers(kind)).find(Boolean),
        at: (step) => either(terms.map((term) => term.at(step))),
      };
}

export function without(term: Term, kinds: readonly Kind[]): Term {
  return term === FIXED || term === ADAPTING
    ? term
    : { ...term, sources: (kind) => (kinds.includes(kind) ? [] : term.sources(kind)) };
}

/** The same values, in a type that gives way to whatever else it gets. */
export function adapting(term: Term): Term {
  return { ...term, receivers: () => [], at: (step) => adapting(term.at(step)) };
}

/** A term that is worked out when it is asked, and that may refer to itself. */
export function deferred(compute: () => Term, lock = { isHeld: false }): Term {
  const term = lazy(compute);
  const locked = <T>(ask: () => T, otherwise: T): T => {
    if (lock.isHeld) {
      return otherwise;
    }
    lock.isHeld = true;
    try {
      return ask();
    } finally {
      lock.isHeld = false;
    }
  };
  const sources: Partial<Record<Kind, readonly Cell[]>> = {};
  const parts = lazy(() =>
    memoized((key: string) => deferred(() => term().at(JSON.parse(key) as Step), lock)),
  );
  return {
    sources: (kind) => locked(() => (sources[kind] ??= term().sources(kind)), []),
    receivers: (kind) => locked(() => term().receivers(kind), []),
    at: (step) => parts()(JSON.stringify(step)),
  };
}
