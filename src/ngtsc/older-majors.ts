// Fallbacks for what older compilers lack, so that all other code can be written for the newest.
// The compilers' own modules are never modified.
import type * as Angular from '@angular/compiler';
import type * as TypeScript from 'typescript';
import type { Span } from '../model/template-nodes';

type Ts = typeof TypeScript;
type Ng = typeof Angular;

/** Returns the module, or a copy with fallbacks for the exports that it lacks. */
function withFallbacks<T extends object>(
  module: T,
  fallbacks: Partial<Record<keyof T, unknown>>,
): T {
  const missing = Object.entries(fallbacks).filter(([name]) => !(name in module));
  return missing.length === 0 ? module : { ...module, ...Object.fromEntries(missing) };
}

export function withTypeScriptFallbacks(ts: Ts): Ts {
  const returnFalse = (): boolean => false;
  return withFallbacks(ts, {
    JSDocParsingMode: {},
    isAutoAccessorPropertyDeclaration: returnFalse,
    isSatisfiesExpression: returnFalse,
    isTypeOnlyImportDeclaration: (node: TypeScript.Node) =>
      ts.isTypeOnlyImportOrExportDeclaration(node) && !ts.isExportSpecifier(node),
  });
}

/** Stands in for a node class that this Angular lacks. No node is an instance of it. */
function MissingNodeClass(): void {}

export function withAngularFallbacks(ng: Ng): Ng {
  return withFallbacks(ng, {
    BindingType: { Property: 0, Attribute: 1, Class: 2, Style: 3, Animation: 4 },
    ParenthesizedExpression: MissingNodeClass,
    TmplAstUnknownBlock: MissingNodeClass,
  });
}

/**
 * Splits an assignment, which is one node before Angular 20, into its target (as a read) and its
 * value. Returns undefined for any other node.
 */
export function splitAssignment(ng: Ng, ast: Angular.AST): [Angular.AST, Angular.AST] | undefined {
  const { receiver, value, key, name, nameSpan } = ast as Partial<
    Angular.PropertyRead & Angular.KeyedRead & { value: Angular.AST }
  >;
  if (!receiver || !value) {
    return undefined;
  }
  const end = key ? key.sourceSpan.end + 1 : (nameSpan?.end ?? 0);
  const span = new ng.AbsoluteSourceSpan(ast.sourceSpan.start, end);
  const target = key
    ? new ng.KeyedRead(ast.span, span, receiver, key)
    : new ng.PropertyRead(ast.span, span, nameSpan ?? span, receiver, name ?? '');
  return [target, value];
}

/**
 * Searches the source text for a pair of parentheses around an expression. Before Angular 20, the
 * parser creates no node for them.
 *
 * @param parentPairs The number of enclosing pairs that belong to the parent node, as in `f(a)`.
 */
export function findUnparsedParentheses(
  ng: Ng,
  { span, sourceSpan }: Angular.AST,
  source: string,
  parentPairs: number,
): Span | undefined {
  if ((ng.ParenthesizedExpression as unknown) !== MissingNodeClass) {
    return undefined;
  }
  const [opening] = /(\(\s*)*$/.exec(source.slice(Math.max(0, span.start - 200), span.start)) ?? [
    '',
  ];
  const [closing] = /^(\s*\))*/.exec(source.slice(span.end, span.end + 200)) ?? [''];
  const pairs = Math.min(opening.split('(').length, closing.split(')').length) - 1;
  return pairs > parentPairs
    ? {
        start: sourceSpan.start - (opening.length - opening.lastIndexOf('(')),
        end: sourceSpan.end + closing.indexOf(')') + 1,
      }
    : undefined;
}
