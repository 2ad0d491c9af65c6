import type * as ts from 'typescript';
import type { Ts } from '../../ngtsc/toolchain';
import { computeLazily, memoize } from '../../util/collections';
import type { SlotChange, NullishKind, SlotRegistry } from './slots';

/**
 * Selects one part of a type: a type argument, the elements of a list, a member, or a parameter or
 * the return type of a function. For example, an `element` step leads from `User[]` to `User`.
 */
export interface TypeStep {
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
export interface TypeTerm {
  /** Returns the changes of which any one would make a value of this type null (or undefined). */
  readonly getSources: (kind: NullishKind) => readonly SlotChange[];
  /**
   * Returns the changes that this type needs before it accepts null (or undefined). The list is
   * empty if the compiler infers the type, so that no edit is needed. Returns `undefined` if no
   * edit can help.
   */
  readonly getReceivers: (kind: NullishKind) => readonly SlotChange[] | undefined;
  /** Returns the term of a part of this type, such as the elements of an array. */
  readonly getPart: (step: TypeStep) => TypeTerm;
}

/**
 * Returns the term of the type argument that a type parameter stands for. For a member of a
 * `Box<User>`, it maps the `T` of `class Box<T>` to the term of that `User`.
 */
export type TypeBindings = (parameter: ts.TypeParameterDeclaration) => TypeTerm;

/** Computes the terms of the expressions and declarations of one program. */
export interface TermReader {
  readonly ts: Ts;
  readonly checker: ts.TypeChecker;
  readonly slots: SlotRegistry;
  getExpressionTerm(node: ts.Expression): TypeTerm;
  getDeclarationTerm(node: ts.Node, bindings: TypeBindings): TypeTerm;
  /** Returns the term of a function. Its parts are the parameters and the return type. */
  getSignatureTerm(node: ts.SignatureDeclaration, bindings: TypeBindings): TypeTerm;
  /** Returns the term of the type that the surrounding code expects an expression to have. */
  getContextualTerm(node: ts.Expression): TypeTerm;
}

/** The term of a type that no edit can change, such as a type that a library declares. */
export const UNCHANGEABLE: TypeTerm = {
  getSources: () => [],
  getReceivers: () => undefined,
  getPart: () => UNCHANGEABLE,
};

/** The term of a type that the compiler infers, so that it accepts any value without an edit. */
export const INFERRED: TypeTerm = {
  getSources: () => [],
  getReceivers: () => [],
  getPart: () => INFERRED,
};

/** The bindings to use if no type arguments are known. */
export const NO_BINDINGS: TypeBindings = () => UNCHANGEABLE;
export const ELEMENT_STEP: TypeStep = { kind: 'element' };
export const RETURN_STEP: TypeStep = { kind: 'result' };
export const AWAITED_STEP: TypeStep = { kind: 'argument', name: 'Promise', index: 0 };

const LIST_TYPE_NAME = /^((Readonly|Concat)?Array(Like)?|(Readonly)?Set|Iterable|\w*Iterator)$/;

/**
 * Returns the step to a type argument of the generic type called `name`. Arrays, sets and iterables
 * are assigned to one another without a common base type, so they share one step. So do `Promise`
 * and `PromiseLike`.
 */
export function getTypeArgumentStep(name: string, index: number): TypeStep {
  return LIST_TYPE_NAME.test(name) && index === 0
    ? ELEMENT_STEP
    : { kind: 'argument', name: name === 'PromiseLike' ? 'Promise' : name, index };
}

/** Creates the term of a type that is never null itself but has parts, such as an array literal. */
export function createContainerTerm(findPart: (step: TypeStep) => TypeTerm | undefined): TypeTerm {
  return { ...UNCHANGEABLE, getPart: (step) => findPart(step) ?? UNCHANGEABLE };
}

/**
 * Creates the term of a value that can come from any of several terms, as in `test ? a : b`. To
 * accept null, it uses the first of the terms that can accept null.
 */
export function createUnionTerm(alternatives: readonly TypeTerm[]): TypeTerm {
  const terms = alternatives.filter((term) => term !== UNCHANGEABLE);
  return terms.length < 2
    ? (terms[0] ?? UNCHANGEABLE)
    : {
        getSources: (kind) => [...new Set(terms.flatMap((term) => term.getSources(kind)))],
        getReceivers: (kind) => terms.map((term) => term.getReceivers(kind)).find(Boolean),
        getPart: (step) => createUnionTerm(terms.map((term) => term.getPart(step))),
      };
}

/** Returns a copy of a term whose value never has the given kinds, as after `value!`. */
export function excludeKinds(term: TypeTerm, kinds: readonly NullishKind[]): TypeTerm {
  return term === UNCHANGEABLE || term === INFERRED
    ? term
    : { ...term, getSources: (kind) => (kinds.includes(kind) ? [] : term.getSources(kind)) };
}

/** Returns a copy of a term that has the same sources, but accepts any value without an edit. */
export function markAsInferred(term: TypeTerm): TypeTerm {
  return { ...term, getReceivers: () => [], getPart: (step) => markAsInferred(term.getPart(step)) };
}

/**
 * Creates a term that is computed on first use, and that may refer to itself, as the return type of
 * a recursive function does. The lock ends the recursion: a nested query finds no changes.
 */
export function createLazyTerm(compute: () => TypeTerm, lock = { isHeld: false }): TypeTerm {
  const getTerm = computeLazily(compute);
  const runLocked = <T>(query: () => T, fallback: T): T => {
    if (lock.isHeld) {
      return fallback;
    }
    lock.isHeld = true;
    try {
      return query();
    } finally {
      lock.isHeld = false;
    }
  };
  const sources: Partial<Record<NullishKind, readonly SlotChange[]>> = {};
  const getPartLookup = computeLazily(() =>
    memoize((key: string) =>
      createLazyTerm(() => getTerm().getPart(JSON.parse(key) as TypeStep), lock),
    ),
  );
  return {
    getSources: (kind) => runLocked(() => (sources[kind] ??= getTerm().getSources(kind)), []),
    getReceivers: (kind) => runLocked(() => getTerm().getReceivers(kind), []),
    getPart: (step) => getPartLookup()(JSON.stringify(step)),
  };
}
