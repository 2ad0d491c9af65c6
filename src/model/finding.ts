import { compareText } from '../util/words';
import type { Identity } from './identity';

export type Severity = 'error' | 'warning';

/** A span in a file. The path is relative to the workspace, with `/`; lines and columns start at 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  /** The column after the last character. */
  readonly endColumn: number;
}

/** Another place that helps to explain a finding. */
export interface RelatedLocation extends Location {
  readonly message: string;
}

/** Replaces a range of a file's text, counted after any byte-order mark. */
export interface FileEdit {
  readonly file: string;
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface FindingFix {
  /** Whether it cannot change what the app does. */
  readonly isSafe: boolean;
  readonly edits: readonly FileEdit[];
  /** Edits that `--fix-unsafe` prefers. */
  readonly bolder?: readonly FileEdit[] | undefined;
  /** The name whose type it changes, by which errors elsewhere are traced to it. */
  readonly subject?: string | undefined;
  /** The same, to the very place, for each of the types that it changes. */
  readonly retypes?: readonly Retyping[] | undefined;
}

/** A place in a file's text. */
export interface Offset {
  readonly file: string;
  readonly offset: number;
}

/** One change to one type, which the fixes of several findings can share. */
export interface Retyping extends Offset {
  /** What it lets in. Where it is absent, a type is written out. */
  readonly kind?: 'null' | 'undefined' | undefined;
  /** The declaration to which the type belongs, the offset of its name, and its class. */
  readonly name: string;
  readonly declaredAt: number;
  readonly owner: string;
}

/** A declaration whose type is behind a finding. */
export interface Cause {
  readonly file: string;
  readonly line: number;
  /** With its class or function, as in `User.id`. */
  readonly name: string;
  /** What is the matter with it. */
  readonly problem: string;
}

/** One problem. Plain data, so that it crosses a worker boundary. */
export interface Finding extends Location {
  /** `TSnnnn`, `NGnnnn` or the name of a check. */
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  readonly related: readonly RelatedLocation[];
  /** What a baseline knows it by. Faults in syntax and configuration have none. */
  readonly identity?: Identity;
  readonly fix?: FindingFix | undefined;
  /** What happens at run time, where the code probably misbehaves and is not only loosely typed. */
  readonly bug?: string | undefined;
  /** While fixing: the names of the declarations that its value comes from, the nearest first. */
  readonly declarations?: readonly Offset[] | undefined;
  /** Where they were asked for: the declarations of which any one, once mended, may clear it. */
  readonly causes?: readonly Cause[] | undefined;
  /** @deprecated Never set. */
  readonly suspects?: undefined;
}

export function compareFindings(a: Finding, b: Finding): number {
  return (
    compareText(a.file, b.file) ||
    a.line - b.line ||
    a.column - b.column ||
    compareText(a.code, b.code) ||
    a.endLine - b.endLine ||
    a.endColumn - b.endColumn ||
    compareText(a.message, b.message)
  );
}

/** The location alone, of something that has one. */
export function placeOf({ file, line, column, endLine, endColumn }: Location): Location {
  return { file, line, column, endLine, endColumn };
}

export function overlaps(a: Location, b: Location): boolean {
  const startsBeforeEndOf = (one: Location, other: Location): boolean =>
    (one.line - other.endLine || one.column - other.endColumn) < 0;
  return a.file === b.file && startsBeforeEndOf(a, b) && startsBeforeEndOf(b, a);
}
