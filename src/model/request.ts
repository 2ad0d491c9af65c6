/** How a bundler adjusts the program before it compiles. Paths are absolute. */
export interface BundlerSettings {
  readonly kind: 'esbuild' | 'webpack' | 'library';
  /** The tsconfig that it compiles with. */
  readonly tsConfig: string | undefined;
  /** From the file that is imported to the file that stands in for it. */
  readonly fileReplacements: Readonly<Record<string, string>>;
  /** The package export conditions that esbuild resolves with. */
  readonly conditions: readonly string[];
  readonly preserveSymlinks: boolean;
  /** The files that the bundle starts from. The checked program must contain them. */
  readonly entryPoints: readonly string[];
  /** A library's entry points, by the names under which they import one another. */
  readonly libraryEntries: Readonly<Record<string, string>>;
}

/** From absolute path to text. */
export type Overlay = Readonly<Record<string, string>>;

/** One of several parts of a program. The first has the index 0. */
export interface Share {
  readonly index: number;
  readonly count: number;
  /** How long each file took to check in an earlier run, by absolute path. */
  readonly costs?: Readonly<Record<string, number>>;
}

/** The program to check. Plain data, so that it crosses a worker boundary. Paths are absolute. */
export interface ProgramRequest {
  readonly workspaceRoot: string;
  readonly tsConfig: string;
  /** Absent when a tsconfig is checked on its own. */
  readonly bundler?: BundlerSettings | undefined;
  /** Whether to check TypeScript alone. A spec declares its components at run time. */
  readonly skipsTemplates?: boolean | undefined;
  /** The strict tsconfigs of other projects, which answer for the files that they select. */
  readonly checkedElsewhere?: readonly string[] | undefined;
  /** The part that this machine checks. */
  readonly shard?: Share | undefined;
  /** Files to see in place of those on disk, such as a tsconfig that a schematic has yet to write. */
  readonly overlay?: Overlay | undefined;
}

/** What a step of `--fix` needs of a program. */
export interface FixStep {
  /** The files to check, from the workspace root. The default is all. */
  readonly only?: readonly string[] | undefined;
  /** Whether to work out the fixes that take long to find. */
  readonly proposes?: boolean | undefined;
}

/** What the engine is to do with a program. */
export type Job =
  /** The compilers' verdict, and that of our checks. */
  | { readonly kind: 'check' }
  /** The compilers' verdict alone, as in the ordinary build. */
  | { readonly kind: 'compile' }
  /** Angular's verdict alone. */
  | { readonly kind: 'compile-templates' }
  /** A check that also names the declarations behind its findings. */
  | { readonly kind: 'explain' }
  /** A step of `--fix`, which traces each finding to the declarations that its value comes from. */
  | ({ readonly kind: 'fix'; readonly by: 'check' | 'compile' } & FixStep)
  /** In place of our checks, the edits of `typed-templates`, with its directive in this file. */
  | { readonly kind: 'type-templates'; readonly directiveFile: string };

/** A closer look at a few files of a program that has been checked. Paths are absolute. */
export interface Inspection {
  /** Sources or templates. */
  readonly files: readonly string[];
  /** Gives the compilers' verdict under this tsconfig. Without it, gives the fixes that take long. */
  readonly tsConfig?: string | undefined;
}

/** Where a running check is. */
export interface Progress {
  readonly phase: string;
  readonly done?: number;
  readonly total?: number;
}
