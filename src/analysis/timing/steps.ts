import type * as ts from 'typescript';
import { isAccess } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';

/** What is known about when some code runs, once the function around it has been called. */
export interface Timing {
  /** Whether the code runs each time, and fails if it throws: no condition or `try` is around it. */
  readonly isCertain: boolean;
  /** Whether a `catch` takes its exceptions. */
  readonly isCaught: boolean;
  /** Whether an `await` always comes before the code. */
  readonly isAfterAwait: boolean;
  /** The number of `await`s that may come before the code. */
  readonly awaitCount: number;
}

/** A call, an access of a member, or a use of a global that only a browser has. */
export interface Step extends Timing {
  readonly node: ts.CallExpression | ts.AccessExpression | ts.Identifier;
}

export const AT_ONCE: Timing = {
  isCertain: true,
  isCaught: false,
  isAfterAwait: false,
  awaitCount: 0,
};

export const BROWSER_GLOBAL =
  /^(window|document|(local|session)Storage|location|history|screen|matchMedia|getComputedStyle|requestAnimationFrame|inner(Width|Height)|alert|confirm|(Intersection|Mutation|Resize)Observer)$/;
/** Matches the methods of arrays and of `NgZone` that call their callback before they return. */
const CALLS_AT_ONCE =
  /^(forEach|map|flatMap|filter|find(Last)?(Index)?|some|every|reduce|sort|run|runOutsideAngular)$/;

/** Whether a function is the callback of a method that calls it at once, such as `forEach`. */
export function isCalledAtOnce(ts: Ts, node: ts.Node): node is ts.ArrowFunction {
  const callee =
    ts.isArrowFunction(node) && ts.isCallExpression(node.parent) ? node.parent.expression : node;
  return (
    ts.isPropertyAccessExpression(callee) && callee !== node && CALLS_AT_ONCE.test(callee.name.text)
  );
}

/**
 * Lists the steps of a function body or an expression, in the order in which they run. It leaves out
 * the nested functions that are not called at once.
 */
export function listSteps(ts: Ts, root: ts.Node | undefined, start = AT_ONCE): Step[] {
  const steps: Step[] = [];
  let { isCertain, isCaught, isAfterAwait, awaitCount } = start;
  let exitCount = 0;
  const visitBranch = (node: ts.Node): void => {
    const before = { isCertain, isCaught, isAfterAwait, exitCount };
    isCertain = false;
    isCaught ||= ts.isTryStatement(node.parent) && node.parent.tryBlock === node;
    visit(node);
    isCertain = before.isCertain && exitCount === before.exitCount;
    ({ isCaught, isAfterAwait } = before);
  };
  const visit = (node: ts.Node): void => {
    if (isCalledAtOnce(ts, node) && !node.modifiers) {
      const before = { isCertain, exitCount };
      visitBranch(node.body);
      ({ isCertain, exitCount } = before);
    }
    if (ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isTypeNode(node)) {
      return;
    }
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
      // The target is written last.
      [node.right, node.left].forEach(visit);
      return;
    }
    ts.forEachChild(node, (child) => (isBranch(ts, node, child) ? visitBranch : visit)(child));
    if (
      ts.isCallExpression(node) ||
      isAccess(ts, node) ||
      (ts.isIdentifier(node) && BROWSER_GLOBAL.test(node.text))
    ) {
      steps.push({ node, isCertain, isCaught, isAfterAwait, awaitCount });
    } else if (ts.isAwaitExpression(node)) {
      isAfterAwait = true;
      awaitCount++;
    } else if (ts.isReturnStatement(node) || ts.isThrowStatement(node)) {
      exitCount++;
      isCertain = false;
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
  if (ts.isTryStatement(parent)) {
    return parent.catchClause !== undefined && child !== parent.finallyBlock;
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
