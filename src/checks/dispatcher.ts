import { inspect } from 'node:util';
import type * as ts from 'typescript';
import type {
  ActiveCheck,
  Directive,
  Report,
  SourceContext,
  TemplateContext,
  Visitor,
} from '../model/check';
import type { TemplateNode } from '../model/template-nodes';
import { descendantsOf } from '../model/template-walk';
import { memoize } from '../util/collections';

/** A template or source file to run checks on, with the callback that receives their reports. */
export interface CheckTarget<Context extends SourceContext> {
  readonly context: Omit<Context, 'report'>;
  accept(check: ActiveCheck, report: Report): void;
  /** Runs some of a check's code. It records what the code reads, and any exception. */
  runCheckCode(check: ActiveCheck, action: () => void): void;
}

type VisitorHook = keyof Visitor;
type Hook = (...args: unknown[]) => unknown;

/** Walks a template or source file once, and calls the visitors of all checks on its nodes. */
export class CheckDispatcher {
  private readonly checksByHook = new Map<VisitorHook, readonly ActiveCheck[]>();

  constructor(private readonly checks: readonly ActiveCheck[]) {}

  /** Returns the checks whose visitors implement a hook. */
  getChecksWithHook(hook: VisitorHook): readonly ActiveCheck[] {
    const checks =
      this.checksByHook.get(hook) ??
      this.checks.filter(({ check }) => check.visitor[hook] !== undefined);
    this.checksByHook.set(hook, checks);
    return checks;
  }

  runTemplate(target: CheckTarget<TemplateContext>): void {
    const call = this.createHookCaller(target, (active) => ({
      // The callback runs after the walk, so it needs its own `runCheckCode`.
      retype: (renderings, then) =>
        target.context.retype(renderings, (result) =>
          target.runCheckCode(active, () => throwIfRejected((then as Hook)(result))),
        ),
    }));
    call('template', [undefined]);
    descendantsOf(target.context.roots).forEach((node) => call(getHookForNode(node), [node]));
  }

  runSource(
    target: CheckTarget<SourceContext>,
    file: ts.SourceFile,
    directives: readonly Directive[],
  ): void {
    const call = this.createHookCaller(target, () => ({}));
    call('directive', directives);
    const nodes: ts.Node[] = [];
    const collect = (node: ts.Node): void => {
      nodes.push(node);
      node.forEachChild(collect);
    };
    if (this.getChecksWithHook('source').length > 0) {
      collect(file);
    }
    call('source', nodes);
  }

  /**
   * Returns a function that calls one hook of every check on each of the given nodes. An
   * `undefined` node calls the hook with only the context, as the `template` hook expects.
   */
  private createHookCaller<Context extends SourceContext>(
    target: CheckTarget<Context>,
    getOverrides: (active: ActiveCheck) => Partial<Context>,
  ): (hook: VisitorHook, nodes: readonly (object | undefined)[]) => void {
    const getContext = memoize((active: ActiveCheck) => ({
      ...target.context,
      ...getOverrides(active),
      report: (report: Report) => target.accept(active, report),
    }));
    return (hook, nodes) => {
      for (const active of this.getChecksWithHook(hook)) {
        const visitor = active.check.visitor as Record<VisitorHook, Hook>;
        const context = getContext(active);
        target.runCheckCode(active, () => {
          for (const node of nodes) {
            throwIfRejected(node ? visitor[hook](node, context) : visitor[hook](context));
          }
        });
      }
    };
  }
}

function getHookForNode({ kind }: TemplateNode): VisitorHook {
  return kind === 'element' || kind === 'attribute' || kind === 'block' || kind === 'text'
    ? kind
    : 'expression';
}

/**
 * Throws if a hook is an `async` function that has thrown. The run would end before a handler of
 * the promise is called, and only `inspect` shows a promise's state at once.
 */
function throwIfRejected(result: unknown): void {
  const reason =
    result instanceof Promise ? /<rejected> (.*)/.exec(inspect(result))?.[1] : undefined;
  if (reason !== undefined) {
    (result as Promise<unknown>).catch(() => undefined);
    throw new Error(reason);
  }
}
