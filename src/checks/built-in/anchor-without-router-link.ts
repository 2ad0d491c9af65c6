import { defineCheck } from '../../model/check';
import { attributeOf, isNonBindable } from '../../model/template-walk';

/** The placeholder for a `{{ }}` in a URL. */
const INTERPOLATION_PLACEHOLDER = '\0';

export const anchorWithoutRouterLink = defineCheck({
  name: 'anchorWithoutRouterLink',
  docs: {
    group: 'correctness',
    description: "An `href` to one of the app's routes, which reloads the app.",
  },
  isLocal: true,
  visitor: {
    element(node, context) {
      const href = node.name === 'a' && context.hasRouter ? attributeOf(node, 'href') : undefined;
      if (!href || href.form === 'bound' || isNonBindable(node)) {
        return;
      }
      const hrefText =
        href.form === 'static'
          ? href.value
          : context.textOf(href).replace(/^[^=]*=\s*\\?["']?|\\?["']$/g, '');
      const url = hrefText.trim().replace(/\{\{.*?\}\}/gs, INTERPOLATION_PLACEHOLDER);
      const [, path = '', query, fragment] = /^([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s.exec(url) ?? [];
      // Not a route: an empty path, another scheme or host, a file name, or a trailing slash, which
      // only a server produces.
      const isOutsideApp = /^$|^(\w[\w+.-]*:|\/\/)|\.\w{1,5}$|[^.]\/$/.test(path);
      // Without a leading slash, href starts from <base> and routerLink from the current route.
      const segments = path
        .replace(/^\.?\//, '')
        .split('/')
        .filter(Boolean);
      if (
        isOutsideApp ||
        !context.isRoute(
          segments.map((item) => (item.includes(INTERPOLATION_PLACEHOLDER) ? undefined : item)),
        )
      ) {
        return;
      }
      const target = attributeOf(node, 'target');
      const leavesOnPurpose =
        attributeOf(node, 'download') ??
        (target?.value === '_self' ? undefined : target) ??
        /\bexternal\b/.exec(attributeOf(node, 'rel')?.value ?? '');
      // A click handler or a directive may handle the navigation itself.
      const isHandled =
        node.attributes.some(({ form, name }) => form === 'event' && name === 'click') ||
        attributeOf(node, 'routerLink') ||
        context.directivesOf(node).length > 0;
      if (leavesOnPurpose || isHandled) {
        return;
      }
      const link = [
        `routerLink="/${segments.join('/')}"`,
        ...(query ? [`[queryParams]="${formatQueryParams(query)}"`] : []),
        ...(fragment ? [`fragment="${fragment}"`] : []),
      ].join(' ');
      const isFixable =
        href.form === 'static' && href.name === 'href' && /^\/[\w/#-]*(\?[\w=&#-]*)?$/.test(url);
      const edit =
        query || fragment
          ? { start: href.start, end: href.end, text: link }
          : { ...href.nameSpan, text: 'routerLink' };
      context.report({
        at: href,
        message: `This link reloads the whole app and loses its state. Write ${link.replaceAll(INTERPOLATION_PLACEHOLDER, '…')}, or add rel="external" if the server handles it.`,
        fix: isFixable
          ? {
              isSafe: false,
              edits: [edit],
              imports: [{ name: 'RouterLink', from: '@angular/router' }],
            }
          : undefined,
      });
    },
  },
});

/** Formats a query string as a `queryParams` object: `tab=1` becomes `{ tab: '1' }`. */
function formatQueryParams(query: string): string {
  const params = new URLSearchParams(query);
  const quote = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;
  const entries = [...new Set(params.keys())].map((key) => {
    const values = params.getAll(key).map(quote);
    return `${/^[a-z_]\w*$/i.test(key) ? key : quote(key)}: ${values.length > 1 ? `[${values.join(', ')}]` : values.join()}`;
  });
  return `{ ${entries.join(', ')} }`;
}
