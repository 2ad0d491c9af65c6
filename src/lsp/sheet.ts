import { realpathSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Range } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Positions } from '../fixes/verify/positions';
import type { Location } from '../model/finding';
import { resolvePath } from '../util/files/paths';

export const BOM = '\uFEFF';

/** The path of a source or template as the compiler spells it, through links. */
export function fileOf(uri: string): string | undefined {
  if (!uri.startsWith('file:') || !/\.([cm]?ts|html|svg)$/.test(uri)) {
    return undefined;
  }
  const file = fileURLToPath(uri);
  try {
    return resolvePath(realpathSync.native(file));
  } catch {
    // It has not been saved yet.
    return resolvePath(file);
  }
}

/** A text that was checked, with its places as an editor counts them. */
export class Sheet {
  private readonly document: TextDocument;
  private readonly positions: Positions;

  /** @param lead What the editor has before the text: a byte-order mark, or nothing. */
  constructor(
    readonly uri: string,
    readonly text: string,
    private readonly lead = '',
  ) {
    this.document = TextDocument.create(uri, '', 0, lead + text);
    this.positions = new Positions(() => text);
  }

  /** TypeScript ends a line at U+2028 too, and an editor does not. */
  rangeOf(location: Location): Range {
    return this.rangeAt({ start: this.startOf(location), end: this.positions.endOf(location) });
  }

  rangeAt({ start, end }: { readonly start: number; readonly end: number }): Range {
    const { document, lead } = this;
    return {
      start: document.positionAt(lead.length + start),
      end: document.positionAt(lead.length + end),
    };
  }

  startOf(location: Location): number {
    return this.positions.startOf(location);
  }
}

export function touches(a: Range, b: Range): boolean {
  const isBefore = (one: Range, other: Range): boolean =>
    (one.end.line - other.start.line || one.end.character - other.start.character) < 0;
  return !isBefore(a, b) && !isBefore(b, a);
}
