import type { Interpolation, TmplAstNode } from '@angular/compiler';
import type { Span } from '../../model/template-nodes';
import { uniqueBy } from '../../util/collections';
import { type Splice, spliceAll } from '../../util/files/splice';
import { findLastIndexByStart } from '../span';
import type { Ng } from '../toolchain';
import { flattenTemplate } from './flatten';

/** Matches an escape sequence of a JavaScript string, such as `\'` or `\u00a0`. */
const ESCAPE = /\\(u\{[\da-f]+\}|u[\da-f]{4}|x[\da-f]{2}|\r\n|[^])/iy;
const ENTITY = /&#?\w+;/y;
/** The most characters by which earlier escapes in an attribute may have shifted an expression. */
const MAX_SHIFT = 64;

/** The range of one expression in Angular's offsets, with its decoded text. */
interface ExpressionRegion extends Splice {
  /** The file offset of each character, followed by the offset at which the last one ends. */
  readonly offsets: readonly number[];
}

/**
 * Maps Angular's offsets in expressions to offsets in the file. Angular counts an entity such as
 * `&nbsp;`, or an escape such as `\'` in an inline template, as one character of the expression, so
 * all its offsets after that are too small.
 */
export class ExpressionOffsetMapper {
  /** The file's text with the expressions decoded, so that Angular's offsets index into it. */
  readonly text: string;
  private readonly regions: readonly ExpressionRegion[];

  constructor(ng: Ng, roots: readonly TmplAstNode[], text: string, isInline: boolean) {
    const all = flattenTemplate(ng, roots).flatMap(({ parsed, node }): ExpressionRegion[] => {
      const [source, start] = [parsed?.source ?? '', parsed?.sourceSpan.start ?? 0];
      const offsets = source ? alignWithFileNear(text, start, source, isInline) : undefined;
      const parts =
        node instanceof ng.Interpolation
          ? locateInterpolationParts(node, source)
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

  /**
   * Returns an expression's span in file offsets, or undefined if it is outside all expressions.
   */
  toFileSpan<T extends Span>(span: T): T | undefined {
    const region =
      this.regions[findLastIndexByStart(this.regions, span.start, ({ start }) => start)];
    const toFileOffset = (offset: number): number =>
      region?.offsets[offset - region.start] ?? offset;
    return region && span.end <= region.end
      ? { ...span, start: toFileOffset(span.start), end: toFileOffset(span.end) }
      : undefined;
  }
}

/**
 * Locates each `{{ }}` expression in the source of its interpolation, because Angular positions
 * each one separately. `start` is Angular's offset, and `from` is the index in `source`.
 */
function locateInterpolationParts(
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

/** Calls `alignWithFile` at `start` and, for an inline template, at the offsets just after it. */
function alignWithFileNear(
  text: string,
  start: number,
  source: string,
  isInline: boolean,
): number[] | undefined {
  for (let from = start; from <= start + (isInline ? MAX_SHIFT : 0); from++) {
    const offsets = alignWithFile(text, from, source, isInline);
    if (offsets) {
      return offsets;
    }
  }
  return undefined;
}

/**
 * Returns the file offset of each character of the decoded `source`, or undefined if the file's
 * text at `from` does not decode to `source`.
 */
function alignWithFile(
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
    // Angular does not decode an unknown entity, or any entity in a block's parameters.
    const isUndecoded =
      entity && source.startsWith(entity, index) && !text.startsWith('&amp;amp;', offset);
    const encoded =
      (isUndecoded ? undefined : entity) ?? (isInline ? matchAt(ESCAPE, offset) : undefined);
    if (!encoded && text[offset] !== source[index]) {
      return undefined;
    }
    offset += encoded?.length ?? 1;
    const isSurrogatePair =
      encoded && (source.codePointAt(index) ?? 0) > 0xffff && !/^\\u\w{4}$/.test(encoded);
    // A backslash at the end of a line continues the line, and decodes to no character.
    const width = /^\\[\r\n]/.test(encoded ?? '') ? 0 : isSurrogatePair ? 2 : 1;
    offsets.push(...Array<number>(width).fill(offset));
  }
  return offsets;
}
