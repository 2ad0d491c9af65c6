import type * as ts from 'typescript';
import type { Fix } from '../../model/check';
import type { FileEdit, FindingFix } from '../../model/finding';
import { type Compilation, getComponentFile } from '../../ngtsc/private-api/compilation';
import type { ReportConverter } from '../../analysis/reports';
import { type FileSpan, getDiagnosticSpan } from '../../ngtsc/span';
import { listDecoratedClasses, getMetadataProperty, findCoveringNode } from '../../ngtsc/syntax';
import { getDiagnosticCode } from '../../ngtsc/to-finding';
import { computeLazily } from '../../util/collections';
import { getRelativePath } from '../../util/files/paths';
import type { Splice } from '../../util/files/splice';
import { removeExpectedError } from '../assert/source-edits';
import type { FlowGraph } from '../flow/graph';
import { useKnownControl } from './form-controls';
import { addOverride, type LocalFix, markOptional, useBrackets } from './source-fixes';
import { TEMPLATE_FIXES, type TemplateFixContext } from './template-fixes';
import { TypeFixes } from './type-fixes';
import { removeUnusedImports } from './unused-imports';

const UNUSED_IMPORT = 'NG8113';
const POSSIBLY_NULL = 'TS2531';
const UNINITIALISED = 2564;

export interface FixerSetup {
  readonly program: Compilation;
  readonly reports: ReportConverter;
  readonly workspaceRoot: string;
  /** The flow graph. It is present only if the fixes that are slow to find are wanted. */
  readonly graph: FlowGraph | undefined;
}

/** Proposes fixes for the diagnostics of TypeScript and Angular. The fixes are verified later. */
export class Fixer {
  private readonly getUnusedImportNodes: () => readonly ts.Node[];
  private readonly typeFixes: TypeFixes | undefined;

  constructor(
    private readonly setup: FixerSetup,
    diagnostics: readonly ts.Diagnostic[],
  ) {
    const { program, graph, workspaceRoot } = setup;
    const { ts } = program.toolchain;
    const spans = diagnostics
      .filter((item) => getDiagnosticCode(item) === UNUSED_IMPORT)
      .flatMap((item) => getDiagnosticSpan(item) ?? []);
    this.getUnusedImportNodes = computeLazily(() =>
      spans.map((span) => findCoveringNode(ts, span)),
    );
    this.typeFixes = graph && new TypeFixes(graph, workspaceRoot);
  }

  proposeFix(diagnostic: ts.Diagnostic): FindingFix | undefined {
    const plainFix = this.proposePlainFix(diagnostic);
    if (!this.typeFixes || diagnostic.code !== UNINITIALISED) {
      const typeFix = plainFix?.isSafe ? undefined : this.typeFixes?.proposeFix(diagnostic);
      return typeFix ?? plainFix;
    }
    // For an uninitialised property, the safe fix comes from the flow graph. Adding `!` is unsafe.
    const typeFix = plainFix?.isSafe ? this.typeFixes.proposeFix(diagnostic) : undefined;
    const assertionEdits = plainFix?.isSafe ? plainFix.bolder : plainFix?.edits;
    return typeFix
      ? { ...typeFix, bolder: assertionEdits }
      : assertionEdits && { isSafe: false, edits: assertionEdits };
  }

  /** Proposes a fix that needs no flow graph. */
  private proposePlainFix(diagnostic: ts.Diagnostic): FindingFix | undefined {
    const span = getDiagnosticSpan(diagnostic);
    const source = getComponentFile(diagnostic);
    if (!span || source) {
      const declaredAt = diagnostic.relatedInformation?.at(-1)?.start;
      return span && source && this.proposeTemplateFix(diagnostic, span, source, declaredAt);
    }
    const fix = this.proposeSourceFix(diagnostic, span);
    const file = getRelativePath(this.setup.workspaceRoot, span.file.fileName);
    const toFileEdits = (edits: readonly Splice[]): FileEdit[] =>
      edits.map((edit) => ({ file, ...edit }));
    return (
      fix && {
        ...fix,
        edits: toFileEdits(fix.edits),
        bolder: fix.bolder && toFileEdits(fix.bolder),
      }
    );
  }

  private proposeSourceFix(diagnostic: ts.Diagnostic, span: FileSpan): LocalFix | undefined {
    const { program } = this.setup;
    const { ts } = program.toolchain;
    const getNode = (): ts.Node => findCoveringNode(ts, span);
    switch (getDiagnosticCode(diagnostic)) {
      case POSSIBLY_NULL:
        return useKnownControl(program, diagnostic, span.file.text, span);
      case 'TS4114':
      case 'TS4115':
      case 'TS4116':
        return addOverride(ts, getNode());
      case 'TS4111':
        return useBrackets(ts, getNode());
      case 'TS2564':
        return markOptional(program, getNode());
      case 'TS2578': {
        const edits = removeExpectedError(span.file, span.start);
        return edits.length > 0 ? { isSafe: true, edits } : undefined;
      }
      case UNUSED_IMPORT:
        return removeUnusedImports(
          ts,
          program.getProgramFor(span.file).getTypeChecker(),
          getNode(),
          this.getUnusedImportNodes(),
        );
      default:
        return undefined;
    }
  }

  /**
   * Proposes a fix for a diagnostic in a template.
   *
   * @param declaredAt For an external template, the offset of the component's `templateUrl`.
   */
  private proposeTemplateFix(
    diagnostic: ts.Diagnostic,
    { file, start, end }: FileSpan,
    source: ts.SourceFile,
    declaredAt = -1,
  ): FindingFix | undefined {
    const { program, reports } = this.setup;
    const { ts } = program.toolchain;
    const code = getDiagnosticCode(diagnostic);
    const useControl = (context: TemplateFixContext): Fix | undefined =>
      useKnownControl(program, diagnostic, context.text, context);
    const propose = code === POSSIBLY_NULL ? useControl : TEMPLATE_FIXES[code];
    const isInline = file.fileName === source.fileName;
    const offset = isInline ? start : declaredAt;
    const component =
      propose &&
      listDecoratedClasses(ts, source).findLast((item) => item.pos <= offset && offset < item.end);
    if (!component || !(isInline || getMetadataProperty(ts, component, 'templateUrl'))) {
      return undefined;
    }
    const literal = isInline ? findCoveringNode(ts, { file: source, start, end }) : undefined;
    const place = { file, literal, computedBy: undefined, owner: component };
    const fix = propose({
      ts,
      component,
      literal,
      text: reports.getExpressionText(place),
      start,
      end,
      message: ts.flattenDiagnosticMessageText(diagnostic.messageText, '\n'),
    });
    return fix && reports.resolveFix(place, fix);
  }
}
