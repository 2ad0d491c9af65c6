import type * as ts from 'typescript';
import type { Span } from '../../model/template-nodes';
import { nodeCovering } from '../syntax';
import type { Ts } from '../toolchain';

/** One or more comments in a row, with which Angular marks the code that it generates. */
const MARKS = /(?: ?\/\*[\w:,]+\*\/)+/g;
const SPAN = /\/\*(\d+,\d+)\*\//g;
const HOST_GUARD = '/*hostBindingsBlockGuard*/';

/** The part of a type-check block that stands for the template, or for the host bindings. */
export function sectionOf(block: ts.Node | null, isHost: boolean): ts.Node | undefined {
  const statements = (block as ts.FunctionDeclaration | null)?.body?.statements;
  return statements?.find(
    (statement) =>
      statement
        .getSourceFile()
        .text.slice(statement.pos, statement.pos + 60)
        .includes(HOST_GUARD) === isHost,
  );
}

/**
 * Finds the generated code for a span of a template. Angular's own lookup walks the whole block
 * for each question, and reads types differently in each major.
 */
export class TcbIndex {
  private readonly ends = new Map<string, number>();

  constructor(
    private readonly ts: Ts,
    readonly section: ts.Node,
  ) {
    for (const marks of section
      .getSourceFile()
      .text.slice(section.pos, section.end)
      .matchAll(MARKS)) {
      for (const [, key = ''] of marks[0].matchAll(SPAN)) {
        if (!this.ends.has(key)) {
          this.ends.set(key, section.pos + marks.index);
        }
      }
    }
  }

  /** The outermost expression that the span's first mark follows, without its parentheses. */
  nodeAt({ start, end }: Span): ts.Node | undefined {
    const { ts } = this;
    const offset = this.ends.get(`${start},${end}`);
    if (offset === undefined) {
      return undefined;
    }
    let node = nodeCovering(ts, {
      file: this.section.getSourceFile(),
      start: offset - 1,
      end: offset,
    });
    while (node.parent.end === offset && ts.isExpression(node.parent)) {
      node = node.parent;
    }
    while (ts.isParenthesizedExpression(node)) {
      node = node.expression;
    }
    return node;
  }
}

/** The span of the template that generated code stands for, unless Angular ignores errors there. */
export function spanOfGenerated(ts: Ts, file: ts.SourceFile, offset: number): Span | undefined {
  const marks = new RegExp(MARKS, 'y');
  let span: Span | undefined;
  for (
    let node = nodeCovering(ts, { file, start: offset, end: offset + 1 });
    !ts.isSourceFile(node);
    node = node.parent
  ) {
    marks.lastIndex = node.end;
    const text = marks.exec(file.text)?.[0] ?? '';
    if (text.includes('D:ignore')) {
      return undefined;
    }
    const [, start, end] = /(\d+),(\d+)/.exec(text) ?? [];
    span ??= start === undefined ? undefined : { start: Number(start), end: Number(end) };
  }
  return span;
}

export function withoutMarks(code: string): string {
  return code.replace(MARKS, '');
}
