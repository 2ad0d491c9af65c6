import type * as ts from 'typescript';
import type { ActiveCheck, Fix, Report } from '../model/check';
import type { FileEdit, Finding, FindingFix, Location } from '../model/finding';
import type { Span } from '../model/template-nodes';
import { relativePath } from '../util/files/paths';
import type { Splice } from '../util/files/splice';
import { escapedFor, importEdits, memberEdit } from './class-edits';
import { createIdentifier, type Identifier } from './identity/identifier';
import type { Compilation } from '../ngtsc/private-api/compilation';
import { spanInComponent } from '../ngtsc/span';
import { Offsets } from '../ngtsc/template/offsets';
import type { TemplateText } from '../ngtsc/template/template-text';
import { locationOf } from '../ngtsc/to-finding';

/** The text that a check was visiting (a source file or a template), and its class. */
export interface Place extends Omit<TemplateText, 'range'> {
  readonly owner: ts.ClassDeclaration | undefined;
}

export function placeInSource(file: ts.SourceFile): Place {
  return { file, literal: undefined, computedBy: undefined, owner: undefined };
}

/** Converts the reports of checks into findings. */
export class Reports {
  readonly identify: Identifier;
  private readonly offsets = new Map<ts.Node, Offsets | undefined>();

  constructor(
    private readonly program: Compilation,
    private readonly workspaceRoot: string,
  ) {
    this.identify = createIdentifier(program, workspaceRoot);
  }

  /**
   * Returns the text that the offsets of template expressions refer to. It differs from the file if
   * an expression contains an HTML entity or an escape sequence.
   */
  textOf(place: Place): string {
    return this.offsetsOf(place)?.text ?? place.file.text;
  }

  toFinding(
    looked: Place,
    { code, severity }: ActiveCheck,
    { at, message: written, fix, related = [], isLikelyBug }: Report,
  ): Finding {
    // A template check may report a TypeScript node of the component class.
    const place = 'getStart' in at ? placeInSource(at.getSourceFile()) : looked;
    // Make paths relative, and join the indented lines of any code that the message quotes.
    const message = written
      .replaceAll(`${this.workspaceRoot}/`, '')
      .replace(/\s*\r?\n[ \t]{3,}/g, ' ');
    const span = 'getStart' in at ? { start: at.getStart(), end: at.end } : at;
    return {
      code,
      severity,
      ...this.locate(place, span),
      message,
      ...(isLikelyBug && { bug: message }),
      related: related.map((note) => ({ ...this.locate(place, note.at), message: note.message })),
      identity: this.identify({ ...span, file: place.file }, place.owner?.getSourceFile()),
      fix: fix && this.resolve(place, fix),
    };
  }

  /** Converts a span that a check reported into a location in the file. */
  locate(place: Place, at: Span): Location {
    const { file, computedBy } = place;
    const { start, end } = this.offsetsOf(place)?.inFile(at) ?? at;
    const span = { file, start, end };
    const expression = computedBy && {
      file: computedBy.getSourceFile(),
      start: computedBy.getStart(),
      end: computedBy.end,
    };
    return locationOf(this.workspaceRoot, expression ? spanInComponent(span, expression) : span);
  }

  /**
   * Converts a check's fix into file edits, including the imports and class members that it needs.
   * Returns undefined if the fix is empty or any part of it cannot be placed reliably.
   */
  resolve(
    place: Place,
    { isSafe, edits, imports = [], members = [], subject }: Fix,
  ): FindingFix | undefined {
    const { ts } = this.program.toolchain;
    const { file, literal, computedBy, owner } = place;
    const inFile = ({ fileName }: ts.SourceFile, splices: readonly Splice[]): FileEdit[] =>
      splices.map(({ start, end, text }) => ({
        file: relativePath(this.workspaceRoot, fileName),
        start,
        end,
        text,
      }));
    const placed = edits.map((edit) => this.offsetsOf(place)?.inFile(edit));
    // If an edit could not be mapped, an escape sequence shortly before it may have shifted it.
    const isShifted =
      literal &&
      edits.some(
        ({ end }, index) =>
          !placed[index] &&
          /\\[^"<>]*$/.test(file.text.slice(Math.max(literal.pos, end - 500), end)),
      );
    if (computedBy ?? isShifted) {
      return undefined;
    }
    const all = inFile(
      file,
      edits.map((edit, index) => ({
        ...(placed[index] ?? edit),
        text: literal ? escapedFor(literal, edit.text) : edit.text,
      })),
    );
    const importer =
      owner && imports.length > 0 ? (this.program.ngModuleOf(owner) ?? owner) : undefined;
    for (const needed of imports) {
      const splices = importer && importEdits(ts, importer, needed);
      if (!splices) {
        return undefined;
      }
      all.push(...inFile(importer.getSourceFile(), splices));
    }
    if (owner) {
      all.push(
        ...inFile(
          owner.getSourceFile(),
          members.map((member) => memberEdit(owner, member)),
        ),
      );
    }
    return all.length > 0 ? { isSafe, edits: all, subject } : undefined;
  }

  /**
   * Returns the mapping from Angular's offsets to the file's, or undefined if the template has no
   * HTML entity or escape sequence that could make them differ.
   */
  private offsetsOf({ file, literal, owner }: Place): Offsets | undefined {
    // Host bindings are in the class's own file, and are not inside one string literal.
    if (!owner || (file === owner.getSourceFile() && !literal)) {
      return undefined;
    }
    if (!this.offsets.has(owner)) {
      const isCoded = (literal ? /[\\&]/ : /&#?\w+;/).test(
        literal ? file.text.slice(literal.pos, literal.end) : file.text,
      );
      const nodes = this.program.templateOf(owner) ?? [];
      this.offsets.set(
        owner,
        isCoded
          ? new Offsets(this.program.toolchain.ng, nodes, file.text, literal !== undefined)
          : undefined,
      );
    }
    return this.offsets.get(owner);
  }
}
