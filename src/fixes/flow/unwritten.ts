import type * as ts from 'typescript';
import type { Slot } from './slots';
import { FIXED, type Reader, type Term } from './term';

/**
 * Returns the term of a type that is inferred from an initial value, and that a fix could write out
 * to accept more. For example, `name = ''` can become `name: string | null = ''`.
 *
 * @param first The initial value. If it is `[]` or an object literal, its elements get a slot too.
 */
export function unwritten(
  { ts }: Reader,
  slot: Slot,
  inferred: Term,
  first: ts.Expression | undefined,
): Term {
  const isFilledLater =
    first &&
    (ts.isObjectLiteralExpression(first) ||
      (ts.isArrayLiteralExpression(first) && first.elements.length === 0));
  const termOf = ({ cells }: Slot, base: Term): Term => ({
    sources: (kind) => [cells[kind], ...base.sources(kind)],
    receivers: (kind) => [cells[kind]],
    at: (step) => base.at(step),
  });
  return {
    ...termOf(slot, inferred),
    at: (step) =>
      isFilledLater && step.kind === 'element' ? termOf(slot.element, FIXED) : inferred.at(step),
  };
}
