import type * as ts from 'typescript';
import type { SourceContext } from '../../model/check';
import type { Content, Expression, Read } from '../../model/template-nodes';
import { ancestorsOf, descendantsOf } from '../../model/template-walk';
import {
  findAll,
  getDeclarationName,
  getImportedName,
  getMetadataProperty,
  hasModifier,
  isAccess,
  isWrapper,
  unwrapExpression,
} from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { getOrCompute, groupBy } from '../../util/collections';
import { getBuiltInTools } from '../built-in-tools';
import { AT_ONCE, listConstructionCode, listSteps, type Step, type Timing } from './steps';

export const LIFECYCLE_HOOKS = [
  'ngOnChanges',
  'ngOnInit',
  'ngDoCheck',
  'ngAfterContentInit',
  'ngAfterContentChecked',
  'ngAfterViewInit',
  'ngAfterViewChecked',
  'ngOnDestroy',
];

/** Matches the functions and methods that never call their callback at once. */
const SCHEDULER =
  /^(setTimeout|setInterval|requestAnimationFrame|requestIdleCallback|queueMicrotask|addEventListener)$/;
/** Limits how often a method that awaits and calls itself is followed. */
const MAX_AWAITS = 5;
const PROMISE_METHOD = /^(then|catch|finally)$/;

/** Some code that starts to run at a known moment, such as a hook or an event handler. */
export interface Run {
  /** The name of the hook, the member or the function that starts the code. */
  readonly name: string;
  readonly steps: readonly FollowedStep[];
}

export interface FollowedStep extends Step {
  /** The calls of members that lead to the step, outermost first. */
  readonly callers: readonly ts.Node[];
  /** Whether the step is in the code that starts the run, and its exceptions are not caught. */
  readonly isDirect: boolean;
}

/** Returns the `a` of `this.a`. */
export function getOwnMemberName(ts: Ts, node: ts.Node): string | undefined {
  const access = unwrapExpression(ts, node as ts.Expression);
  return ts.isPropertyAccessExpression(access) &&
    access.expression.kind === ts.SyntaxKind.ThisKeyword
    ? access.name.text
    : undefined;
}

/** Returns the function of `computed(() => …)`. */
function getComputation(ts: Ts, node: ts.Node): ts.FunctionLikeDeclaration | undefined {
  const [first] = ts.isCallExpression(node) ? node.arguments : [];
  return first &&
    ts.isArrowFunction(first) &&
    getImportedName(ts, (node as ts.CallExpression).expression, '@angular/core') === 'computed'
    ? first
    : undefined;
}

const membersByName = new WeakMap<object, Map<string, ts.ClassElement[]>>();

/** Finds the code that runs when a member of a class is called, or only read. */
export function findMemberCode(
  ts: Ts,
  { members }: ts.ClassLikeDeclaration,
  name: string | undefined,
  isCalled: boolean,
): ts.Node | undefined {
  const byName = getOrCompute(membersByName, members, () => groupBy(members, getDeclarationName));
  return (byName.get(name ?? '?') ?? [])
    .filter((member) => !hasModifier(ts, member, ts.SyntaxKind.StaticKeyword))
    .map((member) => {
      const value = ts.isPropertyDeclaration(member) ? member.initializer : undefined;
      const called =
        ts.isMethodDeclaration(member) && !member.asteriskToken
          ? member
          : value && (ts.isArrowFunction(value) ? value : getComputation(ts, value));
      return (isCalled ? called : ts.isGetAccessor(member) ? member : undefined)?.body;
    })
    .find(Boolean);
}

