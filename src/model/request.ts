/** How a bundler adjusts the program before it compiles. Paths are absolute. */
export interface BundlerSettings {
  readonly kind: 'esbuild' | 'webpack' | 'library';
  /** The tsconfig that the bundler compiles with. */
  readonly tsConfig: string | undefined;
  /** A map from an imported file to the file that replaces it. */
  readonly fileReplacements: Readonly<Record<string, string>>;
  /** The package export conditions that esbuild resolves with. */
  readonly conditions: readonly string[];
  readonly preserveSymlinks: boolean;
  /** The files that the bundle starts from. The checked program must contain them. */
  readonly entryPoints: readonly string[];
  /** A library's entry points, keyed by the module names that they use to import one another. */
  readonly libraryEntries: Readonly<Record<string, string>>;
}

/** File contents that override the disk, keyed by absolute path. */
export type Overlay = Readonly<Record<string, string>>;

/** One of the `count` parts that a program is split into for checking. `index` starts at 0. */
export interface Partition {
  readonly index: number;
  readonly count: number;
  /** How long each file took to check in an earlier run, by absolute path. */
  readonly costs?: Readonly<Record<string, number>>;
}

/** The program to check. Plain data, so that it can be sent to a worker. Paths are absolute. */
export interface ProgramRequest {
  readonly workspaceRoot: string;
  readonly tsConfig: string;
  /** The bundler's settings. Absent if a tsconfig is checked on its own. */
  readonly bundler?: BundlerSettings | undefined;
  /** Whether to check only TypeScript. Specs need this: they declare components at run time. */
  readonly skipsTemplates?: boolean | undefined;
  /** The checks of other projects. Their files are checked there instead. */
  readonly checkedElsewhere?: OtherChecks | undefined;
  /** The part of the program that this machine checks. */
  readonly shard?: Partition | undefined;
  /** Files to read instead of the disk, such as a tsconfig that a schematic has not written yet. */
  readonly overlay?: Overlay | undefined;
}

/** The options for one compilation during `--fix`. */
export interface FixStep {
  /** The files to check, relative to the workspace root. The default is all files. */
  readonly only?: readonly string[] | undefined;
  /** Whether to also compute the fixes that are slow to find. */
  readonly proposes?: boolean | undefined;
  /** Whether to also compute the assertions that would clear each error. It needs `only`. */
  readonly asserts?: boolean | undefined;
}

/** The work that the engine should do on a program. */
export type Job =
  /** Reports the diagnostics of TypeScript and Angular, and the findings of our checks. */
  | { readonly kind: 'check' }
  /** Reports only the diagnostics of TypeScript and Angular, as the ordinary build does. */
  | { readonly kind: 'compile' }
  /** Reports only Angular's diagnostics. */
  | { readonly kind: 'compile-templates' }
  /** Works like `check`, and also finds the declarations that cause each finding. */
  | { readonly kind: 'explain'; readonly asserts?: boolean }
  /** Runs a step of `--fix`, and traces each finding to the declarations its value comes from. */
  | ({ readonly kind: 'fix'; readonly by: 'check' | 'compile' } & FixStep)
  /**
   * Proposes the edits of the `typed-templates` schematic instead of running our checks.
   * `directiveFile` is the file of the `TypedContext` directive.
   */
  | { readonly kind: 'type-templates'; readonly directiveFile: string };

/** A request for more detail on a few files of an already checked program. Paths are absolute. */
export interface Inspection {
  /** The source files or templates to inspect. */
  readonly files: readonly string[];
  /**
   * The tsconfig to compile the files with, to get the compilers' diagnostics under it. If it is
   * absent, the inspection computes the fixes that are slow to find.
   */
  readonly tsConfig?: string | undefined;
}

/** How far a running check has got. */
export interface Progress {
  readonly phase: string;
  readonly done?: number;
  readonly total?: number;
}

/** The checks of the other projects in a workspace. All paths are absolute. */
export interface OtherChecks {
  readonly tsConfigs: readonly string[];
  /** The files that some build replaces with another. */
  readonly replacedFiles: readonly string[];
}
