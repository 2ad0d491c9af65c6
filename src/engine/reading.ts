import { Horizon } from '../cache/horizon';
import { privateMetadataIn } from '../cache/outline';
import { hasPlugin } from '../checks/plugins';
import { createProgram } from '../ngtsc/create-program';
import { createHost, type Host } from '../ngtsc/host';
import type { Compilation } from '../ngtsc/private-api';
import type { NgOptions } from '../ngtsc/toolchain';
import { Part, type Update } from './part';
import type { Run } from './run';
import { divide, type Division, othersAtAGlance } from './shares';

/** The program of a run, of which no more is read and analysed than the run needs. */
export class Reading {
  readonly host: Host;
  readonly program: Compilation;
  /** In an update. */
  readonly part: Part | undefined;
  /** In a share or a shard. */
  readonly division: Division | undefined;
  private readonly horizon: Horizon | undefined;
  /** In a share: the files of the others. */
  private others: ReadonlySet<string> = new Set();

  /** @param isPlain Whether nothing rests on Angular's view of the classes. */
  constructor(
    private readonly run: Run,
    private readonly update: Update | undefined,
    private readonly isPlain: boolean,
  ) {
    this.horizon = update && horizonOf(run, update);
    this.host = this.newHost();
    this.program = this.create();
    this.part = update && new Part(this.program, update);
    this.others = othersAtAGlance(run, this.program, this.host);
    this.narrow(this.program);
    this.division = divide(run, this.program);
    if ([...(this.division?.files ?? [])].some((file) => this.others.has(file))) {
      this.others = new Set();
      this.program = this.recompile({});
    }
  }

  readonly newHost = (): Host => {
    const { toolchain, config, request, state } = this.run;
    return createHost(toolchain, config.options, request, state, {
      omits: (file) => this.horizon?.omits(file) === true,
      skims: this.skims,
    });
  };

  /** The same program with some options changed. */
  readonly recompile = (changes: NgOptions): Compilation => this.narrow(this.create(changes));

  /** Whether the code that Angular has generated since imports a file that was left out. */
  hasFallenShort(): boolean {
    return this.horizon?.widensTo(this.program.current) === true;
  }

  private readonly skims = (file: string): boolean =>
    this.horizon?.skims(file) ?? this.others.has(file);

  private create(changes: NgOptions = {}): Compilation {
    const { toolchain, config, request } = this.run;
    const program = createProgram(
      toolchain,
      this.update?.selection.roots ?? config.rootNames,
      { ...config.options, ...changes },
      this.host,
      this.update ? undefined : request,
    );
    return this.horizon?.widensTo(program.original) ? this.create(changes) : program;
  }

  private narrow(program: Compilation): Compilation {
    if (this.isPlain) {
      program.analyseOnly(new Set());
    } else if (this.part || this.others.size > 0) {
      const files = program
        .files()
        .filter(({ fileName }) => this.part?.analysed.has(fileName) ?? true);
      const unseen = files
        .filter(({ fileName, isDeclarationFile }) => !isDeclarationFile && this.skims(fileName))
        .flatMap(({ statements }) => [...statements])
        .flatMap((statement) => privateMetadataIn(program.toolchain.ts, statement));
      program.analyseOnly(new Set(files.map(({ fileName }) => fileName)), unseen);
    }
    return program;
  }
}

/** Gives `undefined` where an update has to read all that its files lead to. */
function horizonOf({ job, checks }: Run, { snapshot, selection }: Update): Horizon | undefined {
  // What Angular emits for an NgModule depends on cycles of imports, through any files.
  const needsCycles =
    snapshot.hasDroppable && Object.values(snapshot.files).some(({ owners }) => owners.length > 0);
  // A fix follows values into the bodies of other files, and so may a plugin.
  const needsBodies = job.kind === 'fix' || hasPlugin(checks);
  return needsBodies || needsCycles ? undefined : new Horizon(snapshot, selection);
}
