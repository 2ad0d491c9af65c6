import type * as ts from 'typescript';
import { defineCheck, type TemplateContext } from '../../model/check';
import type { Span } from '../../model/template-nodes';

export const deprecatedInTemplate = defineCheck({
  name: 'deprecatedInTemplate',
  docs: {
    group: 'escapes',
    description: 'A deprecated component, directive, pipe, input, output or member.',
  },
  isLocal: true,
  visitor: {
    element(node, context) {
      for (const { name, selector, declaration, inputs, outputs } of node.name === ':host'
        ? []
        : context.directivesOf(node)) {
        const selectorAttribute = node.attributes.find((attribute) =>
          selector.includes(`[${attribute.name}]`),
        );
        if (
          reportIfDeprecated(
            name,
            [declaration],
            selectorAttribute?.nameSpan ?? node.startTag,
            context,
          )
        ) {
          continue;
        }
        for (const attribute of node.attributes.filter(
          ({ form }) => form !== 'reference' && form !== 'variable',
        )) {
          const property = (attribute.form === 'event' ? outputs : inputs).get(attribute.name);
          const member =
            property === undefined
              ? undefined
              : context.checker.getTypeAtLocation(declaration).getProperty(property);
          const setters = getUsedDeclarations(member, context, 'set');
          reportIfDeprecated(attribute.name, setters, attribute.nameSpan, context);
        }
      }
    },
    expression(node, context) {
      if (node.kind === 'pipe') {
        const overload = context.signatureOf(node)?.declaration;
        const pipe = context.symbolOf(node)?.declarations?.slice(0, 1) ?? [];
        if (!reportIfDeprecated(node.name, pipe, node.nameSpan, context) && overload) {
          reportIfDeprecated(node.name, [overload], node.nameSpan, context);
        }
      } else if (node.kind === 'read') {
        const members = getUsedDeclarations(context.symbolOf(node), context, 'get');
        const isCalled =
          members.length > 1 && node.parent.kind === 'call' && node.parent.operands[0] === node;
        const overload = isCalled ? context.signatureOf(node.parent)?.declaration : undefined;
        reportIfDeprecated(node.name, overload ? [overload] : members, node.nameSpan, context);
      }
    },
  },
});

/**
 * Returns a symbol's declarations. For an accessor pair, returns only the accessor that is used.
 */
function getUsedDeclarations(
  symbol: ts.Symbol | undefined,
  { ts }: TemplateContext,
  accessorKind: 'get' | 'set',
): ts.Node[] {
  const all = symbol?.declarations ?? [];
  const used = all.filter((node) =>
    accessorKind === 'get' ? ts.isGetAccessor(node) : ts.isSetAccessor(node),
  );
  return used.length > 0 ? used : all;
}

function reportIfDeprecated(
  name: string,
  declarations: readonly ts.Node[],
  at: Span,
  context: TemplateContext,
): boolean {
  const { ts } = context;
  const tags = declarations.map((node) => readDeprecationText(ts, node));
  const isDeprecated = tags.length > 0 && tags.every((tag) => tag !== undefined);
  if (isDeprecated) {
    context.report({
      at,
      message: `'${name}' is deprecated and may be removed. ${tags[0] ?? ''}`.trim(),
    });
  }
  return isDeprecated;
}

/**
 * Returns the text of a node's `@deprecated` tag, or `undefined` if it has none. It reads the
 * source text, because the compiler does not parse JSDoc that no type error depends on.
 */
function readDeprecationText(ts: TemplateContext['ts'], node: ts.Node): string | undefined {
  // The cache follows the comments of what a file exports, but not those in a function's body. Those
  // are read through a method, which records the file.
  const file = node.getSourceFile();
  const text = ts.findAncestor(node, ts.isBlock) ? file.getFullText() : file.text;
  const comments = (ts.getLeadingCommentRanges(text, node.pos) ?? []).concat(
    ts.getTrailingCommentRanges(text, node.pos) ?? [],
  );
  const doc = comments
    .map(({ pos, end }) => text.slice(pos, end))
    .findLast((comment) => comment.startsWith('/**'));
  // The tag's text ends at the next tag, at a blank line, or at the end of the comment.
  return /[\s*]@deprecated\b(.*?)(?:\n\s*\*\s*(?:@\w|\r?\n)|\*\/)/s
    .exec(doc ?? '')?.[1]
    ?.replace(/\s*\n\s*\*?\s*/g, ' ')
    .trim();
}
