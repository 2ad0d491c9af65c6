import { isDeepStrictEqual } from 'node:util';
import type * as ts from 'typescript';
import type { Selection } from '../cache/affected';
import { ownersOf } from '../cache/records';
import type { Snapshot } from '../cache/snapshot';
import { staticClosure } from '../cache/static-closure';
import type { Compilation } from '../ngtsc/private-api';
import { packageScopes } from '../side-effects/package-scope';
import { isInNodeModules } from '../util/files/paths';

/** An earlier run, and the part of it that is out of date. */
export interface Update {
  readonly snapshot: Snapshot;
  readonly selection: Selection;
}

/** A program of the files that an update checks, and of what they import. */
export class Part {
  /** Those that were selected, and those that the snapshot does not know. */
  readonly files: ReadonlySet<string>;
  private readonly newcomers: readonly string[];
  /** Those that Angular has to analyse for them. */
  readonly analysed: ReadonlySet<string>;

  constructor(
    private readonly program: Compilation,
    private readonly update: Update,
  ) {
    const { snapshot, selection } = update;
    this.newcomers = program
      .files()
      .map(({ fileName }) => fileName)
      .filter((name) => !(name in snapshot.files));
    this.files = new Set([...selection.files, ...this.newcomers]);
    this.analysed = staticClosure(program.toolchain.ts, program.original, [
      ...selection.roots,
      ...this.newcomers,
    ]);
  }

  /** Whether a new file may be at odds with the options, or be one that a bundler can drop. */
  hasDoubtfulNewcomer(host: ts.CompilerHost, workspaceRoot: string): boolean {
    const scopeOf = packageScopes(workspaceRoot, (file) => host.readFile(file));
    return (
      this.newcomers.length > 0 &&
      (this.program.original.getOptionsDiagnostics().length > 0 ||
        this.newcomers.some((file) => !isInNodeModules(file) && scopeOf(file)?.drops(file)))
    );
  }

  /** The unchecked files that an NgModule has come to declare, with the files of their NgModules. */
  adopted(): Map<string, string[]> {
    const { program, update } = this;
    const hasModule = [...this.files].some((name) =>
      program.original.getSourceFile(name)?.text.includes('NgModule'),
    );
    const found = [...(hasModule ? this.analysed : [])]
      .filter((name) => !this.files.has(name))
      .flatMap((name) => program.original.getSourceFile(name) ?? [])
      .map((file): [string, string[]] => [file.fileName, ownersOf(program, file)]);
    // A module that is not in this program has not let go: then its file would have been selected.
    return new Map(
      found.filter(([name, owners]) => {
        const known = update.snapshot.files[name]?.owners.filter((owner) =>
          this.analysed.has(owner),
        );
        return owners.length > 0 && !isDeepStrictEqual(owners, known);
      }),
    );
  }
}
