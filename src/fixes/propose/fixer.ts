import type * as ts from 'typescript';
import type { FileEdit, FindingFix } from '../../model/finding';
import { type Compilation, componentFileOf } from '../../ngtsc/private-api/compilation';
import type { Reports } from '../../analysis/reports';
import { type FileSpan, spanOf } from '../../ngtsc/span';
import { decoratedClasses, metadataProperty, nodeCovering } from '../../ngtsc/syntax';
import { codeOfDiagnostic } from '../../ngtsc/to-finding';
import { relativePath } from '../../util/files/paths';
import type { Splice } from '../../util/files/splice';
import type { FlowGraph } from '../flow/graph';
import { parameterInferrer } from './infer-parameter';
import { linkedParameters } from './linked-parameters';
import { addOverride, type LocalFix, markOptional, useBrackets } from './source-fixes';
import { TEMPLATE_FIXES } from './template-fixes';
import { TypeFixes } from './type-fixes';
import { declareUnknown } from './unknown-parameter';
import { removeUnusedImports } from './unused-imports';

const UNUSED_IMPORT = 'NG8113';
const UNINITIALISED = 2564;
const UNTYPED_PARAMETER = 7006;

export interface FixerSetup {
  readonly program: Compilation;
  readonly host: ts.CompilerHost;
  readonly reports: Reports;
  readonly workspaceRoot: string;
  /** The flow graph. It is present only if the fixes that are slow to find are wanted. */
  readonly graph: FlowGraph | undefined;
}

/** Proposes fixes for the diagnostics of TypeScript and Angular. The fixes are verified later. */
export class Fixer {
  private readonly unusedImports: readonly ts.Node[];
  private readonly types: TypeFixes | undefined;
  private readonly linked: ReadonlySet<ts.Node>;
  private readonly inferParameter: ReturnType<typeof parameterInferrer> | undefined;

  constructor(
    private readonly setup: FixerSetup,
    diagnostics: readonly ts.Diagnostic[],
  ) {
    const { program, graph, host, workspaceRoot } = setup;
    const { ts } = program.toolchain;
    const spans = diagnostics
      .filter((item) => codeOfDiagnostic(item) === UNUSED_IMPORT)
      .flatMap((item) => spanOf(item) ?? []);
    this.unusedImports = spans.map((span) => nodeCovering(ts, span));
    this.types = graph && new TypeFixes(graph, workspaceRoot);
    this.inferParameter = graph && parameterInferrer(ts, program.current, host);
    const parameters = [...(graph?.demands ?? [])]
      .filter(([{ code }]) => code === UNTYPED_PARAMETER)
      .flatMap(([, { node }]) => ts.findAncestor(node, ts.isParameter) ?? []);
    this.linked = graph
      ? linkedParameters(ts, graph.values.checker, new Set(parameters))
      : new Set();
  }

  fixOf(diagnostic: ts.Diagnostic): FindingFix | undefined {
    if (diagnostic.code === UNTYPED_PARAMETER) {
      return this.ofParameter(diagnostic);
    }
    const plain = this.plainFixOf(diagnostic);
    if (!this.types || diagnostic.code !== UNINITIALISED) {
      return plain ?? this.types?.fixOf(diagnostic);
    }
    // For an uninitialised property, the safe fix comes from the flow graph. Adding `!` is unsafe.
    const typed = plain?.isSafe ? this.types.fixOf(diagnostic) : undefined;
    const promise = plain?.isSafe ? plain.bolder : plain?.edits;
    return typed ? { ...typed, bolder: promise } : promise && { isSafe: false, edits: promise };
  }

  /**
   * Proposes a type for an untyped parameter: from the arguments it receives, or else from its
   * uses.
   */
  private ofParameter(diagnostic: ts.Diagnostic): FindingFix | undefined {
    const { types, setup } = this;
    const { program, graph } = setup;
    const { ts } = program.toolchain;
    const parameter = ts.findAncestor(graph?.demands.get(diagnostic)?.node, ts.isParameter);
    if (
      !types ||
      !graph ||
      !parameter ||
      types.waits(diagnostic) ||
      graph.writer.isMetadata(parameter)
    ) {
      return undefined;
    }
    const passed = types.fixOf(diagnostic);
    const edits =
      passed || this.linked.has(parameter)
        ? undefined
        : (this.inferParameter?.(parameter) ?? declareUnknown(graph.values, parameter));
    return passed ?? (edits && types.localFix(parameter, edits));
  }

  /** Proposes a fix that needs no flow graph. */
  private plainFixOf(diagnostic: ts.Diagnostic): FindingFix | undefined {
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
    const { program } = this.setup;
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
        return markOptional(program, node());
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

  /**
   * Proposes a fix for a diagnostic in a template.
   *
   * @param declaredAt For an external template, the offset of the component's `templateUrl`.
   */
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
