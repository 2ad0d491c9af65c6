import { blameMissingMember, hasMember } from '../../analysis/assertions';
import { defineCheck } from '../../model/check';

export const templateAnyCast = defineCheck({
  name: 'templateAnyCast',
  docs: { group: 'escapes', description: '`$any()` in a template.' },
  isLocal: true,
  visitor: {
    expression(node, context) {
      const [callee, value] = node.kind === 'call' ? node.operands : [];
      if (
        value &&
        callee?.kind === 'read' &&
        callee.name === '$any' &&
        context.textOf(callee) === '$any'
      ) {
        const type = context.typeOf(value);
        const read = node.parent.kind === 'read' ? node.parent : undefined;
        const isNeedless =
          type &&
          ((type.flags & context.ts.TypeFlags.Any) !== 0 ||
            (read && hasMember(context, type, read.name)));
        const needsParentheses = !['read', 'call', 'index'].includes(value.kind);
        const edits = needsParentheses
          ? [{ start: callee.start, end: callee.end, text: '' }]
          : [
              { start: node.start, end: value.start, text: '' },
              { start: value.end, end: node.end, text: '' },
            ];
        context.report({
          at: node,
          fix: isNeedless ? { isSafe: true, edits } : undefined,
          cause: read && blameMissingMember(type),
          message: `$any() turns off type checking for '${context.textOf(value)}'. Narrow it with @if, or type it in the component.`,
        });
      }
    },
  },
});
