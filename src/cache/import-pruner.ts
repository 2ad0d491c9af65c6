import type * as ts from 'typescript';
import type { Omissions } from '../ngtsc/host';
import { getResolvedImports } from '../ngtsc/private-api/module-resolution';
import type { FileSelection } from './affected';
import type { FileRecord, Snapshot } from './snapshot';

/**
 * Decides which files a partial check can skip loading. For a file that is not checked, we load
 * only the imports that its exported types and NgModule scopes need. Imports that only its function
 * bodies, templates and routes use are left out.
 */
export class ImportPruner implements Omissions {
  private readonly needed = new Set<string>();
  /** The files that an unchecked file imports but its outline does not need. */
  private readonly prunable = new Set<string>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly selection: FileSelection,
  ) {
    this.followImports(() => undefined);
  }

  omits(file: string): boolean {
    return this.prunable.has(file) && !this.needed.has(file);
  }

  skipsTemplateAnalysis(file: string): boolean {
    return file in this.snapshot.files && !this.selection.files.has(file);
  }

  /**
   * Marks more files as needed, by following the imports as a program has resolved them. These
   * imports may be new since the snapshot, or be in the code that Angular has generated.
   *
   * @returns Whether the program needs a file that was left out of it.
   */
  addMissingImports(program: ts.Program): boolean {
    const omitted = [...this.prunable].filter((file) => this.omits(file));
    const omittedByStatements = new Map(
      omitted.map((name) => [program.getSourceFile(name)?.statements, name]),
    );
    program
      .getSourceFiles()
      .filter(({ fileName }) => !this.skipsTemplateAnalysis(fileName))
      .forEach(({ fileName }) => this.needed.add(fileName));
    this.followImports((name) => {
      const file = program.getSourceFile(name);
      // TypeScript redirects duplicate copies of a package's file to the first copy. If that copy
      // was left out, it is needed after all.
      const omittedCopy = file && omittedByStatements.get(file.statements);
      if (omittedCopy !== undefined) {
        this.needed.add(omittedCopy);
      }
      return file && omittedCopy === undefined ? getResolvedImports(program, file) : undefined;
    });
    return omitted.some((file) => !this.omits(file));
  }

  private followImports(getImports: (file: string) => FileRecord['imports'] | undefined): void {
    this.selection.roots.forEach((file) => this.needed.add(file));
    for (const file of this.needed) {
      const record = this.snapshot.files[file];
      const outline = this.skipsTemplateAnalysis(file) ? record?.outline : undefined;
      const outlineSpecifiers =
        outline && new Set([...outline.importsForExports, ...outline.importsForNgModuleScope]);
      for (const [name, targets] of Object.entries(getImports(file) ?? record?.imports ?? {})) {
        // A template's generated code can import Angular packages that its component does not.
        const isPrunable = outlineSpecifiers?.has(name) === false && !name.startsWith('@angular/');
        const group = isPrunable ? this.prunable : this.needed;
        targets.forEach((target) => group.add(target));
      }
    }
  }
}
