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
import { memoized } from '../util/collections';
import { messageOf, UserError } from '../util/user-error';

/** A template or source file to run checks on, with the callback that receives their reports. */
export interface Subject<Context extends SourceContext> {
  /** The file name to show in error messages. */
  readonly file: string;
  readonly context: Omit<Context, 'report'>;
  accept(check: ActiveCheck, report: Report): void;
}

type Hook = keyof Visitor;

/** Walks a template or source file once, and calls the visitors of all checks on its nodes. */
export class Dispatcher {
  private readonly byHook = new Map<Hook, readonly ActiveCheck[]>();

  constructor(private readonly checks: readonly ActiveCheck[]) {}

  /** Returns the checks whose visitors implement a hook. */
  using(hook: Hook): readonly ActiveCheck[] {
    const checks =
      this.byHook.get(hook) ?? this.checks.filter(({ check }) => check.visitor[hook] !== undefined);
    this.byHook.set(hook, checks);
    return checks;
  }

  runTemplate(subject: Subject<TemplateContext>): void {
    const call = this.caller(subject, (active) => ({
      // The callback runs after the walk, so it needs its own error handling.
      retype: (renderings, then) =>
        subject.context.retype(renderings, (result) =>
          guarded(active, subject.file, () => then(result)),
        ),
    }));
    call('template', [undefined]);
    descendantsOf(subject.context.roots).forEach((node) => call(hookFor(node), [node]));
  }

  runSource(
    subject: Subject<SourceContext>,
    file: ts.SourceFile,
    directives: readonly Directive[],
  ): void {
    const call = this.caller(subject, () => ({}));
    call('directive', directives);
    const nodes: ts.Node[] = [];
    const collect = (node: ts.Node): void => {
      nodes.push(node);
      node.forEachChild(collect);
    };
    if (this.using('source').length > 0) {
      collect(file);
    }
    call('source', nodes);
  }

  /**
   * Returns a function that calls one hook of every check on each of the given nodes. An
   * `undefined` node calls the hook with only the context, as the `template` hook expects.
   */
  private caller<Context extends SourceContext>(
    subject: Subject<Context>,
    overrides: (active: ActiveCheck) => Partial<Context>,
  ): (hook: Hook, nodes: readonly (object | undefined)[]) => void {
    const contextOf = memoized((active: ActiveCheck) => ({
      ...subject.context,
      ...overrides(active),
      report: (report: Report) => subject.accept(active, report),
    }));
    return (hook, nodes) => {
      for (const active of this.using(hook)) {
        const visitor = active.check.visitor as Record<Hook, (...args: unknown[]) => void>;
        const context = contextOf(active);
        guarded(active, subject.file, () => {
          for (const node of nodes) {
            if (node) {
              visitor[hook](node, context);
            } else {
              visitor[hook](context);
            }
          }
        });
      }
    };
  }
}

function hookFor({ kind }: TemplateNode): Hook {
  return kind === 'element' || kind === 'attribute' || kind === 'block' || kind === 'text'
    ? kind
    : 'expression';
}

/**
 * Runs a check's code, and rethrows any error as a `UserError` that names the check. A check that
 * throws has not seen everything, so the run must fail.
 */
function guarded({ code }: ActiveCheck, file: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    const frame =
      error instanceof Error ? (/^\s+at .*/m.exec(error.stack ?? '')?.[0].trim() ?? '') : '';
    throw new UserError(
      file,
      `the check ${code} threw: ${messageOf(error)} (${frame})`,
      `Report that to its author, or set "${code}" to "suppress" in "ngStrictOptions.checks".`,
    );
  }
}
