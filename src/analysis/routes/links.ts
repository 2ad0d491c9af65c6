import type * as ts from 'typescript';
import type { PathSegment, Report, SourceContext, TemplateContext } from '../../model/check';
import type { Attribute, Expression } from '../../model/template-nodes';
import { getDeclarationName } from '../../ngtsc/syntax';
import { getNonNullishMembers, isInPackage, type TypeTools } from '../types';

const NAVIGATION_METHODS = ['navigate', 'navigateByUrl', 'createUrlTree'];

/** The placeholder for a `{{ }}` or a `${ }` in a URL. */
const PLACEHOLDER = '\0';

/** The most values in a path that are followed, because each multiplies the paths to try. */
const MAX_VALUES = 4;

/** A `routerLink`, or a call that navigates. */
export interface Link {
  readonly at: Report['at'];
  /**
   * The router's commands. The first can have several segments. An undefined command is one that
   * cannot be read, so nothing after it is known.
   */
  readonly commands: readonly (PathSegment | undefined)[];
  /** Whether the path starts at the root. Otherwise it depends on the route that is shown. */
  readonly isFromRoot: boolean;
}

export function readTemplateLink(node: Attribute, context: TemplateContext): Link | undefined {
  const element = node.parent;
  if (
    node.name !== 'routerLink' ||
    element.kind !== 'element' ||
    !context.directivesOf(element).some(({ name }) => name.startsWith('RouterLink'))
  ) {
    return undefined;
  }
  const readCommand = (item: Expression): PathSegment | undefined =>
    item.kind === 'literal' && typeof item.value === 'string'
      ? item.value
      : context.textOf(node).includes('...')
        ? undefined
        : readValue(context, context.typeOf(item), false);
  const [value] = node.expressions;
  const isList = value?.kind === 'other' && context.textOf(value).startsWith('[');
  const commands =
    node.form === 'static'
      ? [node.value]
      : node.form === 'bound' && value
        ? (isList ? value.operands : [value]).map(readCommand)
        : splitUrl(
            [node.value, ...listTextsAfterValues(node, context)],
            node.expressions.map((item) => readValue(context, context.typeOf(item), true)),
          );
  return { at: node, commands, isFromRoot: startsWithSlash(commands) };
}

export function readSourceLink(node: ts.Node, context: SourceContext): Link | undefined {
  const { ts, checker } = context;
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) {
    return undefined;
  }
  const [first, extras] = node.arguments;
  const declaration =
    first && NAVIGATION_METHODS.includes(node.expression.name.text)
      ? checker.getResolvedSignature(node)?.declaration
      : undefined;
  if (!first || !declaration || !isInPackage(declaration, '@angular/router/')) {
    return undefined;
  }
  if (ts.isArrayLiteralExpression(first)) {
    const commands = first.elements.map((item) =>
      ts.isStringLiteralLike(item)
        ? item.text
        : ts.isSpreadElement(item)
          ? undefined
          : readValue(context, checker.getTypeAtLocation(item), false),
    );
    const mayBeRelative =
      extras &&
      (!ts.isObjectLiteralExpression(extras) ||
        extras.properties.some((item) => ['', 'relativeTo'].includes(getDeclarationName(item))));
    return { at: first, commands, isFromRoot: !mayBeRelative || startsWithSlash(commands) };
  }
  const removeQuery = (text: string): string => text.replace(/[?#].*/s, '');
  if (ts.isTemplateExpression(first)) {
    const { head, templateSpans } = first;
    const texts = [head, ...templateSpans.map(({ literal }) => literal)].map(({ text }) => text);
    const commands = splitUrl(
      removeQuery(texts.join(PLACEHOLDER)).split(PLACEHOLDER),
      templateSpans.map(({ expression }) =>
        readValue(context, checker.getTypeAtLocation(expression), true),
      ),
    );
    return { at: first, commands, isFromRoot: true };
  }
  const url = ts.isStringLiteralLike(first) ? removeQuery(first.text) : undefined;
  return { at: first, commands: [url], isFromRoot: true };
}

/** The part of a link's path that can be read. */
export interface LinkPath {
  /** The path, with `…` for each value. */
  readonly text: string;
  readonly segments: readonly PathSegment[];
  /** Whether the link goes on after these segments. */
  readonly isPrefix: boolean;
}

/** Reads a link's path up to its first value or, with `followsValues`, as far as it can. */
export function readLinkPath({ commands }: Link, followsValues: boolean): LinkPath {
  let valuesLeft = followsValues ? MAX_VALUES : 0;
  // The router splits only the first command at slashes. So a value there can be any path.
  const end = commands.findIndex((command, index) =>
    typeof command === 'string'
      ? index > 0 && command.includes('/')
      : command === undefined || index === 0 || valuesLeft-- === 0,
  );
  const known = (end < 0 ? commands : commands.slice(0, end)) as PathSegment[];
  return {
    text: known.map((command) => (typeof command === 'string' ? command : '…')).join('/'),
    segments: known.flatMap<PathSegment>((command) =>
      typeof command === 'string' ? command.split('/').filter(Boolean) : command,
    ),
    isPrefix: end >= 0,
  };
}

/** Returns a message if a link starts at the root and no route matches its path. */
export function describeMissingRoute(
  { isFromRoot }: Link,
  { text, segments, isPrefix }: LinkPath,
  context: SourceContext,
): string | undefined {
  // A scheme, matrix parameters, outlets, escapes, a query and `..` are not plain segments.
  const isPlain = !/^\w+:|[;(%]|\?\w+=|#\w|(^|\/)\.\.?(\/|$)/.test(text);
  const path = text.split('/').filter(Boolean).join('/');
  return isFromRoot && isPlain && context.lacksRoute(segments, isPrefix)
    ? `No route matches '/${path}${isPrefix ? '/…' : ''}', so this leads nowhere.`
    : undefined;
}

function startsWithSlash([first]: Link['commands']): boolean {
  return typeof first === 'string' && first.startsWith('/');
}

/**
 * Returns the segment for a string or a number. Any other value may be an object of matrix
 * parameters or outlets, which is no segment.
 */
function readValue(
  tools: TypeTools,
  type: ts.Type | undefined,
  isInUrl: boolean,
): PathSegment | undefined {
  const { StringLike, NumberLike } = tools.ts.TypeFlags;
  const parts = type ? getNonNullishMembers(tools, type) : [];
  return parts.length > 0 && parts.every(({ flags }) => flags & (StringLike | NumberLike))
    ? { mayHaveSlashes: isInUrl && parts.some(({ flags }) => flags & StringLike) }
    : undefined;
}

/** Lists the text that follows each `{{ }}` of an attribute. */
function listTextsAfterValues(node: Attribute, context: TemplateContext): string[] {
  return context
    .textOf(node)
    .replace(/\\?["']$/, '')
    .split(/\{\{.*?\}\}/s)
    .slice(1);
}

/** Converts a URL, given as its texts and the values between them, into commands. */
function splitUrl(
  texts: readonly string[],
  values: readonly (PathSegment | undefined)[],
): Link['commands'] {
  const parts = texts.join(PLACEHOLDER).split('/');
  const start = parts.findIndex((part) => part.includes(PLACEHOLDER));
  if (start < 0) {
    return [parts.join('/')];
  }
  const remaining = [...values];
  return [
    parts.slice(0, start).join('/') + (start > 0 ? '/' : ''),
    ...parts
      .slice(start)
      .map((part) =>
        start > 0 && part === PLACEHOLDER
          ? remaining.shift()
          : part.includes(PLACEHOLDER)
            ? undefined
            : part,
      ),
  ];
}
