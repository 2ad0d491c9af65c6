import type * as ts from 'typescript';
import type { Ts } from '../../ngtsc/toolchain';
import { lazy, memoized } from '../../util/collections';
import type { Cell, Kind, Slots } from './slots';

/**
 * Selects one part of a type: a type argument, the elements of a list, a member, or a parameter or
 * the return type of a function. For example, an `element` step leads from `User[]` to `User`.
 */
export interface Step {
  readonly kind: 'argument' | 'element' | 'member' | 'parameter' | 'result';
  /** The name of the member, or of the generic type that has the type argument. */
  readonly name?: string;
  /** The position of the type argument, parameter or tuple element. */
  readonly index?: number;
}

/**
 * A "term" describes a type by the places in the source code that the type comes from. The
 * checker's own types do not record those places, and a fix needs them to know what to edit.
 *
 * ```ts
 * class List {
 *   names: string[] = [];
 *   first() { return this.names[0]; }
 * }
 * ```
 *
 * The checker only says that `this.names[0]` is a `string`. The term of that expression says which
 * `string`: the one in `names: string[]`. Such a place is called a slot (see `TypeSlot`). So the
 * term can tell that the expression becomes nullable if that slot is widened to `string | null`.
 */
export interface Term {
  /** Returns the changes of which any one would make a value of this type null (or undefined). */
  readonly sources: (kind: Kind) => readonly Cell[];
  /**
   * Returns the changes that this type needs before it accepts null (or undefined). The list is
   * empty if the compiler infers the type, so that no edit is needed. Returns `undefined` if no
   * edit can help.
   */
  readonly receivers: (kind: Kind) => readonly Cell[] | undefined;
  /** Returns the term of a part of this type, such as the elements of an array. */
  readonly at: (step: Step) => Term;
}

/**
 * Returns the term of the type argument that a type parameter stands for. For a member of a
 * `Box<User>`, it maps the `T` of `class Box<T>` to the term of that `User`.
 */
export type Bindings = (parameter: ts.TypeParameterDeclaration) => Term;

/** Computes the terms of the expressions and declarations of one program. */
export interface Reader {
  readonly ts: Ts;
  readonly checker: ts.TypeChecker;
  readonly slots: Slots;
  ofExpression(node: ts.Expression): Term;
  ofDeclaration(node: ts.Node, bindings: Bindings): Term;
  /** Returns the term of a function. Its parts are the parameters and the return type. */
  ofSignature(node: ts.SignatureDeclaration, bindings: Bindings): Term;
  /** Returns the term of the type that the surrounding code expects an expression to have. */
  contextOf(node: ts.Expression): Term;
}

/** The term of a type that no edit can change, such as a type that a library declares. */
export const FIXED: Term = { sources: () => [], receivers: () => undefined, at: () => FIXED };

/** The term of a type that the compiler infers, so that it accepts any value without an edit. */
export const ADAPTING: Term = { sources: () => [], receivers: () => [], at: () => ADAPTING };

/** The bindings to use if no type arguments are known. */
export const UNBOUND: Bindings = () => FIXED;
export const ELEMENT: Step = { kind: 'element' };
export const RESULT: Step = { kind: 'result' };
export const AWAITED: Step = { kind: 'argument', name: 'Promise', index: 0 };

const LIST = /^((Readonly|Concat)?Array(Like)?|(Readonly)?Set|Iterable|\w*Iterator)$/;

/**
 * Returns the step to a type argument of the generic type called `name`. Arrays, sets and iterables
 * are assigned to one another without a common base type, so they share one step. So do `Promise`
 * and `PromiseLike`.
 */
export function argumentOf(name: string, index: number): Step {
  return LIST.test(name) && index === 0
    ? ELEMENT
    : { kind: 'argument', name: name === 'PromiseLike' ? 'Promise' : name, index };
}

/** Creates the term of a type that is never null itself but has parts, such as an array literal. */
export function container(at: (step: Step) => Term | undefined): Term {
  return { ...FIXED, at: (step) => at(step) ?? FIXED };
}

/**
 * Creates the term of a value that can come from any of several terms, as in `test ? a : b`. To
 * accept null, it uses the first of the terms that can accept null.
 */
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

/** Returns a copy of a term whose value never has the given kinds, as after `value!`. */
export function without(term: Term, kinds: readonly Kind[]): Term {
  return term === FIXED || term === ADAPTING
    ? term
    : { ...term, sources: (kind) => (kinds.includes(kind) ? [] : term.sources(kind)) };
}

/** Returns a copy of a term that has the same sources, but accepts any value without an edit. */
export function adapting(term: Term): Term {
  return { ...term, receivers: () => [], at: (step) => adapting(term.at(step)) };
}

/**
 * Creates a term that is computed on first use, and that may refer to itself, as the return type of
 * a recursive function does. The lock ends the recursion: a nested query finds no changes.
 */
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
