// What older compilers lack, so that the rest is written for the newest. Nothing of theirs is changed.
import type * as Angular from '@angular/compiler';
import type * as TypeScript from 'typescript';
import type { Span } from '../model/template-nodes';

type Ts = typeof TypeScript;
type Ng = typeof Angular;

/** A module, with stand-ins for the exports that it does not have. */
function withFallbacks<T extends object>(
  module: T,
  fallbacks: Partial<Record<keyof T, unknown>>,
): T {
  const missing = Object.entries(fallbacks).filter(([name]) => !(name in module));
  return missing.length === 0 ? module : { ...module, ...Object.fromEntries(missing) };
}

export function withLaterTypeScript(ts: Ts): Ts {
  const never = (): boolean => false;
  return withFallbacks(ts, {
    JSDocParsingMode: {},
    isAutoAccessorPropertyDeclaration: never,
    isSatisfiesExpression: never,
    isTypeOnlyImportDeclaration: (node: TypeScript.Node) =>
      ts.isTypeOnlyImportOrExportDeclaration(node) && !ts.isExportSpecifier(node),
  });
}

/** No node is an instance of it. */
function Absent(): void {}

export function withLaterAngular(ng: Ng): Ng {
  return withFallbacks(ng, {
    BindingType: { Property: 0, Attribute: 1, Class: 2, Style: 3, Animation: 4 },
    ParenthesizedExpression: Absent,
    TmplAstUnknownBlock: Absent,
  });
}

/** Before Angular 20, an assignment is one node. This gives its target as a read, and its value. */
export function assignmentIn(ng: Ng, ast: Angular.AST): [Angular.AST, Angular.AST] | undefined {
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
 * Before Angular 20, parentheses leave no node. This finds a pair around an expression in its text.
 *
 * @param own How many pairs belong to what holds it, as a call's do.
 */
export function unparsedParentheses(
  ng: Ng,
  { span, sourceSpan }: Angular.AST,
  source: string,
  own: number,
): Span | undefined {
  if ((ng.ParenthesizedExpression as unknown) !== Absent) {
    return undefined;
  }
  const [opening] = /(\(\s*)*$/.exec(source.slice(Math.max(0, span.start - 200), span.start)) ?? [
    '',
  ];
  const [closing] = /^(\s*\))*/.exec(source.slice(span.end, span.end + 200)) ?? [''];
  const pairs = Math.min(opening.split('(').length, closing.split(')').length) - 1;
  return pairs > own
    ? {
        start: sourceSpan.start - (opening.length - opening.lastIndexOf('(')),
        end: sourceSpan.end + closing.indexOf(')') + 1,
      }
    : undefined;
}
