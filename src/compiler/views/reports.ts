import type * as ts from 'typescript';
import type { Fix, Report } from '../../checks/api/check';
import type { Span } from '../../checks/api/nodes';
import type { ActiveCheck } from '../../checks/plugins';
import { relativePath } from '../../files/paths';
import type { Splice } from '../../files/splice';
import type { FileEdit, Finding, FindingFix, Location } from '../../findings/finding';
import { escapedFor, importEdits, memberEdit } from '../fixes/class-edits';
import type { Identifier } from '../identity/identifier';
import { spanInComponent } from '../span';
import { locationOf } from '../to-finding';
import type { TemplateTypeChecker, Ts } from '../toolchain';
import type { TemplateText } from './template-text';

/** Where a check was looking: a text, and the class that it belongs to. */
export interface Place extends Omit<TemplateText, 'range'> {
  readonly owner: ts.ClassDeclaration | undefined;
}

/** Turns what checks report into findings. */
export class Reports {
  constructor(
    private readonly ts: Ts,
    private readonly templates: TemplateTypeChecker,
    private readonly identify: Identifier,
    private readonly workspaceRoot: string,
  ) {}

  toFinding(
    place: Place,
    { code, severity }: ActiveCheck,
    { at, message, fix, related = [] }: Report,
  ): Finding {
    const span = 'getStart' in at ? { start: at.getStart(), end: at.end } : at;
    const diagnostic = {
      file: place.file,
      start: span.start,
      length: span.end - span.start,
      sourceFile: place.owner?.getSourceFile(),
    };
    return {
      code,
      severity,
      ...this.locate(place, span),
      message: message.replaceAll(`${this.workspaceRoot}/`, '').replace(/\s*\r?\n[ \t]{3,}/g, ' '),
      related: related.map((note) => ({ ...this.locate(place, note.at), message: note.message })),
      identity: this.identify(diagnostic),
      fix: fix && this.resolve(place, fix),
    };
  }

  locate({ file, computedBy }: Place, { start, end }: Span): Location {
    const span = { file, start, end };
    const expression = computedBy && {
      file: computedBy.getSourceFile(),
      start: computedBy.getStart(),
      end: computedBy.end,
    };
    return locationOf(this.workspaceRoot, expression ? spanInComponent(span, expression) : span);
  }

  resolve(
    { file, literal, computedBy, owner }: Place,
    { isSafe, edits, imports = [], members = [], subject }: Fix,
  ): FindingFix | undefined {
    const { ts } = this;
    const inFile = ({ fileName }: ts.SourceFile, splices: readonly Splice[]): FileEdit[] =>
      splices.map(({ start, end, text }) => ({
        file: relativePath(this.workspaceRoot, fileName),
        start,
        end,
        text,
      }));
    // The offsets of an expression do not count the escapes before it in its attribute.
    const isShifted =
      literal &&
      edits.some(({ end }) =>
        /\\[^"<>]*$/.test(file.text.slice(Math.max(literal.pos, end - 500), end)),
      );
    if (computedBy ?? isShifted) {
      return undefined;
    }
    const all = inFile(
      file,
      edits.map((edit) => ({
        ...edit,
        text: literal ? escapedFor(literal, edit.text) : edit.text,
      })),
    );
    const importer =
      owner && imports.length > 0 ? (this.templates.getOwningNgModule(owner) ?? owner) : undefined;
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
}
