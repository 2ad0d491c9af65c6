import type * as ts from 'typescript';
import type { ActiveCheck, Fix, Report } from '../model/check';
import type { FileEdit, Finding, FindingFix, Location } from '../model/finding';
import type { Identity } from '../model/identity';
import type { Span } from '../model/template-nodes';
import { getRelativePath } from '../util/files/paths';
import type { Splice } from '../util/files/splice';
import { escapeForLiteral, createComponentImportEdits, createMemberEdit } from './class-edits';
import { createIdentityResolver, type IdentityResolver } from './identity/identity-resolver';
import { describeMismatch } from './identity/mismatch';
import { type Compilation, getComponentFile } from '../ngtsc/private-api/compilation';
import { getDiagnosticSpan, mapSpanToComponent } from '../ngtsc/span';
import { ExpressionOffsetMapper } from '../ngtsc/template/offsets';
import type { TemplateText } from '../ngtsc/template/template-text';
import { spanToLocation } from '../ngtsc/to-finding';

/** The text that a check was visiting (a source file or a template), and its class. */
export interface CheckedText extends Omit<TemplateText, 'range'> {
  readonly owner: ts.ClassDeclaration | undefined;
}

export function createCheckedSource(file: ts.SourceFile): CheckedText {
  return { file, literal: undefined, computedBy: undefined, owner: undefined };
}

/** Converts the reports of checks into findings. */
export class ReportConverter {
  private readonly identify: IdentityResolver;
  private readonly offsets = new Map<ts.Node, ExpressionOffsetMapper | undefined>();

  constructor(
    private readonly program: Compilation,
    private readonly workspaceRoot: string,
  ) {
    this.identify = createIdentityResolver(program, workspaceRoot);
  }

  /** Computes the identity of a compiler's diagnostic. */
  identifyDiagnostic(diagnostic: ts.Diagnostic): Identity {
    const identity = this.identify(getDiagnosticSpan(diagnostic), getComponentFile(diagnostic));
    const mismatch = describeMismatch(this.program, diagnostic);
    return mismatch === undefined ? identity : { ...identity, mismatch };
  }

  /**
   * Returns the text that the offsets of template expressions refer to. It differs from the file if
   * an expression contains an HTML entity or an escape sequence.
   */
  getExpressionText(checkedText: CheckedText): string {
    return this.getOffsetMapping(checkedText)?.text ?? checkedText.file.text;
  }

  toFinding(
    visitedText: CheckedText,
    { code, severity }: ActiveCheck,
    { at, message: rawMessage, fix, related = [], isLikelyBug }: Report,
  ): Finding {
    // A template check may report a TypeScript node of the component class.
    const checkedText = 'getStart' in at ? createCheckedSource(at.getSourceFile()) : visitedText;
    // Make paths relative, and join the indented lines of any code that the message quotes.
    const message = rawMessage
      .replaceAll(`${this.workspaceRoot}/`, '')
      .replace(/\s*\r?\n[ \t]{3,}/g, ' ');
    const span = 'getStart' in at ? { start: at.getStart(), end: at.end } : at;
    return {
      code,
      severity,
      ...this.locate(checkedText, span),
      message,
      ...(isLikelyBug && { bug: message }),
      related: related.map((note) => ({
        ...this.locate(checkedText, note.at),
        message: note.message,
      })),
      identity: this.identify(
        { ...span, file: checkedText.file },
        checkedText.owner?.getSourceFile(),
      ),
      fix: fix && this.resolveFix(checkedText, fix),
    };
  }

  /** Converts a span that a check reported into a location in the file. */
  locate(checkedText: CheckedText, at: Span): Location {
    const { file, computedBy } = checkedText;
    const { start, end } = this.getOffsetMapping(checkedText)?.toFileSpan(at) ?? at;
    const span = { file, start, end };
    const expression = computedBy && {
      file: computedBy.getSourceFile(),
      start: computedBy.getStart(),
      end: computedBy.end,
    };
    return spanToLocation(
      this.workspaceRoot,
      expression ? mapSpanToComponent(span, expression) : span,
    );
  }

  /**
   * Converts a check's fix into file edits, including the imports and class members that it needs.
   * Returns undefined if the fix is empty or any part of it cannot be placed reliably.
   */
  resolveFix(
    checkedText: CheckedText,
    { isSafe, edits, imports = [], members = [], subject }: Fix,
  ): FindingFix | undefined {
    const { ts } = this.program.toolchain;
    const { file, literal, computedBy, owner } = checkedText;
    const toFileEdits = ({ fileName }: ts.SourceFile, splices: readonly Splice[]): FileEdit[] =>
      splices.map(({ start, end, text }) => ({
        file: getRelativePath(this.workspaceRoot, fileName),
        start,
        end,
        text,
      }));
    const mappedSpans = edits.map((edit) => this.getOffsetMapping(checkedText)?.toFileSpan(edit));
    // If an edit could not be mapped, an escape sequence shortly before it may have shifted it.
    const isShifted =
      literal &&
      edits.some(
        ({ end }, index) =>
          !mappedSpans[index] &&
          /\\[^"<>]*$/.test(file.text.slice(Math.max(literal.pos, end - 500), end)),
      );
    if (computedBy ?? isShifted) {
      return undefined;
    }
    const fileEdits = toFileEdits(
      file,
      edits.map((edit, index) => ({
        ...(mappedSpans[index] ?? edit),
        text: literal ? escapeForLiteral(literal, edit.text) : edit.text,
      })),
    );
    const importer =
      owner && imports.length > 0 ? (this.program.getOwningNgModule(owner) ?? owner) : undefined;
    for (const needed of imports) {
      const splices = importer && createComponentImportEdits(ts, importer, needed);
      if (!splices) {
        return undefined;
      }
      fileEdits.push(...toFileEdits(importer.getSourceFile(), splices));
    }
    if (owner) {
      fileEdits.push(
        ...toFileEdits(
          owner.getSourceFile(),
          members.map((member) => createMemberEdit(owner, member)),
        ),
      );
    }
    return fileEdits.length > 0 ? { isSafe, edits: fileEdits, subject } : undefined;
  }

  /**
   * Returns the mapping from Angular's offsets to the file's, or undefined if the template has no
   * HTML entity or escape sequence that could make them differ.
   */
  private getOffsetMapping({
    file,
    literal,
    owner,
  }: CheckedText): ExpressionOffsetMapper | undefined {
    // Host bindings are in the class's own file, and are not inside one string literal.
    if (!owner || (file === owner.getSourceFile() && !literal)) {
      return undefined;
    }
    if (!this.offsets.has(owner)) {
      const hasEntityOrEscape = (literal ? /[\\&]/ : /&#?\w+;/).test(
        literal ? file.text.slice(literal.pos, literal.end) : file.text,
      );
      const nodes = this.program.getTemplate(owner) ?? [];
      this.offsets.set(
        owner,
        hasEntityOrEscape
          ? new ExpressionOffsetMapper(
              this.program.toolchain.ng,
              nodes,
              file.text,
              literal !== undefined,
            )
          : undefined,
      );
    }
    return this.offsets.get(owner);
  }
}
