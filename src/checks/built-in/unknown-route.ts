import { defineCheck, type SourceContext } from '../../model/check';
import {
  describeMissingRoute,
  type Link,
  readLinkPath,
  readSourceLink,
  readTemplateLink,
} from '../../analysis/routes/links';

export const unknownRoute = defineCheck({
  name: 'unknownRoute',
  docs: {
    group: 'correctness',
    description: 'A literal link or `navigate` that no route matches.',
  },
  isLocal: true,
  visitor: {
    attribute: (node, context) => checkLink(readTemplateLink(node, context), context),
    source(node, context) {
      const link = readSourceLink(node, context);
      // URLs with `${ }` came later, so they are left to `unknownRouteSegment`.
      if (link && !context.ts.isTemplateExpression(link.at as typeof node)) {
        checkLink(link, context);
      }
    },
  },
});

/** Reports a link that matches no route, or that has a query or a fragment in its path. */
function checkLink(link: Link | undefined, context: SourceContext): void {
  if (!link) {
    return;
  }
  const path = readLinkPath(link, false);
  const { text } = path;
  const message =
    /\?\w+=|#\w/.test(text) && !/^\w+:/.test(text)
      ? `The router escapes the '${/[?#]/.exec(text)?.[0] ?? ''}' in '${text}' and takes it for a part of the path. Pass that as queryParams or fragment.`
      : describeMissingRoute(link, path, context);
  if (message) {
    context.report({ at: link.at, message, isLikelyBug: true });
  }
}
