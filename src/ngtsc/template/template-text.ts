import type * as Angular from '@angular/compiler';
import type * as ts from 'typescript';
import type { Span } from '../../model/template-nodes';
import type { Compilation } from '../private-api/compilation';
import { getMetadataProperty } from '../syntax';

/** The text that a template's offsets refer to. */
export interface TemplateText {
  /**
   * The template's file, or the component's file for an inline template. Rely only on its name,
   * text and line positions.
   */
  readonly file: ts.SourceFile;
  /** The range of the file that is the template. */
  readonly range: Span;
  /** The string literal of an inline template. */
  readonly literal: ts.Node | undefined;
  /** The value of the `template` property, if it is not a string literal. */
  readonly computedBy: ts.Node | undefined;
}

export function getTemplateText(
  program: Compilation,
  component: ts.ClassDeclaration,
  roots: readonly Angular.TmplAstNode[],
): TemplateText {
  const { ts } = program.toolchain;
  const inline = getMetadataProperty(ts, component, 'templateUrl')
    ? undefined
    : getMetadataProperty(ts, component, 'template');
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
    : program.getTemplateFile(component);
  return {
    file,
    range: { start: 0, end: file.text.length },
    literal: undefined,
    computedBy: inline,
  };
}
