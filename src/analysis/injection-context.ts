import type * as ts from 'typescript';
import { findCoveringNode, getDeclarationName, getImportedName } from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';

const PACKAGES = ['@angular/core', '@angular/core/rxjs-interop'];

/** The functions that accept an `injector` option, each with the index of its options argument. */
const OPTIONS_ARGUMENT_INDEX = new Map([
  ...[
    'effect',
    'toSignal',
    'toObservable',
    'afterRender',
    'afterNextRender',
    'afterEveryRender',
    'afterRenderEffect',
  ].map((name) => [name, 1] as const),
  ...['resource', 'rxResource'].map((name) => [name, 0] as const),
]);

const NEEDS_CONTEXT = new RegExp(
  `\\b(${['inject', 'takeUntilDestroyed', ...OPTIONS_ARGUMENT_INDEX.keys()].join('|')})\\b`,
  'g',
);

/** Whether a file names a function that needs an injection context in some function or method. */
export function mayLackContext(ts: Ts, file: ts.SourceFile): boolean {
  return [...file.text.matchAll(NEEDS_CONTEXT)].some(({ index: start, 0: name }) => {
    const node = findCoveringNode(ts, { file, start, end: start + name.length });
    const owner = ts.findAncestor(node, ts.isFunctionLike);
    const hasAlias = ts.findAncestor(node, ts.isImportSpecifier)?.propertyName !== undefined;
    return hasAlias || (owner !== undefined && !ts.isConstructorDeclaration(owner));
  });
}

/** Returns the name of the function of Angular's core that a node calls. */
export function getCalledCoreFunction(ts: Ts, node: ts.Node): string | undefined {
  return ts.isCallExpression(node)
    ? PACKAGES.map((from) => getImportedName(ts, node.expression, from)).find(Boolean)
    : undefined;
}

/**
 * Says how to fix a call that needs an injection context. Returns `undefined` if the call needs
 * none, or may have been passed an injector.
 */
export function getContextAdvice(
  ts: Ts,
  name: string,
  { arguments: values }: ts.CallExpression,
): string | undefined {
  if (name === 'inject') {
    return 'Inject it into a field.';
  }
  if (name === 'takeUntilDestroyed') {
    return values.length === 0 ? 'Inject DestroyRef into a field, and pass that.' : undefined;
  }
  const options = values[OPTIONS_ARGUMENT_INDEX.get(name) ?? 0];
  const mayHaveInjector =
    options &&
    (!ts.isObjectLiteralExpression(options) ||
      options.properties.some((item) =>
        ['', 'injector', 'manualCleanup'].includes(getDeclarationName(item)),
      ));
  return OPTIONS_ARGUMENT_INDEX.has(name) && !mayHaveInjector
    ? 'Move it to a field or the constructor, or pass { injector }.'
    : undefined;
}
