import type { Interpolation, TmplAstNode } from '@angular/compiler';
import type { Span } from '../../model/template-nodes';
import { uniqueBy } from '../../util/collections';
import { type Splice, spliceAll } from '../../util/files/splice';
import { lastStartingBy } from '../span';
import type { Ng } from '../toolchain';
import { flattenTemplate } from './flatten';

const ESCAPE = /\\(u\{[\da-f]+\}|u[\da-f]{4}|x[\da-f]{2}|\r\n|[^])/iy;
const ENTITY = /&#?\w+;/y;
/** How far escapes before an expression, in the same attribute, are taken to have moved it. */
const MAX_SHIFT = 64;

interface Region extends Splice {
  /** Where each character stands in the file, and where the last one ends. */
  readonly offsets: readonly number[];
}

/**
 * Angular counts an entity such as `&nbsp;`, or an escape such as `\'` in an inline template, as
 * one character of its expression. So the offsets after it fall short of the file's.
 */
export class Offsets {
  /** The file as the offsets of expressions see it. */
  readonly text: string;
  private readonly regions: readonly Region[];

  constructor(ng: Ng, roots: readonly TmplAstNode[], text: string, isInline: boolean) {
    const all = flattenTemplate(ng, roots).flatMap(({ parsed, node }): Region[] => {
      const [source, start] = [parsed?.source ?? '', parsed?.sourceSpan.start ?? 0];
      const offsets = source ? alignNear(text, start, source, isInline) : undefined;
      const parts =
        node instanceof ng.Interpolation
          ? partsOf(node, source)
          : [{ start, from: 0, length: source.length }];
      return (offsets ? parts : []).map((part) => ({
        start: part.start,
        end: part.start + part.length,
        text: source.slice(part.from, part.from + part.length),
        offsets: offsets?.slice(part.from, part.from + part.length + 1) ?? [],
      }));
    });
    // A two-way binding, and the parts of some blocks, share one text.
    this.regions = uniqueBy(all, ({ start }) => String(start))
      .sort((a, b) => a.start - b.start)
      .filter(({ start }, index, list) => start >= (list[index - 1]?.end ?? 0));
    this.text = spliceAll(text, this.regions);
  }

  /** Where a span of an expression really is. `undefined` for one outside the expressions. */
  inFile<T extends Span>(span: T): T | undefined {
    const region = this.regions[lastStartingBy(this.regions, span.start, ({ start }) => start)];
    const at = (offset: number): number => region?.offsets[offset - region.start] ?? offset;
    return region && span.end <= region.end
      ? { ...span, start: at(span.start), end: at(span.end) }
      : undefined;
  }
}

/** Angular places each `{{ }}` on its own, so each is looked up in the source that they share. */
function partsOf(
  { strings, expressions }: Interpolation,
  source: string,
): { start: number; from: number; length: number }[] {
  let next = strings[0]?.length ?? 0;
  return expressions.map(({ sourceSpan: { start, end } }, index) => {
    const from = next + (/^\{\{\s*/.exec(source.slice(next, next + 1000))?.[0].length ?? 0);
    const after = `}}${strings[index + 1] ?? ''}`;
    next = source.indexOf(after, from + end - start) + after.length;
    return { start, from, length: end - start };
  });
}

function alignNear(
  text: string,
  start: number,
  source: string,
  isInline: boolean,
): number[] | undefined {
  for (let from = start; from <= start + (isInline ? MAX_SHIFT : 0); from++) {
    const offsets = align(text, from, source, isInline);
    if (offsets) {
      return offsets;
    }
  }
  return undefined;
}

function align(
  text: string,
  from: number,
  source: string,
  isInline: boolean,
): number[] | undefined {
  const offsets = [from];
  const matchAt = (pattern: RegExp, offset: number): string | undefined => (
    (pattern.lastIndex = offset),
    pattern.exec(text)?.[0]
  );
  for (let offset = from; offsets.length <= source.length;) {
    const index = offsets.length - 1;
    const entity = matchAt(ENTITY, offset);
    // Angular decodes none in the head of a block, nor one that it does not know.
    const isKept =
      entity && source.startsWith(entity, index) && !text.startsWith('&amp;amp;', offset);
    const coded = (isKept ? undefined : entity) ?? (isInline ? matchAt(ESCAPE, offset) : undefined);
    if (!coded && text[offset] !== source[index]) {
      return undefined;
    }
    offset += coded?.length ?? 1;
    const isWide = coded && (source.codePointAt(index) ?? 0) > 0xffff && !/^\\u\w{4}$/.test(coded);
    // A backslash at the end of a line stands for nothing.
    const width = /^\\[\r\n]/.test(coded ?? '') ? 0 : isWide ? 2 : 1;
    offsets.push(...Array<number>(width).fill(offset));
  }
  return offsets;
}
