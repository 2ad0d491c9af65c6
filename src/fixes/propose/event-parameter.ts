import { isAssignable } from '../../ngtsc/private-api/checker';
import type { FixRequirement, FlowGraph } from '../flow/graph';
import { printUnionType } from '../flow/print-type';
import type { DeclarationEdits } from './return-types';

/**
 * Widens the parameter of an event handler that is declared narrower than the `$event` it receives.
 * For example, `onKey(event: KeyboardEvent)` becomes `onKey(event: Event)`.
 */
export function widenEventParameter(
  { reader }: FlowGraph,
  { site }: FixRequirement,
): DeclarationEdits | undefined {
  const { ts, checker } = reader;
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
  const annotation = node && ts.isParameter(node) ? node.type : undefined;
  const type = checker.getTypeAtLocation(event);
  const printed =
    annotation &&
    reader.slots.getSlot('written', annotation) &&
    type.getProperty('preventDefault') &&
    isAssignable(checker, checker.getTypeFromTypeNode(annotation), type)
      ? printUnionType(reader, [type], annotation)
      : undefined;
  return node && annotation && printed?.kinds.length === 0 && printed.imports.length === 0
    ? {
        node,
        edits: [
          { start: annotation.getStart(), end: annotation.end, text: printed.members.join(' | ') },
        ],
      }
    : undefined;
}
