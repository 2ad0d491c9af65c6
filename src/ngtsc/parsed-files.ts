import type { HostState } from './host';
import type { NgOptions, Ts } from './toolchain';

/** The files that one thread has parsed, which later programs on that thread can use again. */
export class ParsedFiles {
  readonly files: HostState['sourceFiles'] = new Map();
  private compiler: Ts | undefined;
  private target: NgOptions['target'];
  private settingsKey: string | undefined;

  /**
   * Drops the files that a program with these options cannot use. A file keeps what TypeScript's
   * parser and binder made of it. In a declaration file, that depends on the target alone.
   */
  keepCompatible(ts: Ts, options: NgOptions): void {
    const settingsKey = ts.createDocumentRegistry().getKeyForCompilationSettings(options);
    const keepsDeclarations = ts === this.compiler && options.target === this.target;
    if (!keepsDeclarations || settingsKey !== this.settingsKey) {
      this.files.forEach(({ file }, name) => {
        if (!(keepsDeclarations && file.isDeclarationFile)) {
          this.files.delete(name);
        }
      });
    }
    [this.compiler, this.target, this.settingsKey] = [ts, options.target, settingsKey];
  }
}
