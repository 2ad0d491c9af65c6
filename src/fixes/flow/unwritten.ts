import type * as ts from 'typescript';
import type { Slot } from './slots';
import { FIXED, type Reader, type Term } from './term';

/** A type that follows from a first value, and that could be written out to take more. */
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
