import type * as ts from 'typescript';
import { getBuiltInTools } from '../../analysis/built-in-tools';
import { isRoute } from '../../analysis/routes/is-route';
import { defineCheck, type PathSegment, type SourceContext } from '../../model/check';
import { getDeclarationName, isWrapper, unwrapExpression } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';

const TARGET_KEYS = ['component', 'loadComponent', 'children', 'loadChildren'];
const ROUTE_KEYS = ['path', 'matcher', 'redirectTo', ...TARGET_KEYS];
/** The pairs of properties that the router refuses. */
const CONFLICTS = [
  ...[...TARGET_KEYS, 'canActivate', 'canMatch'].map((key) => ['redirectTo', key]),
  ['children', 'loadChildren'],
  ['component', 'loadComponent'],
  ['path', 'matcher'],
];

/** The properties of a route. The value is the text of a string literal, or else undefined. */
type Properties = ReadonlyMap<string, string | undefined>;

export const invalidRoute = defineCheck({
  name: 'invalidRoute',
  docs: {
    group: 'correctness',
    description:
      'A route that the router refuses (NG04014), that is never reached, or that redirects to nowhere.',
  },
  isLocal: true,
  visitor: {
    source(list, context) {
      const { ts } = context;
      if (!ts.isArrayLiteralExpression(list)) {
        return;
      }
      let wildcard: Properties | undefined;
      for (const node of list.elements.filter(ts.isObjectLiteralExpression)) {
        const route = readProperties(ts, node);
        const isCandidate = route && ROUTE_KEYS.some((key) => route.has(key));
        if (!isCandidate || !isUsedAsItIs(ts, list) || !isRoute(node, context)) {
          continue;
        }
        const refusal = findRefusal(route);
        const message = refusal
          ? `The router refuses this route with NG04014: ${refusal}.`
          : (describeUnreachable(route, wildcard) ?? describeRedirect(route, node, context));
        if (message) {
          context.report({ at: node.properties[0] ?? node, message, isLikelyBug: true });
        }
        const matchesAll =
          route.get('path') === '**' &&
          !['canMatch', 'outlet', 'children', 'loadChildren'].some((key) => route.has(key));
        wildcard ??= matchesAll ? route : undefined;
      }
    },
  },
});

/** Returns undefined if it is not certain which properties the route has. */
function readProperties(
  ts: Ts,
  { properties }: ts.ObjectLiteralExpression,
): Properties | undefined {
  const entries = new Map<string, string | undefined>();
  for (const item of properties) {
    const value = ts.isPropertyAssignment(item)
      ? unwrapExpression(ts, item.initializer)
      : undefined;
    const key = getDeclarationName(item);
    const mayBeAbsent =
      value &&
      (ts.isConditionalExpression(value) ||
        ts.isBinaryExpression(value) ||
        value.kind === ts.SyntaxKind.NullKeyword ||
        (ts.isIdentifier(value) && value.text === 'undefined'));
    if (!key || mayBeAbsent) {
      return undefined;
    }
    entries.set(key, value && ts.isStringLiteralLike(value) ? value.text : undefined);
  }
  return entries;
}

/** Whether a list goes to the router unchanged, and not through a function that may complete it. */
function isUsedAsItIs(ts: Ts, { parent }: ts.Node): boolean {
  return ts.isCallExpression(parent)
    ? /\b(provideRouter|forRoot|forChild)$/.test(parent.expression.getText())
    : isWrapper(ts, parent) ||
        ts.isPropertyAssignment(parent) ||
        ts.isObjectLiteralExpression(parent) ||
        ts.isArrayLiteralExpression(parent)
      ? isUsedAsItIs(ts, parent)
      : !ts.isPropertyAccessExpression(parent);
}

/** Applies the rules of the router's own validation. */
function findRefusal(route: Properties): string | undefined {
  const path = route.get('path');
  const conflict = CONFLICTS.find((keys) =>
    keys.every((key) => route.has(key) && route.get(key) !== ''),
  );
  if (conflict) {
    return `${conflict.join(' and ')} cannot be used together`;
  }
  if (!['redirectTo', ...TARGET_KEYS].some((key) => route.has(key))) {
    return 'it shows nothing. Give it a component or a redirect, or children: [] if it only runs a guard';
  }
  if (!route.has('path') && !route.has('matcher')) {
    return 'it needs a path or a matcher';
  }
  if (path?.startsWith('/')) {
    return 'a path cannot start with a slash';
  }
  return path === '' && route.has('redirectTo') && !route.has('pathMatch')
    ? "an empty path with a redirect needs a pathMatch, which is usually 'full'"
    : undefined;
}

function describeUnreachable(
  route: Properties,
  wildcard: Properties | undefined,
): string | undefined {
  // The router does not redirect twice in one list, so it can reach the target of the redirect.
  const getStart = (text: string | undefined): string | undefined =>
    text?.replace(/^\//, '').split('/')[0];
  const [target, start] = [wildcard?.get('redirectTo'), route.get('path')].map(getStart);
  const mayBeTarget =
    wildcard?.has('redirectTo') &&
    (target === undefined || !start || start === target || /^[:*]/.test(start));
  return wildcard && !mayBeTarget && !route.has('outlet')
    ? "This route is never reached, because the '**' route before it matches every URL. Move that one to the end."
    : undefined;
}

function describeRedirect(
  route: Properties,
  node: ts.Node,
  context: SourceContext,
): string | undefined {
  const [path, target] = [route.get('path'), route.get('redirectTo')];
  if (path === undefined || !target || /[?#(;]|\.\./.test(target) || route.has('outlet')) {
    return undefined;
  }
  const segments = target
    .split('/')
    .filter(Boolean)
    .map((part): PathSegment => (part.startsWith(':') ? { mayHaveSlashes: false } : part));
  const redirect = `${node.getSourceFile().fileName}#${target}`;
  const leadsNowhere = target.startsWith('/')
    ? context.lacksRoute(segments, false)
    : getBuiltInTools(context).ask('redirectsNowhere', path, redirect, segments);
  return leadsNowhere
    ? `No route matches '${target}', so this redirect fails with NG04002, or ends on the page for unknown URLs.`
    : undefined;
}