/** Lists the steps of some code, with those of the members of its class that it calls. */
export function followCode(ts: Ts, code: ts.Node | undefined): FollowedStep[] {
  const member = ts.findAncestor(
    code,
    (node) => ts.isClassElement(node) || (ts.isFunctionLike(node) && !ts.isArrowFunction(node)),
  );
  const owner = member && ts.isClassLike(member.parent) ? member.parent : undefined;
  const seen = new Set<string>();
  const follow = (root: ts.Node | undefined, start: Timing, callers: ts.Node[]): FollowedStep[] =>
    listSteps(ts, root, start).flatMap((step) => {
      const { node, isCertain, isCaught, awaitCount } = step;
      const isCall = ts.isCallExpression(node);
      const name = getOwnMemberName(ts, isCall ? node.expression : node);
      const isTarget =
        ts.isBinaryExpression(node.parent) &&
        node.parent.left === node &&
        node.parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
      const setter =
        isTarget && name
          ? owner?.members
              .filter(ts.isSetAccessor)
              .find((item) => getDeclarationName(item) === name)
          : undefined;
      const inner =
        owner && name && !isTarget ? findMemberCode(ts, owner, name, isCall) : setter?.body;
      const key = [node.pos, node.end, isCertain, Math.min(awaitCount, MAX_AWAITS)].join();
      const isNew = inner && seen.size < seen.add(key).size;
      return [
        { ...step, callers, isDirect: root === code && !isCaught },
        ...(isNew ? follow(inner, step, [...callers, node]) : []),
      ];
    });
  return follow(code, AT_ONCE, []);
}

/** Returns what runs while a class is constructed. */
export function followConstruction(ts: Ts, owner: ts.ClassLikeDeclaration): Run {
  const steps = listConstructionCode(ts, owner).flatMap((code) => followCode(ts, code));
  return { name: 'the constructor', steps };
}

export function listHookRuns(
  ts: Ts,
  owner: ts.ClassLikeDeclaration,
  hooks = LIFECYCLE_HOOKS,
): Run[] {
  return hooks.map((name) => ({
    name,
    steps: followCode(ts, findMemberCode(ts, owner, name, true)),
  }));
}

/** Lists the members that a template and the host bindings run, while rendering or on an event. */
export function listViewRuns(
  context: SourceContext,
  owner: ts.ClassDeclaration,
  moment: 'rendering' | 'event',
): Run[] {
  const { ts } = context;
  const codes = new Map(
    listViewUses(context, owner, moment).map(([name, isCalled]) => [
      findMemberCode(ts, owner, name, isCalled),
      name,
    ]),
  );
  return [...codes].map(([code, name]) => ({ name, steps: followCode(ts, code) }));
}

