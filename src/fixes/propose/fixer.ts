import type * as ts from 'typescript';
import { relativePath } from '../../util/files/paths';
import type { Splice } from '../../util/files/splice';
import type { FileEdit, FindingFix } from '../../model/finding';
import { codeOfDiagnostic } from '../../ngtsc/private-api';
import type { ProgramRequest } from '../../model/request';
import { type Span, spanOf } from '../../ngtsc/span';
import { decoratedClasses, metadataProperty, nodeCovering } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import type { Reports } from '../../ngtsc/reports';
import { inferParameter } from './infer-parameter';
import { linkedParameters } from './linked-parameters';
import { neededProperties } from './needed-properties';
import { addOverride, type LocalFix, markOptional, useBrackets } from './source-fixes';
import { TEMPLATE_FIXES } from './template-fixes';
import { removeUnusedImports } from './unused-imports';

const UNUSED_IMPORT = 'NG8113';
const UNINITIALISED = 2564;
const UNTYPED_PARAMETER = 7006;

/** Proposes fixes for the compilers' own diagnostics. They are verified later. */
export class Fixer {
  private readonly unusedImports: readonly ts.Node[];
  private readonly needed: ReadonlySet<ts.Node>;
  private readonly linked: ReadonlySet<ts.Node>;

  constructor(
    private readonly ts: Ts,
    /** The program that knows a file or, without one, that has the type-check blocks. */
    private readonly programFor: (file: ts.SourceFile | undefined) => ts.Program,
    private readonly host: ts.CompilerHost,
    private readonly reports: Reports,
    private readonly request: ProgramRequest,
    diagnostics: readonly ts.Diagnostic[],
  ) {
    const spans = diagnostics
      .filter((item) => codeOfDiagnostic(item) === UNUSED_IMPORT)
      .flatMap((item) => spanOf(item) ?? []);
    this.unusedImports = spans.map((span) => nodeCovering(ts, span));
    const flagged = (code: number, is: (node: ts.Node) => boolean): Set<ts.Node> =>
      new Set(
        (request.wantsFixes ? diagnostics : [])
          .filter((item) => item.code === code)
          .flatMap((item) => spanOf(item) ?? [])
          .flatMap((span) => ts.findAncestor(nodeCovering(ts, span), is) ?? []),
      );
    const properties = flagged(UNINITIALISED, ts.isPropertyDeclaration);
    const parameters = flagged(UNTYPED_PARAMETER, ts.isParameter);
    this.needed =
      properties.size > 0 ? neededProperties(ts, programFor(undefined), properties) : new Set();
    this.linked =
      parameters.size > 0
        ? linkedParameters(ts, programFor(undefined).getTypeChecker(), parameters)
        : new Set();
  }

  fixOf(
    diagnostic: ts.Diagnostic & { readonly sourceFile?: ts.SourceFile },
  ): FindingFix | undefined {
    const span = spanOf(diagnostic);
    const code = codeOfDiagnostic(diagnostic);
    if (!span || diagnostic.sourceFile) {
      return (
        span &&
        diagnostic.sourceFile &&
        this.inTemplate(
          code,
          span,
          diagnostic.sourceFile,
          diagnostic.relatedInformation?.at(-1)?.start,
        )
      );
    }
    const fix = this.inSource(code, span);
    const file = relativePath(this.request.workspaceRoot, span.file.fileName);
    const inFile = (edits: readonly Splice[]): FileEdit[] =>
      edits.map((edit) => ({ file, ...edit }));
    return fix && { ...fix, edits: inFile(fix.edits), bolder: fix.bolder && inFile(fix.bolder) };
  }

  private inSource(code: string, span: Span): LocalFix | undefined {
    const { ts } = this;
    const node = (): ts.Node => nodeCovering(ts, span);
    switch (code) {
      case 'TS4114':
      case 'TS4115':
      case 'TS4116':
        return addOverride(ts, node());
      case 'TS4111':
        return useBrackets(ts, node());
      case 'TS2564':
        return markOptional(ts, node(), this.needed);
      case 'TS7006':
        return this.request.wantsFixes
          ? inferParameter(ts, this.programFor(span.file), this.host, node(), this.linked)
          : undefined;
      case UNUSED_IMPORT:
        return removeUnusedImports(
          ts,
          this.programFor(span.file).getTypeChecker(),
          node(),
          this.unusedImports,
        );
      default:
        return undefined;
    }
  }

  /** @param declaredAt For a template in another file, the offset of its `templateUrl`. */
  private inTemplate(
    code: string,
    { file, start, end }: Span,
    source: ts.SourceFile,
    declaredAt = -1,
  ): FindingFix | undefined {
    const { ts } = this;
    const propose = TEMPLATE_FIXES[code];
    const isInline = file.fileName === source.fileName;
    const offset = isInline ? start : declaredAt;
    const component =
      propose &&
      decoratedClasses(ts, source).findLast((item) => item.pos <= offset && offset < item.end);
    if (!component || !(isInline || metadataProperty(ts, component, 'templateUrl'))) {
      return undefined;
    }
    const literal = isInline ? nodeCovering(ts, { file: source, start, end }) : undefined;
    const place = { file, literal, computedBy: undefined, owner: component };
    const fix = propose({ ts, component, literal, text: this.reports.textOf(place), start, end });
    return fix && this.reports.resolve(place, fix);
  }
}
