import type * as ts from 'typescript';
import type { Omissions } from '../ngtsc/host';
import { resolvedImports } from '../ngtsc/private-api/module-resolution';
import type { Selection } from './affected';
import type { FileRecord, Snapshot } from './snapshot';

/**
 * How far a check of some files has to read. Of a file that is not checked, only the outline can
 * matter, so the modules that it needs for its bodies, templates and routes are left out.
 */
export class Horizon implements Omissions {
  private readonly needed = new Set<string>();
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
   * Follows the imports as a program has resolved them. They may be new since the snapshot, or
   * stand in the code that Angular has generated.
   *
   * @returns Whether they lead to a file that the program has been denied.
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
      // TypeScript lets the first copy of a package's file stand for the others.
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
        // The code for a template can import from Angular what its component does not.
        const isSpare = seen?.has(name) === false && !name.startsWith('@angular/');
        const group = isSpare ? this.beyond : this.needed;
        targets.forEach((target) => group.add(target));
      }
    }
  }
}
