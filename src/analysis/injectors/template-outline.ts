import type { TemplateOutline } from '../../model/code-summary';
import type { Content, Element } from '../../model/template-nodes';
import { attributeOf, descendantsOf } from '../../model/template-walk';
import { uniqueBy } from '../../util/collections';

export const BLOCK_TAG = '@';
export const DEFER_TAG = '@defer';
/** A selector would not test for a longer value. */
const MAX_VALUE_LENGTH = 30;

/** Reduces a template to what decides which directives and pipes it creates, and where. */
export function outlineTemplate(roots: readonly Content[]): TemplateOutline {
  return outline('', [], roots);
}

function outline(
  tag: string,
  bindings: Parameters<typeof descendantsOf>[0],
  content: readonly Content[],
): TemplateOutline {
  const pipes = descendantsOf([...bindings, ...content.filter(({ kind }) => kind === 'text')])
    .filter((node) => node.kind === 'pipe')
    .map(({ name }) => name);
  const children = content.flatMap((node) =>
    node.kind === 'text'
      ? []
      : node.kind === 'block'
        ? outline(node.name === 'defer' ? DEFER_TAG : BLOCK_TAG, node.expressions, node.children)
        : outline(
            describeTag(node),
            node.attributes,
            attributeOf(node, 'ngNonBindable') ? [] : node.children,
          ),
  );
  return {
    tag,
    ...(pipes.length > 0 && { pipes: [...new Set(pipes)] }),
    ...(children.length > 0 && { children: uniqueBy(children, (item) => JSON.stringify(item)) }),
  };
}

/** Returns an element's tag and the attributes that a selector can match, one on each line. */
export function describeTag({ name, attributes }: Element): string {
  const lines = attributes
    .filter(({ form }) => form !== 'reference' && form !== 'variable')
    .map(({ name: key, form, value }) =>
      form === 'static' && value && (key === 'class' || value.length <= MAX_VALUE_LENGTH)
        ? `${key}=${value.replace(/\s+/g, ' ')}`
        : key,
    );
  return [name.replace(/^\w+:/, ''), ...lines].join('\n');
}
