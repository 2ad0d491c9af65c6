import { defineCheck, type SourceContext } from '../../model/check';
import {
  describeMissingRoute,
  type Link,
  readLinkPath,
  readSourceLink,
  readTemplateLink,
} from '../../analysis/routes/links';

export const unknownRouteSegment = defineCheck({
  name: 'unknownRouteSegment',
  docs: {
    group: 'correctness',
    description: 'A link with a parameter, whose other segments no route matches.',
  },
  isLocal: true,
  yieldsTo: ['unknownRoute'],
  visitor: {
    attribute: (node, context) => checkLink(readTemplateLink(node, context), context),
    source: (node, context) => checkLink(readSourceLink(node, context), context),
  },
});

function checkLink(link: Link | undefined, context: SourceContext): void {
  const path = link && readLinkPath(link, true);
  const message =
    link &&
    path?.segments.some((segment) => typeof segment !== 'string') &&
    describeMissingRoute(link, path, context);
  if (message) {
    context.report({ at: link.at, message, isLikelyBug: true });
  }
}
