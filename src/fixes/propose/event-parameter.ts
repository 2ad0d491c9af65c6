import { isAssignable } from '../../ngtsc/private-api/checker';
import type { Demand, FlowGraph } from '../flow/graph';
import { spelled } from '../flow/spelling';
import type { Declared } from './return-types';

/**
 * Widens the parameter of an event handler that is declared narrower than the `$event` it receives.
 * For example, `onKey(event: KeyboardEvent)` becomes `onKey(event: Event)`.
 */
export function widenEventParameter({ values }: FlowGraph, { site }: Demand): Declared | undefined {
  const { ts, checker } = values;
  const event = site?.node;
  if (
    !event ||
    !ts.isIdentifier(event) ||
    event.text !== '$event' ||
    !ts.isCallExpression(event.parent)
  ) {
    return undefined;
  }
  const signature = checker.getResolvedSignature(event.parent);
  const node = signature?.parameters[event.parent.arguments.indexOf(event)]?.valueDeclaration;
  const written = node && ts.isParameter(node) ? node.type : undefined;
  const type = checker.getTypeAtLocation(event);
  const spelling =
    written &&
    values.slots.of('written', written) &&
    type.getProperty('preventDefault') &&
    isAssignable(checker, checker.getTypeFromTypeNode(written), type)
      ? spelled(values, [type], written)
      : undefined;
  return node && written && spelling?.kinds.length === 0 && spelling.imports.length === 0
    ? {
        node,
        edits: [
          { start: written.getStart(), end: written.end, text: spelling.members.join(' | ') },
        ],
      }
    : undefined;
}
