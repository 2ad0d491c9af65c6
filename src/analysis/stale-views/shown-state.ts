import type * as ts from 'typescript';
import type { SourceContext } from '../../model/check';
import type { Read } from '../../model/template-nodes';
import { getParentSkippingParentheses } from '../../model/template-walk';
import { getBuiltInTools } from '../built-in-tools';
import {
  getOwnMemberName,
  isInEvent,
  listMemberReads,
  listViewRuns,
  listViewUses,
} from '../timing/runs';

/** What the template and the host bindings of a component read from it. */
export interface ShownState {
  /** The members that are read, each with the words for where that is. */
  readonly places: ReadonlyMap<string, string>;
  /** The members that the template passes to the `async` pipe. */
  readonly subscribed: ReadonlySet<string>;
  readonly reads: readonly Read[];
  /** The accesses in the getters and methods that run while the view renders. */
  readonly accesses: readonly ts.Node[];
}

export function readShownState(context: SourceContext, owner: ts.ClassDeclaration): ShownState {
  const { ts } = context;
  const reads = listMemberReads(getBuiltInTools(context).readTemplate(owner)).filter(
    (read) => !isInEvent(read),
  );
  const runs = listViewRuns(context, owner, 'rendering');
  const places = new Map([
    ...runs.flatMap(({ name, steps }) =>
      steps.map(({ node }): [string, string] => [
        getOwnMemberName(ts, node) ?? '',
        `the template reads it through '${name}'`,
      ]),
    ),
    ...listViewUses(context, owner, 'rendering').map(([name]): [string, string] => [
      name,
      'a host binding shows it',
    ]),
    ...[...reads]
      .reverse()
      .map((read): [string, string] => [
        read.name,
        `the template shows it in ${describePlace(read)}`,
      ]),
  ]);
  places.delete('');
  const subscribed = reads.filter((read) => {
    const consumer = getParentSkippingParentheses(read);
    return consumer.kind === 'pipe' && consumer.name === 'async';
  });
  return {
    places,
    subscribed: new Set(subscribed.map(({ name }) => name)),
    reads,
    accesses: runs.flatMap(({ steps }) => steps.map(({ node }) => node)),
  };
}

function describePlace(node: Read['parent']): string {
  return node.kind === 'block'
    ? `@${node.name}`
    : node.kind === 'element'
      ? node.isShorthand && node.attributes[0]
        ? `*${node.attributes[0].name}`
        : `<${node.name}>`
      : node.parent
        ? describePlace(node.parent)
        : 'its text';
}
