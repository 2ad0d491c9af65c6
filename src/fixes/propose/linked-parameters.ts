import type * as ts from 'typescript';
import { findAll } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';

/**
 * Of some untyped parameters, those that hand their value to another or get it from one. What
 * TypeScript infers for either end leaves out what the other knows, and would change once that has a type.
 */
export function linkedParameters(
  ts: Ts,
  checker: ts.TypeChecker,
  parameters: ReadonlySet<ts.Node>,
): Set<ts.Node> {
  const isUntyped = (node: ts.Node | undefined): node is ts.Node =>
    node !== undefined && parameters.has(node);
  // A variable that is `any` may well have its value from a parameter.
  const mayComeFromOne = (node: ts.Node): boolean | undefined =>
    ts.isIdentifier(node)
      ? (checker.getTypeAtLocation(node).flags & ts.TypeFlags.Any) !== 0
      : ts.forEachChild(node, mayComeFromOne);
  const linked = new Set<ts.Node>();

  for (const owner of new Set([...parameters].map(({ parent }) => parent))) {
    const own = (owner as ts.SignatureDeclaration).parameters.filter(isUntyped);
    for (const call of findAll(ts, owner, ts.isCallOrNewExpression)) {
      const receivers = checker.getResolvedSignature(call)?.parameters;
      call.arguments?.forEach((argument, index) => {
        const receiver = receivers?.[index]?.valueDeclaration;
        if (isUntyped(receiver) && mayComeFromOne(argument)) {
          [receiver, ...own].forEach((parameter) => linked.add(parameter));
        }
      });
    }
  }
  return linked;
}
