import type * as Angular from '@angular/compiler';
import type * as ts from 'typescript';
import type { Span } from '../../model/template-nodes';
import type { Compilation } from '../private-api/compilation';
import { metadataProperty } from '../syntax';

/** The text in which a template's offsets count. */
export interface TemplateText {
  /** For an inline template, the component's file. It has only a name, a text and lines. */
  readonly file: ts.SourceFile;
  /** The part of it that is the template. */
  readonly range: Span;
  /** The string literal of an inline template. */
  readonly literal: ts.Node | undefined;
  /** The expression that computes the template, where it is not written out. */
  readonly computedBy: ts.Node | undefined;
}

export function templateTextOf(
  program: Compilation,
  component: ts.ClassDeclaration,
  roots: readonly Angular.TmplAstNode[],
): TemplateText {
  const { ts } = program.toolchain;
  const inline = metadataProperty(ts, component, 'templateUrl')
    ? undefined
    : metadataProperty(ts, component, 'template');
  if (inline && ts.isStringLiteralLike(inline)) {
    return {
      file: component.getSourceFile(),
      range: { start: inline.getStart() + 1, end: inline.end - 1 },
      literal: inline,
      computedBy: undefined,
    };
  }
  const source = roots[0]?.sourceSpan.start.file;
  const file = source
    ? (ts.createSourceMapSource(source.url, source.content) as ts.SourceFile)
    : program.templateFileOf(component);
  return {
    file,
    range: { start: 0, end: file.text.length },
    literal: undefined,
    computedBy: inline,
  };
}
