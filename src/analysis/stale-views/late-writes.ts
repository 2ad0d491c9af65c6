import type * as ts from 'typescript';
import type { SourceContext } from '../../model/check';
import { isSignal } from '../../ngtsc/private-api/checker';
import { findAll, isAccess, unwrapExpression } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { uniqueBy } from '../../util/collections';
import { listWrittenValues } from '../member-assignments';
import { findMemberCode, type FollowedStep, getCalledName, getOwnMemberName } from '../timing/runs';
import { isInPackage } from '../types';
import type { LateRun } from './late-code';
import type { ShownState } from './shown-state';

/** A write to shown state that nothing reports to Angular. */
export interface LateWrite {
  readonly node: ts.Node;
  readonly member: string;
  readonly run: LateRun;
  /** Whether it is certain that nothing else makes Angular check the view either. */
  readonly isSure: boolean;
}

const CHANGES_IN_PLACE = /^(push|pop|shift|unshift|splice|sort|reverse|set|add|delete|clear)$/;
const CHANGES_FORM =
  /^((patch|set)Value|reset|(dis|en)able|setErrors|markAs\w+|(add|remove)Control)$/;
const TELLS_ANGULAR = /\b(markForCheck|detectChanges|tick)\b/;

/** Finds the first write of each late callback, or after each `await`, that leaves the view stale. */
export function findLateWrites(
  context: SourceContext,
  owner: ts.ClassDeclaration,
  shown: ShownState,
  runs: readonly LateRun[],
): LateWrite[] {
  const { ts } = context;
  // A check that repeats makes up for any missing one.
  const isCheckedOften = owner.members.some(
    (member) =>
      /\b(ngDoCheck|setInterval|interval)\b/.test(member.getText()) &&
      TELLS_ANGULAR.test(member.getText()),
  );
  const writes = runs.flatMap((run) => {
    const found = run.steps.flatMap((step, index) => {
      const member = getChangedMember(context, step.node, shown);
      const isTold = (other: FollowedStep, otherIndex: number): boolean =>
        tellsAngular(context, other.node, otherIndex > index, shown) &&
        accompanies(ts, other, step);
      return member && !run.steps.some(isTold) ? { step, member } : [];
    });
    return uniqueBy(found, ({ step }) => String(step.awaitCount)).map(({ step, member }) => ({
      node: step.node,
      member,
      run,
      isSure:
        run.isSure &&
        (step.isAfterAwait || step.awaitCount === 0) &&
        !isCheckedOften &&
        !mayTellAngular(context, owner, run),
    }));
  });
  return uniqueBy(
    [...writes.filter(({ isSure }) => isSure), ...writes],
    ({ node }) => `${node.pos}-${node.end}`,
  );
}

/** Returns the `a` of `this.a.b[c]`. */
function getRootMember(ts: Ts, expression: ts.Node): string | undefined {
  const node = unwrapExpression(ts, expression as ts.Expression);
  return (
    getOwnMemberName(ts, node) ??
    (isAccess(ts, node) ? getRootMember(ts, node.expression) : undefined)
  );
}

/** Returns the shown member whose value a step replaces or changes. */
function getChangedMember(
  { ts, checker }: SourceContext,
  node: ts.Node,
  { places, reads }: ShownState,
): string | undefined {
  const callee = ts.isCallExpression(node) ? node.expression : undefined;
  const isAssign = callee && ts.isPropertyAccessExpression(callee) && callee.name.text === 'assign';
  const target = isAssign
    ? (node as ts.CallExpression).arguments[0]
    : callee
      ? ts.isPropertyAccessExpression(callee) && callee.expression
      : node;
  const member = target ? getRootMember(ts, target) : undefined;
  if (!target || !member || !places.has(member)) {
    return undefined;
  }
  if (!callee) {
    const declaration =
      listWrittenValues(ts, node).length > 0 &&
      (checker.getSymbolAtLocation(node)?.declarations?.[0] ?? node);
    // A library's setter, such as the `data` of a table's source, tells Angular itself.
    return declaration && !(ts.isAccessor(declaration) && isInPackage(declaration))
      ? member
      : undefined;
  }
  const name = getCalledName(ts, node) ?? '';
  const type = (): string =>
    checker.getNonNullableType(checker.getTypeAtLocation(target)).getSymbol()?.name ?? 'Array';
  const isChanged = CHANGES_FORM.test(name)
    ? /Form|Control/.test(type()) &&
      reads.some((read) => read.name === member && read.parent.kind === 'read')
    : CHANGES_IN_PLACE.test(name) && /^(Array|Map|Set)$/.test(type());
  return isAssign || isChanged ? member : undefined;
}

