import { isDeepStrictEqual } from 'node:util';
import type * as ts from 'typescript';
import type { Span } from '../../model/template-nodes';
import { remembered } from '../../util/collections';
import { type Compilation, componentFileOf } from '../private-api/compilation';
import { MARKS } from '../private-api/type-check-block';
import { spanOf } from '../span';
import { decoratedClasses, nodeCovering } from '../syntax';
import type { Ts } from '../toolchain';

const cache = new WeakMap<ts.Node, GeneratedCode>();

/** Returns the generated code that type-checks a class's template or its host bindings. */
export function generatedCodeOf(
  program: Compilation,
  owner: ts.ClassDeclaration,
  isHost: boolean,
): GeneratedCode | undefined {
  const section = program.generatedCodeOf(owner, isHost);
  return (
    section && remembered(cache, section, () => new GeneratedCode(program.toolchain.ts, section))
  );
}

/**
 * Finds the generated code for a span of a template. Angular's own lookup walks the whole
 * type-check block on each call, and reads types differently in each major.
 */
export class GeneratedCode {
  /** A map from a template span (`start,end`) to the offset at which its generated code ends. */
  private readonly ends = new Map<string, number>();

  constructor(
    private readonly ts: Ts,
    readonly section: ts.Node,
  ) {
    for (const marks of section
      .getSourceFile()
      .text.slice(section.pos, section.end)
      .matchAll(MARKS.run)) {
      for (const span of marks[0].matchAll(MARKS.span)) {
        const key = span.slice(1).join();
        if (!this.ends.has(key)) {
          this.ends.set(key, section.pos + marks.index);
        }
      }
    }
  }

  /** Finds the outermost expression before the span's first marker, without its parentheses. */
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

/**
 * Returns the template span that the code at `offset` was generated for, or undefined if Angular
 * ignores errors there.
 */
export function spanOfGenerated(ts: Ts, file: ts.SourceFile, offset: number): Span | undefined {
  const marks = new RegExp(MARKS.run, 'y');
  let span: Span | undefined;
  for (
    let node = nodeCovering(ts, { file, start: offset, end: offset + 1 });
    !ts.isSourceFile(node);
    node = node.parent
  ) {
    marks.lastIndex = node.end;
    const text = marks.exec(file.text)?.[0] ?? '';
    if (text.includes(MARKS.ignore)) {
      return undefined;
    }
    const [, start, end] = [...text.matchAll(MARKS.span)][0] ?? [];
    span ??= start === undefined ? undefined : { start: Number(start), end: Number(end) };
  }
  return span;
}

const MARKS_AFTER = new RegExp(MARKS.run, 'y');

/** Whether Angular discards the errors in a node of generated code. */
export function isIgnored(file: ts.SourceFile, { end }: ts.Node): boolean {
  MARKS_AFTER.lastIndex = end;
  return MARKS_AFTER.exec(file.text)?.[0].includes(MARKS.ignore) === true;
}

/** Finds the node that a diagnostic points to. For a template, the node is in generated code. */
export function flaggedNode(program: Compilation, diagnostic: ts.Diagnostic): ts.Node | undefined {
  const { ts } = program.toolchain;
  const [span, source] = [spanOf(diagnostic), componentFileOf(diagnostic)];
  if (!span || !source) {
    return span && nodeCovering(ts, span);
  }
  for (const owner of diagnostic.code > 0 ? decoratedClasses(ts, source) : []) {
    const file = (
      program.generatedCodeOf(owner, false) ?? program.generatedCodeOf(owner, true)
    )?.getSourceFile();
    const own = (file ? program.current.getSemanticDiagnostics(file) : []).find(
      ({ code, start = 0 }) =>
        file &&
        code === diagnostic.code &&
        isDeepStrictEqual(spanOfGenerated(ts, file, start), { start: span.start, end: span.end }),
    );
    const generated = own && spanOf(own);
    if (generated) {
      return nodeCovering(ts, generated);
    }
  }
  return undefined;
}

export function withoutMarks(code: string): string {
  return code.replace(MARKS.run, '');
}
