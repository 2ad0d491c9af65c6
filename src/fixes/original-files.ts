import { readFileSync, realpathSync } from 'node:fs';
import * as path from 'node:path';
import type { GeneratedFiles } from '../config/generated-files';
import { isInNodeModules, getRelativePath, resolvePath } from '../util/files/paths';
import { type DecodedText, encodeText, readDecoded } from '../util/files/text';
import { UserError } from '../util/user-error';

/** The start of the reason for skipping a generated file. */
export const GENERATED = 'it is generated';

/** Holds the text and encoding of each file that fixes work on, as it was when first read. */
export class OriginalFiles {
  /** For each file that has a fix but cannot be edited, the reason. */
  readonly skipped = new Map<string, string>();
  private readonly editable = new Set<string>();
  private readonly files = new Map<string, DecodedText | undefined>();

  /** @param findOtherReason Returns one more reason why a file must not be edited, if there is one. */
  constructor(
    private readonly workspaceRoot: string,
    private readonly generated: GeneratedFiles,
    private readonly findOtherReason?: (file: string) => string | undefined,
  ) {}

  readonly getText = (file: string): string => this.read(file)?.text ?? '';

  isEditable(file: string): boolean {
    if (!this.editable.has(file) && !this.skipped.has(file)) {
      const reason = this.findSkipReason(file) ?? this.findOtherReason?.(file);
      if (reason) {
        this.skipped.set(file, reason);
      } else {
        this.editable.add(file);
      }
    }
    return this.editable.has(file);
  }

  /** Returns the reason why a file must not be edited, or undefined if it may be. */
  private findSkipReason(file: string): string | undefined {
    const content = this.read(file);
    const target = content ? realpathSync(resolvePath(this.workspaceRoot, file)) : undefined;
    const name = target ? getRelativePath(realpathSync(this.workspaceRoot), target) : '../';
    if (
      !content ||
      !target ||
      name.startsWith('../') ||
      path.isAbsolute(name) ||
      isInNodeModules(name) ||
      isInNodeModules(file)
    ) {
      return "it is not one of the workspace's own files.";
    }
    const generatedReason = this.generated.findReason(
      resolvePath(this.workspaceRoot, file),
      content.text,
    );
    if (generatedReason) {
      return `${GENERATED}: ${generatedReason}.`;
    }
    // The compiler reads a legacy code page as UTF-8, so it would verify a different text.
    return content.encoding === 'latin1' || !encodeText(content).equals(readFileSync(target))
      ? 'its encoding cannot be kept. Save it as UTF-8.'
      : undefined;
  }

  /**
   * Encodes each new text in its file's original encoding, and returns the bytes by absolute path.
   * Throws if a file has changed on disk since it was read.
   */
  encode(texts: ReadonlyMap<string, string>): Map<string, Buffer> {
    this.assertUnchanged(texts.keys());
    return new Map(
      [...texts].map(([file, text]) => [
        resolvePath(this.workspaceRoot, file),
        encodeText({ text, encoding: this.read(file)?.encoding ?? 'utf8' }),
      ]),
    );
  }

  /** Throws if one of some files has changed on disk since it was read. */
  assertUnchanged(files: Iterable<string>): void {
    for (const file of files) {
      const original = this.read(file);
      if (!original || readDecoded(resolvePath(this.workspaceRoot, file))?.text !== original.text) {
        throw new UserError(
          file,
          'it was changed while the fixes were being verified.',
          'Run the command again. Nothing was written.',
        );
      }
    }
  }

  private read(file: string): DecodedText | undefined {
    if (!this.files.has(file)) {
      this.files.set(file, readDecoded(resolvePath(this.workspaceRoot, file)));
    }
    return this.files.get(file);
  }
}
