import { getBuiltInTools } from '../../analysis/built-in-tools';
import { getNonNullishMembers } from '../../analysis/types';
import { defineCheck } from '../../model/check';
import type { Ng } from '../../ngtsc/toolchain';
import { memoize } from '../../util/collections';

const getSchema = memoize((ng: Ng) => new ng.DomElementSchemaRegistry());

export const unsafeResourceUrl = defineCheck({
  name: 'unsafeResourceUrl',
  docs: {
    group: 'correctness',
    description: 'A string where Angular takes only a trusted resource URL (NG0904).',
  },
  isLocal: true,
  visitor: {
    attribute(node, context) {
      const {
        form,
        name,
        parent: element,
        expressions: [value],
      } = node;
      if (
        !/^(attr\.)?(src|href|data|code(base)?)$/i.test(name) ||
        form === 'event' ||
        !value ||
        element.kind !== 'element'
      ) {
        return;
      }
      const { ts } = context;
      const { ng } = getBuiltInTools(context);
      const property = name.replace(/^attr\./, '');
      const schema = getSchema(ng);
      if (
        schema.securityContext(element.name, property, property !== name) !==
          ng.core.SecurityContext.RESOURCE_URL ||
        context.directivesOf(element).some(({ inputs }) => inputs.has(name))
      ) {
        return;
      }
      const type = context.typeOf(value);
      const members = type ? getNonNullishMembers(context, type) : [];
      // Code often declares a trusted value as a string.
      const isString =
        members.length > 0 &&
        members.every(({ flags }) => flags & ts.TypeFlags.StringLike) &&
        value.kind !== 'pipe' &&
        !/bypassSecurityTrust[^;]*\bas (string|any|unknown)\b|<(string|any)>[^;]*bypassSecurityTrust/.test(
          context.component.getText(),
        );
      if (form === 'interpolated' || isString) {
        context.report({
          at: node.nameSpan,
          message: `Angular takes no string for the ${property} of <${element.name}>, and throws NG0904. Bind the result of DomSanitizer.bypassSecurityTrustResourceUrl, for a URL that you trust.`,
          isLikelyBug: true,
        });
      }
    },
  },
});
