/** How a bundler adjusts the program before it compiles. Paths are absolute. */
export interface BundlerSettings {
  readonly kind: 'esbuild' | 'webpack' | 'library';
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

/** The program to check. Plain data, so that it crosses a worker boundary. Paths are absolute. */
export interface ProgramRequest {
  readonly workspaceRoot: string;
  readonly tsConfig: string;
  /** Absent when a tsconfig is checked on its own. */
  readonly bundler?: BundlerSettings | undefined;
  /** Ask the compilers only, as the ordinary build does. */
  readonly skipsOwnChecks?: boolean | undefined;
  /** Leave out TypeScript's verdict on the sources, and keep Angular's. */
  readonly skipsSources?: boolean | undefined;
  /** Also work out the fixes that take long to find. */
  readonly wantsFixes?: boolean | undefined;
  /** Say for each finding which optional properties are behind it. */
  readonly tracesSuspects?: boolean | undefined;
  /** In place of our checks, propose the edits of `typed-templates`, with its directive in this file. */
  readonly typingDirective?: string | undefined;
  /** Files to see in place of those on disk, such as a tsconfig that a schematic has yet to write. */
  readonly overlay?: Readonly<Record<string, string>> | undefined;
}

/** Where a running check is. */
export interface Progress {
  readonly phase: string;
  readonly done?: number;
  readonly total?: number;
}
