import type * as ts from 'typescript';
import type { Fix } from '../../model/check';
import { unwrapExpression } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';

/** A diagnostic in a template. */
export interface TemplateFixContext {
  readonly ts: Ts;
  readonly component: ts.ClassDeclaration;
  /** The string literal of an inline template. */
  readonly literal: ts.Node | undefined;
  /** The text that `start` and `end` are offsets into. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly message: string;
}

/** How many characters before a diagnostic are searched for its context. */
const LOOK_BACK_LENGTH = 300;

const replace = (isSafe: boolean, start: number, end: number, text: string): Fix => ({
  isSafe,
  edits: [{ start, end, text }],
});
const getTextBefore = ({ text, start }: TemplateFixContext): string =>
  text.slice(Math.max(0, start - LOOK_BACK_LENGTH), start);

/** Rewrites `a.b` to `a['b']`, and `a?.b` to `a?.['b']`. */
function useBrackets(context: TemplateFixContext): Fix | undefined {
  const { text, start, end } = context;
  const name = text.slice(start, end);
  const dot = /(\?\.|\.)$/.exec(getTextBefore(context))?.[0];
  const quote = chooseQuote(context);
  return dot && /^[\w$]+$/.test(name)
    ? replace(true, dot === '.' ? start - 1 : start, end, `[${quote}${name}${quote}]`)
    : undefined;
}

/** Chooses a quote that does not end the enclosing attribute and, if possible, needs no escape. */
function chooseQuote(context: TemplateFixContext): string {
  // Finds the opening quote of an attribute value that is not closed yet.
  const [, attributeQuote] = /=\\?(["'])(?:(?!\1)[^])*$/.exec(getTextBefore(context)) ?? [];
  return (attributeQuote ?? context.literal?.getText()[0]) === "'" ? '"' : "'";
}

/** Rewrites `a?.b` to `a.b`, if `a` is a member of the component that is never nullish. */
function dropOptionalChain(context: TemplateFixContext): Fix | undefined {
  // Matches `name?.` or `this.name?.`, unless it continues a longer chain such as `a.name?.`.
  const name = /(?<![\w$.?!)\]]\s*|\.\s*)(?:this\.)?([\w$]+)\?\.$/.exec(
    getTextBefore(context),
  )?.[1];
  return name && isNeverNullish(context, name)
    ? replace(false, context.start - 2, context.start - 1, '')
    : undefined;
}

/** Rewrites `a ?? b` to `a`, if `a` is a member of the component that is never nullish. */
function dropFallback(context: TemplateFixContext): Fix | undefined {
  const [, value, name] =
    /^((?:this\.)?([\w$]+))\s*\?\?/.exec(context.text.slice(context.start, context.end)) ?? [];
  return value && name && isNeverNullish(context, name)
    ? replace(false, context.start + value.length, context.end, '')
    : undefined;
}

/**
 * Whether a member of the component is certain to have a value. In old code its type does not prove
 * that, so the member must be read-only and initialised with a literal or with `new`.
 */
function isNeverNullish({ ts, component, text }: TemplateFixContext, name: string): boolean {
  const member = component.members
    .filter(ts.isPropertyDeclaration)
    .find((item) => item.name.getText() === name);
  const word = name.replaceAll('$', '\\$');
  // A template reference or variable with the same name would hide the member.
  const isShadowed = new RegExp(
    String.raw`(#|\blet[ -]|\bas |\bref-|@for\s*\(\s*|,\s*)${word}(?![\w$?.])`,
  ).test(text);
  // An assignment, an `inputs:` list or a call like `Object.assign(this, …)` could overwrite it.
  const isReassigned = new RegExp(
    String.raw`this\.${word}\s*[?|&]*=[^=]|\binputs\s*:|\(\s*this\s*,`,
  ).test(component.getText());
  if (
    !member?.initializer ||
    isShadowed ||
    isReassigned ||
    ts.getDecorators(member)?.length ||
    !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Readonly)
  ) {
    return false;
  }
  const value = unwrapExpression(ts, member.initializer);
  return (
    ts.isNewExpression(value) ||
    ts.isObjectLiteralExpression(value) ||
    ts.isArrayLiteralExpression(value) ||
    ts.isLiteralExpression(value)
  );
}

/** Rewrites `([name])` to `[(name)]`. */
function fixBananaInBox({ text, start, end }: TemplateFixContext): Fix | undefined {
  const name = /^\(\[([^\]]+)\]\)/.exec(text.slice(start, end))?.[1];
  return name ? replace(false, start, start + name.length + 4, `[(${name})]`) : undefined;
}

/** Adds `()` after a signal or function that is not called. */
function addCallParentheses({ text, start, end }: TemplateFixContext): Fix | undefined {
  // The diagnostic covers either the name, or a whole event binding such as `(click)="save"`.
  const found = /^([\w$.]+)$|^(\([^)]+\)=["']\s*[\w$.]+)\s*["']$/.exec(text.slice(start, end));
  const offset = start + ((found?.[1] ?? found?.[2])?.length ?? 0);
  return found ? replace(false, offset, offset, '()') : undefined;
}

function importControlFlow({ text, start, end }: TemplateFixContext): Fix | undefined {
  const name = /^\*?ng(If|For|SwitchCase|SwitchDefault)$/.exec(text.slice(start, end))?.[1];
  return name
    ? { isSafe: false, edits: [], imports: [{ name: `Ng${name}`, from: '@angular/common' }] }
    : undefined;
}

/** Rewrites `size="3"` to `[size]="3"` for an input that takes a number, and likewise for a boolean. */
function bindLiteral({ text, start, end, message }: TemplateFixContext): Fix | undefined {
  const [, , number, boolean] =
    /^=(["'])(?:(-?(?:0|[1-9]\d*)(?:\.\d+)?)|(true|false))\1/.exec(text.slice(end, end + 30)) ?? [];
  const [, type = ''] =
    /^Type '(?:string|"[^"]*")' is not assignable to type '([^']*)'/.exec(message) ?? [];
  const fits = (number && /\bnumber\b/.test(type)) ?? (boolean && /\bboolean\b/.test(type));
  return fits && /\s/.test(text[start - 1] ?? '')
    ? replace(false, start, end, `[${text.slice(start, end)}]`)
    : undefined;
}

export const TEMPLATE_FIXES: Readonly<
  Record<string, (context: TemplateFixContext) => Fix | undefined>
> = {
  TS2322: bindLiteral,
  TS4111: useBrackets,
  NG8101: fixBananaInBox,
  NG8102: dropFallback,
  NG8103: importControlFlow,
  NG8107: dropOptionalChain,
  NG8109: addCallParentheses,
  NG8111: addCallParentheses,
  NG8117: addCallParentheses,
};
