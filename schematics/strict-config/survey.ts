import type { ProgramRequest } from '../../src/model/request';
import { programRequest } from '../../src/workspace/program-request';
import type { Program } from '../../src/workspace/programs';
import type { ProjectFiles } from '../../src/workspace/project-files';

/**
 * Creates a request for each program, with the schematic's edits. Strict tsconfigs are skipped,
 * because they add no files.
 */
export function requestsFor(files: ProjectFiles, programs: readonly Program[]): ProgramRequest[] {
  return programs
    .filter(({ role }) => role !== 'gate')
    .map(({ tsConfig, build }) => ({
      ...programRequest(files.root, tsConfig, build),
      overlay: files.overlay,
    }));
}
