import type * as Angular from '@angular/compiler';
import type { Content } from '../../model/template-nodes';
import { getOrCompute } from '../../util/collections';
import type { Ng } from '../toolchain';
import { MarkupConverter } from './markup';

export interface TemplateContent {
  readonly text: string;
  readonly roots: readonly Content[];
}

const cache = new WeakMap<object, TemplateContent>();

/** Converts a template for code that needs only its structure, and not its types. */
export function toTemplateContent(ng: Ng, nodes: readonly Angular.TmplAstNode[]): TemplateContent {
  return getOrCompute(cache, nodes, () => {
    const text = nodes[0]?.sourceSpan.start.file.content ?? '';
    return { text, roots: new MarkupConverter(ng, text).convertContent(nodes, undefined) };
  });
}
