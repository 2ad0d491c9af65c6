import type * as ts from 'typescript';
import type { SourceContext } from '../../model/check';
import {
  findAll,
  getDeclarationName,
  getImportedName,
  hasModifier,
  unwrapExpression,
} from '../../ngtsc/syntax';
import { listReturnedValues } from '../returned-values';
import {
  findMemberCode,
  followCode,
  getCalledName,
  getOwnMemberName,
  getSchedulerName,
  listFunctions,
  type Run,
} from '../timing/runs';
import { isCalledAtOnce } from '../timing/steps';
import { isInPackage } from '../types';

/** Code of a component that may run at a time when Angular is not about to check it. */
export interface LateRun extends Run {
  /** The function or the member that runs. */
  readonly start: ts.Node;
  /** Whether it is certain that the code runs late, and by itself. */
  readonly isSure: boolean;
}

/** Matches the functions that run their callback at once, or while Angular checks the view. */
const RUNS_IN_TIME =
  /^(computed|linkedSignal|effect|untracked|update|runInInjectionContext|forwardRef|onDestroy)$/;
/** The forms call these whenever the value of a control is set. */
const ACCESSOR_METHODS = ['writeValue', 'setDisabledState'];
const LATE_SOURCE = /^(timer|interval|fromEvent|fromFetch|ajax|webSocket)$/;
const LATE_OPERATOR = /^(delay|debounceTime|auditTime|sampleTime)$/;
/** Matches the operators that leave it as it is whether a stream is late, and run no code later. */
const PLAIN_OPERATOR =
  /^(map|filter|take\w*|first|skip|catchError|retry|distinctUntilChanged|timeout)$/;
const MAX_DEPTH = 6;

/** Lists the callbacks of a class that may run late, and what follows its `await`s. */
export function listLateCode(
  context: SourceContext,
  owner: ts.ClassDeclaration,
  subscribedByView: ReadonlySet<string>,
  isWanted: (timing: Pick<LateRun, 'isSure'>) => boolean,
): LateRun[] {
  const { ts } = context;
  const describe = (callback: ts.Node, body: ts.Node | undefined): LateRun[] => {
    const timing = describeCallback(context, callback, subscribedByView);
    return timing && isWanted(timing)
      ? [{ ...timing, start: callback, steps: followCode(ts, body) }]
      : [];
  };
  const callbacks = listFunctions(ts, owner).flatMap((node): LateRun[] => {
    const isMember = node.parent === owner || node.parent.parent === owner;
    const runs = isMember || ts.findAncestor(node, ts.isDecorator) ? [] : describe(node, node.body);
    if (runs.length > 0 || !hasModifier(ts, node, ts.SyntaxKind.AsyncKeyword)) {
      return runs;
    }
    const steps = followCode(ts, node.body).filter(({ awaitCount }) => awaitCount > 0);
    const waits = findAll(ts, node, ts.isAwaitExpression);
    // A caller that awaits the method can tell Angular afterwards.
    const isAwaited = new RegExp(
      `(await|return) this\\.${getDeclarationName(node)}\\(|this\\.${getDeclarationName(node)}\\(.*\\)\\s*\\.(then|finally)`,
    ).test(owner.getText());
    const isSure =
      isMember && !isAwaited && waits[0] !== undefined && isLateValue(context, waits[0].expression);
    return [{ name: 'after an await', start: node, steps, isSure }];
  });
  // A method that is passed on, as in `subscribe(this.show)` or `this.show.bind(this)`.
  const passedMethods = findAll(ts, owner, ts.isPropertyAccessExpression).flatMap((access) => {
    const { parent } = access;
    const body = findMemberCode(ts, owner, getOwnMemberName(ts, access), true);
    const isBound = ts.isPropertyAccessExpression(parent) && parent.name.text === 'bind';
    const isCalled = ts.isCallExpression(parent) && parent.expression === access;
    return body && !isCalled ? describe(isBound ? parent.parent : access, body) : [];
  });
  const accessorMethods = ACCESSOR_METHODS.flatMap((name) => {
    const body = findMemberCode(ts, owner, name, true);
    return body
      ? { name: `in ${name}`, start: body, steps: followCode(ts, body), isSure: false }
      : [];
  });
  return [...callbacks, ...passedMethods, ...accessorMethods].filter(isWanted);
}