/** Lists the members that a template and the host bindings use, and whether they call them. */
export function listViewUses(
  context: SourceContext,
  owner: ts.ClassDeclaration,
  moment: 'rendering' | 'event',
): [name: string, isCalled: boolean][] {
  const { ts } = context;
  const isEvent = moment === 'event';
  const uses = listMemberReads(getBuiltInTools(context).readTemplate(owner))
    .filter((read) => isInEvent(read) === isEvent)
    .map((read): [string, boolean] => [read.name, isCallee(read)]);
  const host = getMetadataProperty(ts, owner, 'host');
  for (const item of host && ts.isObjectLiteralExpression(host) ? host.properties : []) {
    const value = ts.isPropertyAssignment(item) ? item.initializer : undefined;
    const [, name, call] =
      (value && ts.isStringLiteralLike(value) && /^!?([\w$]+)(\()?/.exec(value.text)) || [];
    if (name && getDeclarationName(item).startsWith(isEvent ? '(' : '[')) {
      uses.push([name, call !== undefined]);
    }
  }
  for (const member of owner.members) {
    if (findDecorator(ts, member, isEvent ? /^HostListener$/ : /^HostBinding$/)) {
      uses.push([getDeclarationName(member), isEvent]);
    }
  }
  return uses;
}

export function listComputedRuns(ts: Ts, root: ts.Node): Run[] {
  return findAll(ts, root, ts.isCallExpression)
    .flatMap((call) => getComputation(ts, call) ?? [])
    .map(({ body }) => ({ name: 'computed', steps: followCode(ts, body) }));
}

/** Lists the code that never runs at once: a timer's or a promise's callback, or what follows an `await`. */
export function listLateRuns(context: SourceContext, root: ts.Node): Run[] {
  const { ts } = context;
  return listFunctions(ts, root).flatMap((node) => {
    const name = getSchedulerName(context, node.parent);
    return name
      ? { name, steps: followCode(ts, node.body) }
      : hasModifier(ts, node, ts.SyntaxKind.AsyncKeyword)
        ? { name: 'await', steps: followCode(ts, node.body).filter((step) => step.isAfterAwait) }
        : [];
  });
}

export function listFunctions(ts: Ts, root: ts.Node): ts.FunctionLikeDeclaration[] {
  return findAll(
    ts,
    root,
    (node): node is ts.FunctionLikeDeclaration => ts.isFunctionLike(node) && 'body' in node,
  );
}

/** Returns the `a` of `a()`, `b.a()` or `new a()`. */
export function getCalledName(ts: Ts, node: ts.Node): string | undefined {
  const callee = ts.isCallOrNewExpression(node) ? node.expression : undefined;
  const name = callee && ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  return name && ts.isMemberName(name) ? name.text : undefined;
}

/** Returns the name of a call, if that never calls its callback at once. */
export function getSchedulerName(
  { ts, checker }: SourceContext,
  call: ts.Node,
): string | undefined {
  const name = getCalledName(ts, call) ?? '';
  const { expression: callee } = call as ts.CallExpression;
  const isOnPromise =
    PROMISE_METHOD.test(name) &&
    ts.isPropertyAccessExpression(callee) &&
    checker.getTypeAtLocation(callee.expression).getSymbol()?.name === 'Promise';
  return isOnPromise || SCHEDULER.test(name) ? name : undefined;
}

/** Finds the call of a member's decorator from `@angular/core`. */
export function findDecorator(
  ts: Ts,
  member: ts.Node,
  name: RegExp,
): ts.CallExpression | undefined {
  return (ts.canHaveDecorators(member) ? (ts.getDecorators(member) ?? []) : [])
    .map(({ expression }) => expression)
    .filter(ts.isCallExpression)
    .find(({ expression }) => name.test(getImportedName(ts, expression, '@angular/core') ?? ''));
}

/** Lists the reads of the component's members. It leaves out every name that the template declares. */
export function listMemberReads(roots: readonly Content[]): Read[] {
  const nodes = descendantsOf(roots);
  const declared = new Set(
    nodes.flatMap((node) =>
      node.kind === 'attribute' && /reference|variable/.test(node.form) ? node.name : [],
    ),
  );
  return nodes
    .filter((node) => node.kind === 'read')
    .filter(({ name, operands }) => operands.length === 0 && !declared.has(name));
}

export function isCallee(node: Expression): boolean {
  return node.parent.kind === 'call' && node.parent.operands[0] === node;
}

export function isInEvent(node: Expression): boolean {
  return [...ancestorsOf(node)].some(
    (outer) => outer.kind === 'attribute' && outer.form === 'event',
  );
}

/** Whether an expression is evaluated each time that its component is rendered. */
export function isAlwaysRendered(node: Expression): boolean {
  const chain = [node, ...ancestorsOf(node)];
  return (
    !isInEvent(node) &&
    chain.slice(1).every((outer, index) => {
      const inner = chain[index];
      return outer.kind === 'block'
        ? outer.name === 'if' && outer.expressions[0] === inner
        : outer.kind === 'element'
          ? outer.name !== 'ng-template' || inner?.kind === 'attribute'
          : !(
              outer.kind === 'conditional' ||
              (outer.kind === 'binary' && /^(&&|\|\||\?\?)$/.test(outer.operator))
            ) || outer.operands[0] === inner;
    })
  );
}

/** Whether a member is read from a value, in a way that throws if the value is null or undefined. */
export function isDereferenced(ts: Ts, node: ts.Node): boolean {
  const { parent } = node;
  return isWrapper(ts, parent)
    ? isDereferenced(ts, parent)
    : isAccess(ts, parent) && parent.expression === node && !parent.questionDotToken;
}
