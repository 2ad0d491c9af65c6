import { realpathSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Range } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { FilePositions } from '../fixes/verify/positions';
import type { Location } from '../model/finding';
import { resolvePath } from '../util/files/paths';

export const BOM = '\uFEFF';

/**
 * Converts the URI of a source or template to the path that the compiler uses, with symlinks
 * resolved. Returns `undefined` for any other kind of document.
 */
export function uriToSourcePath(uri: string): string | undefined {
  if (!uri.startsWith('file:') || !/\.([cm]?ts|html|svg)$/.test(uri)) {
    return undefined;
  }
  const file = fileURLToPath(uri);
  try {
    return resolvePath(realpathSync.native(file));
  } catch {
    // The file has not been saved yet.
    return resolvePath(file);
  }
}

/** Converts locations and offsets in the checked text of a file to the editor's positions. */
export class PositionMapper {
  private readonly document: TextDocument;
  private readonly positions: FilePositions;

  /** @param bomPrefix The byte-order mark if the editor's text starts with one, or else `''`. */
  constructor(
    readonly uri: string,
    readonly text: string,
    private readonly bomPrefix = '',
  ) {
    this.document = TextDocument.create(uri, '', 0, bomPrefix + text);
    this.positions = new FilePositions(() => text);
  }

  /**
   * Converts a location to an editor range. It goes through offsets, because TypeScript treats
   * U+2028 as a line break and editors do not.
   */
  getRange(location: Location): Range {
    return this.getRangeFromOffsets({
      start: this.getStartOffset(location),
      end: this.positions.getEndOffset(location),
    });
  }

  getRangeFromOffsets({ start, end }: { readonly start: number; readonly end: number }): Range {
    const { document, bomPrefix } = this;
    return {
      start: document.positionAt(bomPrefix.length + start),
      end: document.positionAt(bomPrefix.length + end),
    };
  }

  getStartOffset(location: Location): number {
    return this.positions.getStartOffset(location);
  }
}

/** Whether two ranges overlap or are directly adjacent. */
export function doRangesTouch(a: Range, b: Range): boolean {
  const isBefore = (one: Range, other: Range): boolean =>
    (one.end.line - other.start.line || one.end.character - other.start.character) < 0;
  return !isBefore(a, b) && !isBefore(b, a);
}
