import type * as ts from 'typescript';
import { lazy } from '../../util/collections';

/** Before TypeScript 5.5, a join has `antecedents`. */
interface FlowNode {
  readonly flags: number;
  readonly node?: ts.Node;
  readonly antecedent?: FlowNode | FlowNode[];
  readonly antecedents?: FlowNode[];
}

interface Hidden {
  flowNode?: FlowNode;
}
const hidden = (owner: object): Hidden => owner;

/** One step of the control flow, as the binder has it. */
export interface FlowStep {
  /** The variable or the member that is given a value here. */
  readonly assigned?: ts.Node | undefined;
  /** The test that has just been made. */
  readonly condition?: ts.Node | undefined;
  readonly isTrue?: boolean;
  /** At the start of a function expression, that function. */
  readonly enclosing?: ts.Node | undefined;
  before(): FlowStep[];
}

/** Of `FlowFlags`. */
const FLOW = { start: 2, assignment: 16, isTrue: 32, condition: 96 };
const flowSteps = new WeakMap<FlowNode, FlowStep>();

function stepOf(flow: FlowNode): FlowStep {
  const nodeIf = (flags: number): ts.Node | undefined =>
    flow.flags & flags ? flow.node : undefined;
  const step = flowSteps.get(flow) ?? {
    assigned: nodeIf(FLOW.assignment),
    condition: nodeIf(FLOW.condition),
    isTrue: (flow.flags & FLOW.isTrue) !== 0,
    enclosing: nodeIf(FLOW.start),
    before: lazy(() => [flow.antecedents ?? flow.antecedent ?? []].flat().map(stepOf)),
  };
  flowSteps.set(flow, step);
  return step;
}

/** The last step before a reference or a function expression. */
export function flowBefore(node: ts.Node): FlowStep | undefined {
  const { flowNode } = hidden(node);
  return flowNode && stepOf(flowNode);
}
