import { isDeepStrictEqual } from 'node:util';
import type { Snapshot } from '../../cache/snapshot';
import { createCheckSet } from '../../checks/plugins';
import type { Finding } from '../../model/finding';
import type { Inspection, Job, ProgramRequest } from '../../model/request';
import type { HostState } from '../../ngtsc/host';
import { readProgramConfig } from '../../ngtsc/program-config';
import type { Toolchain } from '../../ngtsc/toolchain';
import { TrackedFiles } from '../../util/files/tracked-files';
import { checkNamedFiles } from './named-files-run';

/** Checks a few files again for an editor, to compute their fixes or to try another tsconfig. */
export class Inspector {
  /** The compiler host's state for each tsconfig, with the `extends` chain that it is valid for. */
  private readonly states = new Map<string, { chain: unknown; state: HostState }>();

  /** @param parsedFiles The source files that the main check has already parsed. */
  constructor(
    private readonly toolchain: Toolchain,
    private readonly parsedFiles: HostState['sourceFiles'],
  ) {}

  /** Returns the findings of `files` with their fixes or, given a `tsConfig`, as that compiles them. */
  inspect(
    { files, tsConfig }: Inspection,
    checkedRequest: ProgramRequest,
    snapshot: Snapshot,
  ): Finding[] {
    const { toolchain } = this;
    const request = tsConfig ? { ...checkedRequest, tsConfig, bundler: undefined } : checkedRequest;
    const config = readProgramConfig(toolchain, request);
    const known = this.states.get(request.tsConfig);
    const state: HostState =
      known && isDeepStrictEqual(known.chain, config.chain)
        ? known.state
        : { inputs: new TrackedFiles(), sourceFiles: new Map(tsConfig ? [] : this.parsedFiles) };
    this.states.set(request.tsConfig, { chain: config.chain, state });
    state.inputs.replaceOverlay(request.overlay ?? {});
    const job: Job = tsConfig
      ? { kind: files.some((file) => snapshot.files[file]) ? 'compile' : 'compile-templates' }
      : { kind: 'fix', by: 'compile', proposes: true };
    const run = {
      toolchain,
      request,
      job,
      config,
      state,
      checks: createCheckSet([]),
      recordsDependencies: false,
    };
    const partialSnapshot = checkNamedFiles(
      { ...run, onProgress: () => undefined },
      snapshot,
      files,
    );
    return Object.values(partialSnapshot.files).flatMap(({ findings }) => findings);
  }

  /** Forgets the recorded file states. Call it when any file may have changed. */
  resetFileStates(): void {
    this.states.forEach(({ state }) => state.inputs.reset());
  }

  /** Forgets the module resolutions. Call it when a file has been added or deleted. */
  resetResolutions(): void {
    this.states.forEach(({ state }) => (state.resolutions = undefined));
  }
}
