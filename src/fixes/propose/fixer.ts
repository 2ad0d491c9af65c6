import type * as ts from 'typescript';
import type { FileEdit, FindingFix } from '../../model/finding';
import { type Compilation, componentFileOf } from '../../ngtsc/private-api';
import type { Reports } from '../../ngtsc/reports';
import { type FileSpan, spanOf } from '../../ngtsc/span';
import { decoratedClasses, metadataProperty, nodeCovering } from '../../ngtsc/syntax';
import { codeOfDiagnostic } from '../../ngtsc/to-finding';
import { relativePath } from '../../util/files/paths';
import type { Splice } from '../../util/files/splice';
import { inferParameter } from './infer-parameter';
import { linkedParameters } from './linked-parameters';
import { neededProperties } from './needed-properties';
import { addOverride, type LocalFix, markOptional, useBrackets } from './source-fixes';
import { TEMPLATE_FIXES } from './template-fixes';
import { removeUnusedImports } from './unused-imports';

const UNUSED_IMPORT = 'NG8113';
const UNINITIALISED = 2564;
const UNTYPED_PARAMETER = 7006;

export interface FixerSetup {
  readonly program: Compilation;
  readonly host: ts.CompilerHost;
  readonly reports: Reports;
  readonly workspaceRoot: string;
  /** Whether to work out the fixes that take long to find. */
  readonly isThorough: boolean;
}

/** Proposes fixes for the compilers' own diagnostics. They are verified later. */
export class Fixer {
  private readonly unusedImports: readonly ts.Node[];
  private readonly needed: ReadonlySet<ts.Node>;
  private readonly linked: ReadonlySet<ts.Node>;

  constructor(
    private readonly setup: FixerSetup,
    diagnostics: readonly ts.Diagnostic[],
  ) {
    const { program, isThorough } = setup;
    const { ts } = program.toolchain;
    const spans = diagnostics
      .filter((item) => codeOfDiagnostic(item) === UNUSED_IMPORT)
      .flatMap((item) => spanOf(item) ?? []);
    this.unusedImports = spans.map((span) => nodeCovering(ts, span));
    const flagged = (code: number, is: (node: ts.Node) => boolean): Set<ts.Node> =>
      new Set(
        (isThorough ? diagnostics : [])
          .filter((item) => item.code === code)
          .flatMap((item) => spanOf(item) ?? [])
          .flatMap((span) => ts.findAncestor(nodeCovering(ts, span), is) ?? []),
      );
    const properties = flagged(UNINITIALISED, ts.isPropertyDeclaration);
    const parameters = flagged(UNTYPED_PARAMETER, ts.isParameter);
    this.needed =
      properties.size > 0 ? neededProperties(ts, program.current, properties) : new Set();
    this.linked =
      parameters.size > 0
        ? linkedParameters(ts, program.current.getTypeChecker(), parameters)
        : new Set();
  }

  fixOf(diagnostic: ts.Diagnostic): FindingFix | undefined {
    const span = spanOf(diagnostic);
    const code = codeOfDiagnostic(diagnostic);
    const source = componentFileOf(diagnostic);
    if (!span || source) {
      const declaredAt = diagnostic.relatedInformation?.at(-1)?.start;
      return span && source && this.inTemplate(code, span, source, declaredAt);
    }
    const fix = this.inSource(code, span);
    const file = relativePath(this.setup.workspaceRoot, span.file.fileName);
    const inFile = (edits: readonly Splice[]): FileEdit[] =>
      edits.map((edit) => ({ file, ...edit }));
    return fix && { ...fix, edits: inFile(fix.edits), bolder: fix.bolder && inFile(fix.bolder) };
  }

  private inSource(code: string, span: FileSpan): LocalFix | undefined {
    const { program, host, isThorough } = this.setup;
    const { ts } = program.toolchain;
    const node = (): ts.Node => nodeCovering(ts, span);
    switch (code) {
      case 'TS4114':
      case 'TS4115':
      case 'TS4116':
        return addOverride(ts, node());
      case 'TS4111':
        return useBrackets(ts, node());
      case 'TS2564':
        return markOptional(program, node(), this.needed);
      case 'TS7006':
        return isThorough
          ? inferParameter(ts, program.programFor(span.file), host, node(), this.linked)
          : undefined;
      case UNUSED_IMPORT:
        return removeUnusedImports(
          ts,
          program.programFor(span.file).getTypeChecker(),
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
    { file, start, end }: FileSpan,
    source: ts.SourceFile,
    declaredAt = -1,
  ): FindingFix | undefined {
    const { program, reports } = this.setup;
    const { ts } = program.toolchain;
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
    const fix = propose({ ts, component, literal, text: reports.textOf(place), start, end });
    return fix && reports.resolve(place, fix);
  }
}
