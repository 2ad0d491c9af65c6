import type { ProgramRequest } from '../../src/model/request';
import { programRequest } from '../../src/workspace/program-request';
import type { Program } from '../../src/workspace/programs';
import type { ProjectFiles } from '../../src/workspace/project-files';

/** The requests for some programs, with the schematic's edits. A strict one adds no file. */
export function requestsFor(files: ProjectFiles, programs: readonly Program[]): ProgramRequest[] {
  return programs
    .filter(({ role }) => role !== 'gate')
    .map(({ tsConfig, build }) => ({
      ...programRequest(files.root, tsConfig, build),
      overlay: files.overlay,
    }));
}
