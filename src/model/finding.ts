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
  /** While fixing: the optional properties and typed parameters behind it, as `file#subject`. */
  readonly declarations?: readonly string[] | undefined;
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
