import { isDeclarationFile, isInNodeModules } from '../util/files/paths';
import { compareText } from '../util/words';
import type { Identity } from './identity';

export type Severity = 'error' | 'warning';

/** A span in a file. The path is workspace-relative, with `/`. Lines and columns start at 1. */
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

/** An edit that replaces a range of a file's text. Offsets do not count a byte-order mark. */
export interface FileEdit {
  readonly file: string;
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** An exception in ng-strict that cost only a fix or a cause, so that the run went on. */
export interface Failure {
  readonly task: 'follow the values' | 'propose a fix' | 'find a cause' | 'trace an error';
  /** The absolute path of the file that the task was working on. */
  readonly file: string;
  readonly stack: string;
}

export interface FindingFix {
  /** Whether the fix leaves the app's behaviour unchanged. */
  readonly isSafe: boolean;
  readonly edits: readonly FileEdit[];
  /** The edits that `--fix-unsafe` applies instead of `edits`. */
  readonly bolder?: readonly FileEdit[] | undefined;
  /** The name whose type the fix changes. It is used to trace errors elsewhere back to the fix. */
  readonly subject?: string | undefined;
  /** The exact position of each type that the fix changes. It traces errors as `subject` does. */
  readonly retypes?: readonly TypeChange[] | undefined;
}

/** Edits that clear an error by stating an assumption, and leave the JavaScript as it is. */
export interface Assertion {
  readonly form: 'non-null' | 'wider-type' | 'cast' | 'any' | 'comment';
  readonly edits: readonly FileEdit[];
  /** Whether it changes the type of a declaration, and so may clear the errors of its other uses. */
  readonly changesType?: boolean;
}

/** A position in a file's text. */
export interface FileOffset {
  readonly file: string;
  readonly offset: number;
}

/** One change to one type, which the fixes of several findings can share. */
export interface TypeChange extends FileOffset {
  /**
   * What the change adds to the type. Absent if the change writes out a type annotation instead.
   */
  readonly kind?: 'null' | 'undefined' | undefined;
  /** The name of the declaration that the type belongs to. */
  readonly name: string;
  /** The offset of the declaration's name. */
  readonly declaredAt: number;
  /** The name of the outermost enclosing declaration, usually a class. */
  readonly owner: string;
}

/** A declaration whose type causes a finding. */
export interface FindingCause {
  readonly file: string;
  readonly line: number;
  /** The declaration's name, qualified by its class or function, as in `User.id`. */
  readonly name: string;
  /** A description of what is wrong with the declaration. */
  readonly problem: string;
  /** Set if a tool has generated the file, so that the remedy lies in that tool's input. */
  readonly generated?: true;
}

/** One problem in the user's code. Plain data, so that it can be sent between threads. */
export interface Finding extends Location {
  /** `TSnnnn`, `NGnnnn` or the name of a check. */
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  readonly related: readonly RelatedLocation[];
  /** The key that matches the finding to a baseline entry. Syntax and config errors have none. */
  readonly identity?: Identity;
  /** The user's code for the value that an error such as "Object is possibly 'null'" is about. */
  readonly expression?: string | undefined;
  readonly fix?: FindingFix | undefined;
  /** The ways to clear the error without a true fix, the narrowest first. Set only on request. */
  readonly assertions?: readonly Assertion[] | undefined;
  /**
   * What goes wrong at run time. Set only if the code probably misbehaves, not just lacks types.
   */
  readonly bug?: string | undefined;
  /**
   * The positions of the names of the declarations that the flagged value comes from, nearest
   * first. Set only while fixing.
   */
  readonly declarations?: readonly FileOffset[] | undefined;
  /**
   * The declarations that cause the finding. Correcting any one of them may clear it. Set only if
   * causes were requested.
   */
  readonly causes?: readonly FindingCause[] | undefined;
  /** Why the types that would clear the finding must stay as they are. Set only while fixing. */
  readonly obstacle?: string | undefined;
  /** The exceptions that cost the finding its fix or its causes. */
  readonly failures?: readonly Failure[] | undefined;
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

/** Returns a copy with only the `Location` fields, for example of a finding. */
export function pickLocation({ file, line, column, endLine, endColumn }: Location): Location {
  return { file, line, column, endLine, endColumn };
}

export function overlaps(a: Location, b: Location): boolean {
  const startsBeforeOtherEnds = (one: Location, other: Location): boolean =>
    (one.line - other.endLine || one.column - other.endColumn) < 0;
  return a.file === b.file && startsBeforeOtherEnds(a, b) && startsBeforeOtherEnds(b, a);
}

export function isInPackageTypes({ file }: Finding): boolean {
  return isInNodeModules(file) && isDeclarationFile(file);
}
