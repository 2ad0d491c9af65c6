import { findPrivateMetadata } from '../cache/outline';
import { createProgram } from '../ngtsc/create-program';
import { createHost, type Host, type Omissions } from '../ngtsc/host';
import type { Compilation } from '../ngtsc/private-api/compilation';
import type { NgOptions } from '../ngtsc/toolchain';
import { needsAngular, type Run } from './run';

/** Loads the program of a run, and keeps Angular from analysing more of it than the run needs. */
export class ProgramLoader {
  readonly host: Host;

  /**
   * @param omissions Names the files and templates that need not be read.
   * @param roots Replaces the tsconfig's list of files, to load only a part of the program.
   */
  constructor(
    private readonly run: Run,
    private readonly omissions?: Omissions,
    private readonly roots?: readonly string[],
  ) {
    this.host = this.createHost();
  }

  get loadsWholeProgram(): boolean {
    return this.roots === undefined;
  }

  readonly createHost = (): Host => {
    const { toolchain, config, request, state } = this.run;
    return createHost(toolchain, config.options, request, state, this.omissions);
  };

  load(changedOptions: NgOptions = {}): Compilation {
    const { toolchain, config, request } = this.run;
    return createProgram(
      toolchain,
      this.roots ?? config.rootNames,
      { ...config.options, ...changedOptions },
      this.host,
      this.loadsWholeProgram ? request : undefined,
    );
  }

  /**
   * Makes Angular analyse only the given files, and ignore the styles and `imports` of components
   * whose templates are left out. Call it before anything else queries Angular.
   *
   * @param files If omitted, Angular analyses every file in full.
   */
  limitAnalysis(program: Compilation, files?: ReadonlySet<string>): Compilation {
    if (!needsAngular(this.run)) {
      program.analyseOnly(new Set());
    } else if (files) {
      const ignoredMetadata = program
        .listFiles()
        .filter(({ fileName, isDeclarationFile }) => !isDeclarationFile && files.has(fileName))
        .filter(({ fileName }) => this.omissions?.skipsTemplateAnalysis(fileName))
        .flatMap(({ statements }) => [...statements])
        .flatMap((statement) => findPrivateMetadata(program.toolchain.ts, statement));
      program.analyseOnly(files, ignoredMetadata);
    }
    return program;
  }
}
