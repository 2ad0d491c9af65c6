import { realpathSync } from 'node:fs';
import * as path from 'node:path';
import { createTwoFilesPatch } from 'diff';
import { isInNodeModules, relativePath, resolvePath } from '../util/files/paths';
import { type DecodedText, encodeText, readDecoded } from '../util/files/text';
import { writeAllAtomically } from '../util/files/write-atomically';
import { UserError } from '../util/user-error';

/** The files that fixes work on, as they were first read. */
export class Originals {
  private readonly files = new Map<string, DecodedText | undefined>();

  constructor(private readonly workspaceRoot: string) {}

  readonly textOf = (file: string): string => this.read(file)?.text ?? '';

  isEditable(file: string): boolean {
    const content = this.read(file);
    const name = content
      ? relativePath(
          realpathSync(this.workspaceRoot),
          realpathSync(resolvePath(this.workspaceRoot, file)),
        )
      : '../';
    // The compiler reads a legacy code page as UTF-8, and its offsets must hold in ours.
    const isAligned =
      content?.encoding !== 'latin1' ||
      encodeText(content).toString().length === content.text.length;
    return (
      isAligned &&
      !name.startsWith('../') &&
      !path.isAbsolute(name) &&
      !isInNodeModules(name) &&
      !isInNodeModules(file)
    );
  }

  /** The changes as a unified diff. */
  diff(texts: ReadonlyMap<string, string>): string {
    return [...texts]
      .map(([file, text]) =>
        createTwoFilesPatch(
          `a/${file}`,
          `b/${file}`,
          this.textOf(file),
          text,
          undefined,
          undefined,
          { context: 3 },
        ).replace(/^=+\n/, ''),
      )
      .join('');
  }

  /** Writes every file in its own encoding, or none. */
  write(texts: ReadonlyMap<string, string>): void {
    const contents = [...texts].map(([file, text]): [string, Buffer] => {
      const target = resolvePath(this.workspaceRoot, file);
      const original = this.read(file);
      if (!original || readDecoded(target)?.text !== original.text) {
        throw new UserError(
          file,
          'it was changed while the fixes were being verified.',
          'Run the command again. Nothing was written.',
        );
      }
      return [target, encodeText({ text, encoding: original.encoding })];
    });
    writeAllAtomically(new Map(contents));
  }

  private read(file: string): DecodedText | undefined {
    if (!this.files.has(file)) {
      this.files.set(file, readDecoded(resolvePath(this.workspaceRoot, file)));
    }
    return this.files.get(file);
  }
}
