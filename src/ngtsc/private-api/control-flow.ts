import type * as ts from 'typescript';
import { computeLazily } from '../../util/collections';

/** TypeScript's internal flow node. Before 5.5, a node that joins branches has `antecedents`. */
interface FlowNode {
  readonly flags: number;
  readonly node?: ts.Node;
  readonly antecedent?: FlowNode | FlowNode[];
  readonly antecedents?: FlowNode[];
}

/** The internal member of `ts.Node` that links it to the control flow graph. */
interface ControlFlowInternals {
  flowNode?: FlowNode;
}
const asInternal = (owner: object): ControlFlowInternals => owner;

/** One node of the control flow graph that TypeScript's binder builds. */
export interface FlowStep {
  /** The variable or member that this step assigns. */
  readonly assigned?: ts.Node | undefined;
  /** The condition that this step has evaluated. */
  readonly condition?: ts.Node | undefined;
  /** Whether this step is on the branch in which `condition` is true. */
  readonly isTrue?: boolean;
  /** The function expression that starts at this step. */
  readonly enclosing?: ts.Node | undefined;
  /** Returns the steps that can come directly before this step. */
  listPreviousSteps(): FlowStep[];
}

/** The values that we use of TypeScript's internal `FlowFlags`. */
const FLOW_FLAGS = { start: 2, assignment: 16, isTrue: 32, condition: 96 };
const flowSteps = new WeakMap<FlowNode, FlowStep>();

function toFlowStep(flow: FlowNode): FlowStep {
  const getNodeIf = (flags: number): ts.Node | undefined =>
    flow.flags & flags ? flow.node : undefined;
  const step = flowSteps.get(flow) ?? {
    assigned: getNodeIf(FLOW_FLAGS.assignment),
    condition: getNodeIf(FLOW_FLAGS.condition),
    isTrue: (flow.flags & FLOW_FLAGS.isTrue) !== 0,
    enclosing: getNodeIf(FLOW_FLAGS.start),
    listPreviousSteps: computeLazily(() =>
      [flow.antecedents ?? flow.antecedent ?? []].flat().map(toFlowStep),
    ),
  };
  flowSteps.set(flow, step);
  return step;
}

/** Returns the last step before a reference or a function expression. */
export function getFlowStepBefore(node: ts.Node): FlowStep | undefined {
  const { flowNode } = asInternal(node);
  return flowNode && toFlowStep(flowNode);
}
