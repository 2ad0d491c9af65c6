import type * as ts from 'typescript';
import { findAll } from '../../ngtsc/syntax';
import type { FlowGraph } from '../flow/graph';

/**
 * Finds the untyped parameters that pass their value to another untyped parameter, or receive it
 * from one, such as `a` and `b` in `f(a) { g(a); }` and `g(b) {}`. The type that TypeScript infers
 * for either ignores what is known about the other, and would change once the other has a type.
 */
export function findLinkedParameters(
  graph: FlowGraph,
  parameters: ReadonlySet<ts.Node>,
): Set<ts.Node> {
  const { ts, checker } = graph.reader;
  const isUntyped = (node: ts.Node | undefined): node is ts.Node =>
    node !== undefined && parameters.has(node);
  // A variable of type `any` may well have got its value from an untyped parameter.
  const mayComeFromParameter = (node: ts.Node): boolean | undefined =>
    ts.isIdentifier(node)
      ? (checker.getTypeAtLocation(node).flags & ts.TypeFlags.Any) !== 0
      : ts.forEachChild(node, mayComeFromParameter);
  const linked = new Set<ts.Node>();

  for (const owner of new Set([...parameters].map(({ parent }) => parent))) {
    const ownParameters = (owner as ts.SignatureDeclaration).parameters.filter(isUntyped);
    const followArguments = (call: ts.CallExpression | ts.NewExpression): void => {
      const receivers = checker.getResolvedSignature(call)?.parameters;
      call.arguments?.forEach((argument, index) => {
        const receiver = receivers?.[index]?.valueDeclaration;
        if (isUntyped(receiver) && mayComeFromParameter(argument)) {
          [receiver, ...ownParameters].forEach((parameter) => linked.add(parameter));
        }
      });
    };
    const calls = findAll(ts, owner, ts.isCallOrNewExpression);
    if (!graph.attempt(owner.getSourceFile(), () => calls.forEach(followArguments))) {
      ownParameters.forEach((parameter) => linked.add(parameter));
    }
  }
  return linked;
}
