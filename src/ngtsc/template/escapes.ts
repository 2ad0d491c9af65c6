import type { TmplAstNode } from '@angular/compiler';
import type { Span } from '../../model/template-nodes';
import { uniqueBy } from '../../util/collections';
import { type Splice, spliceAll } from '../../util/files/splice';
import type { Ng } from '../toolchain';
import { flattenTemplate } from './flatten';

const ESCAPE = /\\(u\{[\da-f]+\}|u[\da-f]{4}|x[\da-f]{2}|[^])/iy;
/** How far escapes before an expression, in the same attribute, are taken to have moved it. */
const MAX_SHIFT = 64;

interface Region extends Splice {
  /** Where each character stands in the file, and where the last one ends. */
  readonly offsets: readonly number[];
}

/**
 * In an inline template, Angular counts an escape such as `\'` as one character of its expression,
 * so the offsets after it fall short of the file's.
 */
export class Escapes {
  /** The file as the offsets of expressions see it. */
  readonly text: string;
  private readonly regions: readonly Region[];

  constructor(ng: Ng, roots: readonly TmplAstNode[], text: string) {
    const all = flattenTemplate(ng, roots).flatMap(({ parsed }) =>
      parsed?.source ? (findRegion(text, parsed.sourceSpan.start, parsed.source) ?? []) : [],
    );
    // A two-way binding, and the parts of some blocks, share one text.
    this.regions = uniqueBy(all, ({ start }) => String(start))
      .sort((a, b) => a.start - b.start)
      .filter(({ start }, index, list) => start >= (list[index - 1]?.end ?? 0));
    this.text = spliceAll(text, this.regions);
  }

  /** Where a span of an expression really is. `undefined` for one outside the expressions. */
  inFile<T extends Span>(span: T): T | undefined {
    const region = this.regions.find(({ start, end }) => start <= span.start && span.end <= end);
    const at = (offset: number): number => region?.offsets[offset - region.start] ?? offset;
    return region && { ...span, start: at(span.start), end: at(span.end) };
  }
}

function findRegion(text: string, start: number, source: string): Region | undefined {
  for (let from = start; from <= start + MAX_SHIFT; from++) {
    const offsets = align(text, from, source);
    if (offsets) {
      return { start, end: start + source.length, text: source, offsets };
    }
  }
  return undefined;
}

function align(text: string, from: number, source: string): number[] | undefined {
  const offsets = [from];
  for (let index = 0, offset = from; index < source.length; index++) {
    ESCAPE.lastIndex = offset;
    const escape = ESCAPE.exec(text)?.[0];
    if (!escape && text[offset] !== source[index]) {
      return undefined;
    }
    offsets.push((offset += escape?.length ?? 1));
  }
  return offsets;
}
