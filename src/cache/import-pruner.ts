import type * as ts from 'typescript';
import type { Omissions } from '../ngtsc/host';
import { resolvedImports } from '../ngtsc/private-api/module-resolution';
import type { Selection } from './affected';
import type { FileRecord, Snapshot } from './snapshot';

/**
 * Decides which files a partial check can skip loading. For a file that is not checked, we load
 * only the imports that its exported types and NgModule scopes need. Imports that only its function
 * bodies, templates and routes use are left out.
 */
export class Horizon implements Omissions {
  private readonly needed = new Set<string>();
  /** The files that an unchecked file imports but its outline does not need. */
  private readonly beyond = new Set<string>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly selection: Selection,
  ) {
    this.follow(() => undefined);
  }

  omits(file: string): boolean {
    return this.beyond.has(file) && !this.needed.has(file);
  }

  skims(file: string): boolean {
    return file in this.snapshot.files && !this.selection.files.has(file);
  }

  /**
   * Marks more files as needed, by following the imports as a program has resolved them. These
   * imports may be new since the snapshot, or be in the code that Angular has generated.
   *
   * @returns Whether the program needs a file that was left out of it.
   */
  widensTo(program: ts.Program): boolean {
    const omitted = [...this.beyond].filter((file) => this.omits(file));
    const blanks = new Map(omitted.map((name) => [program.getSourceFile(name)?.statements, name]));
    program
      .getSourceFiles()
      .filter(({ fileName }) => !this.skims(fileName))
      .forEach(({ fileName }) => this.needed.add(fileName));
    this.follow((name) => {
      const file = program.getSourceFile(name);
      // TypeScript redirects duplicate copies of a package's file to the first copy. If that copy
      // was left out, it is needed after all.
      const blank = file && blanks.get(file.statements);
      if (blank !== undefined) {
        this.needed.add(blank);
      }
      return file && blank === undefined ? resolvedImports(program, file) : undefined;
    });
    return omitted.some((file) => !this.omits(file));
  }

  private follow(importsOf: (file: string) => FileRecord['imports'] | undefined): void {
    this.selection.roots.forEach((file) => this.needed.add(file));
    for (const file of this.needed) {
      const record = this.snapshot.files[file];
      const outline = this.skims(file) ? record?.outline : undefined;
      const seen = outline && new Set([...outline.shapeStrings, ...outline.scopeStrings]);
      for (const [name, targets] of Object.entries(importsOf(file) ?? record?.imports ?? {})) {
        // A template's generated code can import Angular packages that its component does not.
        const isSpare = seen?.has(name) === false && !name.startsWith('@angular/');
        const group = isSpare ? this.beyond : this.needed;
        targets.forEach((target) => group.add(target));
      }
    }
  }
}
