import { pathToFileURL } from 'node:url';
import { TextDocuments } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Overlay } from '../model/request';
import { isInNodeModules } from '../util/files/paths';
import { readText } from '../util/files/text';
import { BOM, fileOf, Sheet } from './sheet';

/** Tracks the sources and templates that are open in the editor, by path. */
export class Documents {
  readonly synced = new TextDocuments(TextDocument);
  private readonly paths = new WeakMap<TextDocument, string | undefined>();

  constructor() {
    // Symlinks in the path of a new file can be resolved only once it is saved, so resolve again.
    this.synced.onDidSave(({ document }) => this.paths.delete(document));
  }

  open(): Map<string, TextDocument> {
    return new Map(
      this.synced.all().flatMap((document) => {
        const file = this.paths.get(document) ?? fileOf(document.uri);
        this.paths.set(document, file);
        return file === undefined || isInNodeModules(file) ? [] : [[file, document] as const];
      }),
    );
  }

  /** Returns the text of each open file that differs from the file on disk. */
  unsaved(): Overlay {
    return Object.fromEntries(
      [...this.open()]
        .map(([file, document]) => [file, textOf(document)] as const)
        .filter(([file, text]) => text !== readText(file)),
    );
  }

  /** Creates a mapper for the text that a check saw: from `overlay`, or else from the disk. */
  sheetOf(file: string, overlay: Overlay): Sheet {
    const document = this.open().get(file);
    const lead = document?.getText().startsWith(BOM) ? BOM : '';
    return new Sheet(
      document?.uri ?? pathToFileURL(file).href,
      overlay[file] ?? readText(file) ?? '',
      lead,
    );
  }

  /** Whether the current text of a file is still the text that a check with `overlay` saw. */
  isAsChecked(file: string, overlay: Overlay): boolean {
    const document = this.open().get(file);
    return (document ? textOf(document) : readText(file)) === (overlay[file] ?? readText(file));
  }
}

function textOf(document: TextDocument): string {
  const text = document.getText();
  return text.startsWith(BOM) ? text.slice(1) : text;
}