/** Says when a callback runs. Returns undefined if that is in time. */
function describeCallback(
  context: SourceContext,
  callback: ts.Node,
  subscribedByView: ReadonlySet<string>,
): Pick<LateRun, 'name' | 'isSure'> | undefined {
  const { ts } = context;
  // The callback may be one of `{ next, error }`.
  const property = ts.isPropertyAssignment(callback.parent) ? callback.parent : callback;
  const call = ts.isObjectLiteralExpression(property.parent)
    ? property.parent.parent
    : callback.parent;
  const name = getCalledName(ts, call);
  if (isCalledAtOnce(ts, callback) || RUNS_IN_TIME.test(name ?? '')) {
    return undefined;
  }
  if (!name || !ts.isCallExpression(call)) {
    return { name: name ? `in a callback of ${name}` : 'in a callback', isSure: false };
  }
  const receiver = ts.isPropertyAccessExpression(call.expression)
    ? call.expression.expression
    : undefined;
  if (name === 'subscribe' && receiver) {
    return isImmediate(context, receiver)
      ? undefined
      : { name: 'in a subscription', isSure: isLateValue(context, receiver) };
  }
  if (getCalledName(ts, call.parent) === 'pipe') {
    return isImmediate(context, call.parent as ts.Expression) ||
      isReadByView(context, call, subscribedByView)
      ? undefined
      : { name: `in a callback of ${name}`, isSure: false };
  }
  const member = ts.findAncestor(call, ts.isClassElement);
  const isInConstruction = member && !ts.isMethodDeclaration(member);
  // The first check of the view may still be to come.
  const isSure =
    getSchedulerName(context, call) !== undefined &&
    (/^(then|catch|finally)$/.test(name) && receiver
      ? isLateValue(context, receiver)
      : /^(setInterval|addEventListener)$/.test(name) ||
        (name !== 'queueMicrotask' && (!isInConstruction || call.arguments.length > 1)));
  return { name: `in a callback of ${name}`, isSure };
}

/** Whether an operator belongs to a stream that the template subscribes to with `async`. */
function isReadByView(
  { ts }: SourceContext,
  operator: ts.Node,
  names: ReadonlySet<string>,
): boolean {
  const holder = ts.findAncestor(
    operator,
    (node) => ts.isPropertyDeclaration(node) || ts.isBinaryExpression(node) || ts.isStatement(node),
  );
  const name =
    holder &&
    (ts.isBinaryExpression(holder)
      ? getOwnMemberName(ts, holder.left)
      : getDeclarationName(holder as ts.PropertyDeclaration));
  return names.has(name ?? '');
}

function getRxName({ ts }: SourceContext, node: ts.Node): string {
  const callee = ts.isCallExpression(node) ? node.expression : undefined;
  return (
    (callee &&
      (getImportedName(ts, callee, 'rxjs') ?? getImportedName(ts, callee, 'rxjs/operators'))) ??
    ''
  );
}

/** Whether a stream has ended by the time that `subscribe` returns. */
function isImmediate(context: SourceContext, stream: ts.Expression): boolean {
  const { ts } = context;
  return ts.isCallExpression(stream) &&
    getCalledName(ts, stream) === 'pipe' &&
    ts.isPropertyAccessExpression(stream.expression)
    ? isImmediate(context, stream.expression.expression) &&
        stream.arguments.every((item) =>
          /^(map|filter|tap|take|first)$/.test(getRxName(context, item)),
        )
    : getRxName(context, stream) === 'of';
}

/** Whether a stream or a promise is sure to get its value from a timer, an event or the network. */
function isLateValue(context: SourceContext, expression: ts.Expression, depth = 0): boolean {
  const { ts, checker } = context;
  const node = unwrapExpression(ts, expression);
  const isLate = (value: ts.Expression | undefined): boolean =>
    value !== undefined && depth < MAX_DEPTH && isLateValue(context, value, depth + 1);
  if (!ts.isCallExpression(node)) {
    return ts.isNewExpression(node) && /^new Promise\b[^{]*=> setTimeout\(/.test(node.getText());
  }
  const { expression: callee, arguments: values } = node;
  const name = getCalledName(ts, node) ?? '';
  const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
  if (name === 'pipe') {
    const operators = values.map(
      (item) => getRxName(context, item) || (getCalledName(ts, item) ?? ''),
    );
    return (
      operators.every((item) => PLAIN_OPERATOR.test(item) || LATE_OPERATOR.test(item)) &&
      (operators.some((item) => LATE_OPERATOR.test(item)) || isLate(receiver))
    );
  }
  if (/^(then|catch|toPromise|(first|last)ValueFrom)$/.test(name)) {
    return isLate(receiver ?? values[0]);
  }
  const signature = checker.getResolvedSignature(node);
  const declaration = signature?.declaration;
  const results = listReturnedValues(ts, signature);
  return (
    LATE_SOURCE.test(getRxName(context, node)) ||
    (name === 'fetch' && !receiver && results.length === 0) ||
    (declaration !== undefined &&
      isInPackage(declaration, '@angular/common/') &&
      getDeclarationName(declaration.parent as ts.ClassDeclaration) === 'HttpClient') ||
    (results.length > 0 && results.every(isLate))
  );
}
