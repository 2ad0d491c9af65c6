import { defineCheck } from '../../model/check';
import { attributeOf } from '../../model/template-walk';

/** Another scheme or host, a fragment, a query, or a folder that a server usually owns. */
const NOT_A_ROUTE =
  /^(\w[\w+.-]*:|\/\/|[#?]|(\.?\/)?(api|assets|static|media|public|files|downloads?|oauth2?|saml)(\/|$))/i;

export const anchorWithoutRouterLink = defineCheck({
  name: 'anchorWithoutRouterLink',
  docs: {
    group: 'correctness',
    description: 'A relative `href` that reloads an app with a router.',
  },
  isLocal: true,
  visitor: {
    element(node, context) {
      const href = node.name === 'a' && context.hasRouter ? attributeOf(node, 'href') : undefined;
      if (!href || href.form === 'bound' || !isRoute(href.value, context.textOf(href))) {
        return;
      }
      const target = attributeOf(node, 'target');
      const leavesOnPurpose =
        attributeOf(node, 'download') ??
        (target?.value === '_self' ? undefined : target) ??
        /\bexternal\b/.exec(attributeOf(node, 'rel')?.value ?? '');
      // A handler or a directive may take the click over.
      const isHandled =
        node.attributes.some(({ form, name }) => form === 'event' && name === 'click') ||
        attributeOf(node, 'routerLink') ||
        context.directivesOf(node).length > 0;
      if (leavesOnPurpose || isHandled) {
        return;
      }
      // Without a leading slash, href starts from <base> and routerLink from the current route.
      const isPlain =
        href.form === 'static' && href.name === 'href' && /^\/[^?#]*$/.test(href.value);
      const path = href.value.replace(/^(\.?\/)?/, '/').replace(/[?#].*/, '');
      context.report({
        at: href,
        message: `This link reloads the whole app and loses its state. Write routerLink="${path}${href.form === 'static' ? '' : '…'}", or add rel="external" if the server handles it.`,
        fix: isPlain
          ? {
              isSafe: false,
              edits: [{ ...href.nameSpan, text: 'routerLink' }],
              imports: [{ name: 'RouterLink', from: '@angular/router' }],
            }
          : undefined,
      });
    },
  },
});

function isRoute(start: string, attribute: string): boolean {
  const url = start.trim();
  const isFile = /\.\w{1,5}\s*([?#].*)?["']?$/s.test(attribute.replace(/\{\{.*?\}\}/gs, 'x'));
  // The router makes no trailing slash, and server frameworks do.
  const isFolder = /\w\/([?#].*)?["']?$/s.test(attribute.replace(/\{\{.*?\}\}/gs, 'x'));
  return url !== '' && !NOT_A_ROUTE.test(url) && !isFile && !isFolder;
}
