import type * as ts from 'typescript';
import { isAccess } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';

/** What is known about when some code runs, once the function around it has been called. */
export interface Timing {
  /** Whether the code runs each time: it is under no condition and after no early exit. */
  readonly isCertain: boolean;
  /** Whether an `await` always comes before the code. */
  readonly isAfterAwait: boolean;
}

/** A call, or a read of a member. */
export interface Step extends Timing {
  readonly node: ts.CallExpression | ts.AccessExpression;
}

export const AT_ONCE: Timing = { isCertain: true, isAfterAwait: false };

/**
 * Lists the calls and the member accesses of a function body or an expression, in the order in which
 * they run. It leaves out nested functions, and code whose exceptions are caught.
 */
export function listSteps(ts: Ts, root: ts.Node | undefined, start = AT_ONCE): Step[] {
  const steps: Step[] = [];
  let { isCertain, isAfterAwait } = start;
  let exitCount = 0;
  const visitBranch = (node: ts.Node): void => {
    const before = { isCertain, isAfterAwait, exitCount };
    isCertain = false;
    visit(node);
    isCertain = before.isCertain && exitCount === before.exitCount;
    isAfterAwait = before.isAfterAwait;
  };
  const visit = (node: ts.Node): void => {
    if (ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isTypeNode(node)) {
      return;
    }
    const { length } = steps;
    ts.forEachChild(node, (child) => (isBranch(ts, node, child) ? visitBranch : visit)(child));
    if (ts.isCallExpression(node) || isAccess(ts, node)) {
      steps.push({ node, isCertain, isAfterAwait });
    } else if (ts.isAwaitExpression(node)) {
      isAfterAwait = true;
    } else if (ts.isReturnStatement(node) || ts.isThrowStatement(node)) {
      exitCount++;
      isCertain = false;
    } else if (ts.isTryStatement(node) && node.catchClause) {
      steps.length = length;
    }
  };
  if (root) {
    visit(root);
  }
  return steps;
}

/** Whether a node may be skipped when its parent runs. */
function isBranch(ts: Ts, parent: ts.Node, child: ts.Node): boolean {
  if (ts.isBinaryExpression(parent)) {
    const operator = ts.tokenToString(parent.operatorToken.kind) ?? '';
    return child === parent.right && /^(&&|\|\||\?\?)=?$/.test(operator);
  }
  if (ts.isConditionalExpression(parent)) {
    return child !== parent.condition;
  }
  const hasBranches =
    ts.isIfStatement(parent) ||
    ts.isIterationStatement(parent, false) ||
    ts.isCaseBlock(parent) ||
    ts.isOptionalChain(parent);
  return hasBranches
    ? child !== (parent as { expression?: ts.Node }).expression
    : ts.isBindingElement(parent) || ts.isLabeledStatement(parent);
}

/** Lists the code that runs while a class is constructed: its initialisers and its constructor. */
export function listConstructionCode(ts: Ts, { members }: ts.ClassLikeDeclaration): ts.Node[] {
  return members.flatMap((member): ts.Node | ts.Node[] =>
    ts.isConstructorDeclaration(member)
      ? (member.body ?? [])
      : ts.isPropertyDeclaration(member) &&
          !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static)
        ? (member.initializer ?? [])
        : [],
  );
}
