import type * as ts from 'typescript';
import type { TypeSlot } from './slots';
import { UNCHANGEABLE, type TermReader, type TypeTerm } from './term';

/**
 * Returns the term of a type that is inferred from an initial value, and that a fix could write out
 * to accept more. For example, `name = ''` can become `name: string | null = ''`.
 *
 * @param initialValue The initial value. If it is `[]` or an object literal, its elements get a slot too.
 */
export function createUnwrittenTypeTerm(
  { ts }: TermReader,
  slot: TypeSlot,
  inferred: TypeTerm,
  initialValue: ts.Expression | undefined,
): TypeTerm {
  const isFilledLater =
    initialValue &&
    (ts.isObjectLiteralExpression(initialValue) ||
      (ts.isArrayLiteralExpression(initialValue) && initialValue.elements.length === 0));
  const createSlotTerm = ({ changes }: TypeSlot, base: TypeTerm): TypeTerm => ({
    getSources: (kind) => [changes[kind], ...base.getSources(kind)],
    getReceivers: (kind) => [changes[kind]],
    getPart: (step) => base.getPart(step),
  });
  return {
    ...createSlotTerm(slot, inferred),
    getPart: (step) =>
      isFilledLater && step.kind === 'element'
        ? createSlotTerm(slot.element, UNCHANGEABLE)
        : inferred.getPart(step),
  };
}