function tellsAngular(
  { ts, checker }: SourceContext,
  node: ts.Node,
  isAfter: boolean,
  shown: ShownState,
): boolean {
  const name = getCalledName(ts, node);
  const { expression: callee } = node as ts.CallExpression;
  const receiver = name && ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
  const member = (receiver && getOwnMemberName(ts, receiver)) ?? '';
  return (
    name === 'markForCheck' ||
    (name === 'detectChanges' && isAfter) ||
    (name === 'next' && shown.subscribed.has(member)) ||
    (receiver !== undefined &&
      /^(set|update)$/.test(name ?? '') &&
      shown.places.has(member) &&
      isSignal(checker.getTypeAtLocation(receiver)))
  );
}

/** Whether one step runs, with no `await` in between, whenever another does. */
function accompanies(ts: Ts, step: FollowedStep, other: FollowedStep): boolean {
  /** Returns the code that makes a call each time that it runs. */
  const getScope = (call: ts.Node): ts.Node => {
    const { parent } = call;
    const block =
      ts.isExpressionStatement(parent) && ts.isBlock(parent.parent) ? parent.parent : call;
    return ts.isTryStatement(block.parent) && block.parent.finallyBlock === block
      ? block.parent
      : block;
  };
  const [path, otherPath] = [step, other].map(({ callers, node }) => [...callers, node]) as [
    ts.Node[],
    ts.Node[],
  ];
  const fork = path.findIndex((node, index) => node !== otherPath[index]);
  const [scope, ...innerScopes] = path.slice(fork).map(getScope);
  const otherNode = otherPath[fork] ?? other.node;
  return (
    step.awaitCount === other.awaitCount &&
    (step.isCertain ||
      (!!scope &&
        scope.pos <= otherNode.pos &&
        otherNode.end <= scope.end &&
        innerScopes.every(({ parent }) => ts.isFunctionLike(parent))))
  );
}

/** Whether a run, or the statement that starts it, does anything whose effects are not known. */
function mayTellAngular(
  { ts, checker }: SourceContext,
  owner: ts.ClassDeclaration,
  { start, steps }: LateRun,
): boolean {
  const statement = ts.isMethodDeclaration(start)
    ? start
    : ts.findAncestor(start, (node) => ts.isStatement(node) || ts.isClassElement(node));
  const getDeclaration = (node: ts.Node): ts.Declaration | undefined =>
    checker.getSymbolAtLocation(node)?.declarations?.[0];
  const isHarmless = (node: ts.Node): boolean => {
    if (!ts.isCallExpression(node)) {
      const declaration = listWrittenValues(ts, node).length > 0 ? getDeclaration(node) : undefined;
      return !declaration || !ts.isAccessor(declaration);
    }
    const file = getDeclaration(node.expression)?.getSourceFile().fileName ?? '';
    return (
      findMemberCode(ts, owner, getOwnMemberName(ts, node.expression), true) !== undefined ||
      (node.arguments.length === 0 && isSignal(checker.getTypeAtLocation(node.expression))) ||
      /\/lib\.es[^/]*$/.test(file) ||
      /^(console\.\w+|clear(Timeout|Interval))$/.test(node.expression.getText()) ||
      ts.isAwaitExpression(node.parent)
    );
  };
  // The steps leave out the callbacks that the run schedules in turn.
  const chainedCalls =
    statement && statement !== start
      ? findAll(ts, statement, ts.isCallExpression).filter(({ pos }) => pos >= start.end)
      : [];
  return (
    TELLS_ANGULAR.test(statement?.getText() ?? '') ||
    ![...steps.map(({ node }) => node), ...chainedCalls].every(isHarmless)
  );
}
