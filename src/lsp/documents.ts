import { pathToFileURL } from 'node:url';
import { TextDocuments } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Overlay } from '../model/request';
import { isInNodeModules } from '../util/files/paths';
import { readText } from '../util/files/text';
import { BOM, uriToSourcePath, PositionMapper } from './position-mapper';

/** Tracks the sources and templates that are open in the editor, by path. */
export class OpenDocuments {
  readonly synced = new TextDocuments(TextDocument);
  private readonly paths = new WeakMap<TextDocument, string | undefined>();

  constructor() {
    // Symlinks in the path of a new file can be resolved only once it is saved, so resolve again.
    this.synced.onDidSave(({ document }) => this.paths.delete(document));
  }

  getOpenFiles(): Map<string, TextDocument> {
    return new Map(
      this.synced.all().flatMap((document) => {
        const file = this.paths.get(document) ?? uriToSourcePath(document.uri);
        this.paths.set(document, file);
        return file === undefined || isInNodeModules(file) ? [] : [[file, document] as const];
      }),
    );
  }

  /** Returns the text of each open file that differs from the file on disk. */
  getUnsavedTexts(): Overlay {
    return Object.fromEntries(
      [...this.getOpenFiles()]
        .map(([file, document]) => [file, getTextWithoutBom(document)] as const)
        .filter(([file, text]) => text !== readText(file)),
    );
  }

  /** Creates a mapper for the text that a check saw: from `overlay`, or else from the disk. */
  createPositionMapper(file: string, overlay: Overlay): PositionMapper {
    const document = this.getOpenFiles().get(file);
    const bomPrefix = document?.getText().startsWith(BOM) ? BOM : '';
    return new PositionMapper(
      document?.uri ?? pathToFileURL(file).href,
      overlay[file] ?? readText(file) ?? '',
      bomPrefix,
    );
  }

  /** Whether the current text of a file is still the text that a check with `overlay` saw. */
  isUnchangedSinceCheck(file: string, overlay: Overlay): boolean {
    const document = this.getOpenFiles().get(file);
    return (
      (document ? getTextWithoutBom(document) : readText(file)) ===
      (overlay[file] ?? readText(file))
    );
  }
}

function getTextWithoutBom(document: TextDocument): string {
  const text = document.getText();
  return text.startsWith(BOM) ? text.slice(1) : text;
}
