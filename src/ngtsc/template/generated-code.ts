import type * as ts from 'typescript';
import type { Span } from '../../model/template-nodes';
import { getOrCompute } from '../../util/collections';
import { type Compilation, getComponentFile } from '../private-api/compilation';
import { MARKERS } from '../private-api/type-check-block';
import { getDiagnosticSpan } from '../span';
import { listDecoratedClasses, findCoveringNode } from '../syntax';
import type { Ts } from '../toolchain';

const cache = new WeakMap<ts.Node, GeneratedCode>();

/** Returns the generated code that type-checks a class's template or its host bindings. */
export function findGeneratedCode(
  program: Compilation,
  owner: ts.ClassDeclaration,
  isHost: boolean,
): GeneratedCode | undefined {
  const section = program.findGeneratedSection(owner, isHost);
  return (
    section && getOrCompute(cache, section, () => new GeneratedCode(program.toolchain.ts, section))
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
    for (const markers of section
      .getSourceFile()
      .text.slice(section.pos, section.end)
      .matchAll(MARKERS.sequence)) {
      for (const span of markers[0].matchAll(MARKERS.span)) {
        const key = span.slice(1).join();
        if (!this.ends.has(key)) {
          this.ends.set(key, section.pos + markers.index);
        }
      }
    }
  }

  /** Finds the outermost expression before the span's first marker, without its parentheses. */
  findNodeAt({ start, end }: Span): ts.Node | undefined {
    const { ts } = this;
    const offset = this.ends.get(`${start},${end}`);
    if (offset === undefined) {
      return undefined;
    }
    let node = findCoveringNode(ts, {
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
export function findTemplateSpan(ts: Ts, file: ts.SourceFile, offset: number): Span | undefined {
  const markers = new RegExp(MARKERS.sequence, 'y');
  let span: Span | undefined;
  for (
    let node = findCoveringNode(ts, { file, start: offset, end: offset + 1 });
    !ts.isSourceFile(node);
    node = node.parent
  ) {
    markers.lastIndex = node.end;
    const text = markers.exec(file.text)?.[0] ?? '';
    if (text.includes(MARKERS.ignore)) {
      return undefined;
    }
    const [, start, end] = [...text.matchAll(MARKERS.span)][0] ?? [];
    span ??= start === undefined ? undefined : { start: Number(start), end: Number(end) };
  }
  return span;
}

const TRAILING_MARKERS = new RegExp(MARKERS.sequence, 'y');

/** Whether Angular discards the errors in a node of generated code. */
export function hasIgnoreMarker(file: ts.SourceFile, { end }: ts.Node): boolean {
  TRAILING_MARKERS.lastIndex = end;
  return TRAILING_MARKERS.exec(file.text)?.[0].includes(MARKERS.ignore) === true;
}

/** Lists the template spans in the markers that follow a node of generated code. */
export function listTrailingSpans(node: ts.Node): Span[] {
  TRAILING_MARKERS.lastIndex = node.end;
  const markers = TRAILING_MARKERS.exec(node.getSourceFile().text)?.[0] ?? '';
  return [...markers.matchAll(MARKERS.span)].map(([, start, end]) => ({
    start: Number(start),
    end: Number(end),
  }));
}

/** Finds the node that a diagnostic points to. For a template, the node is in generated code. */
export function findDiagnosticNode(
  program: Compilation,
  diagnostic: ts.Diagnostic,
): ts.Node | undefined {
  const { ts } = program.toolchain;
  const [span, source] = [getDiagnosticSpan(diagnostic), getComponentFile(diagnostic)];
  if (!span || !source) {
    return span && findCoveringNode(ts, span);
  }
  for (const owner of diagnostic.code > 0 ? listDecoratedClasses(ts, source) : []) {
    const file = (
      program.findGeneratedSection(owner, false) ?? program.findGeneratedSection(owner, true)
    )?.getSourceFile();
    const generatedDiagnostic =
      file && indexDiagnostics(program, file).get(`${diagnostic.code},${span.start},${span.end}`);
    const generated = generatedDiagnostic && getDiagnosticSpan(generatedDiagnostic);
    if (generated) {
      return findCoveringNode(ts, generated);
    }
  }
  return undefined;
}

const diagnosticsByProgram = new WeakMap<
  ts.Program,
  WeakMap<ts.SourceFile, Map<string, ts.Diagnostic>>
>();

/** Maps `code,start,end` in a template to the first such diagnostic in a file of generated code. */
function indexDiagnostics(
  { current, toolchain }: Compilation,
  file: ts.SourceFile,
): ReadonlyMap<string, ts.Diagnostic> {
  const files = getOrCompute(
    diagnosticsByProgram,
    current,
    () => new WeakMap<ts.SourceFile, Map<string, ts.Diagnostic>>(),
  );
  return getOrCompute(files, file, () => {
    const diagnostics = [...current.getSemanticDiagnostics(file)].reverse();
    return new Map(
      diagnostics.map((item) => {
        const span = findTemplateSpan(toolchain.ts, file, item.start ?? 0);
        return [span ? `${item.code},${span.start},${span.end}` : '', item];
      }),
    );
  });
}

export function removeMarkers(code: string): string {
  return code.replace(MARKERS.sequence, '');
}
