import type { ProgramRequest } from '../../src/model/request';
import { createProgramRequest } from '../../src/workspace/program-request';
import type { ProjectProgram } from '../../src/workspace/programs';
import type { ProjectFiles } from '../../src/workspace/project-files';

/**
 * Creates a request for each program, with the schematic's edits. Strict tsconfigs are skipped,
 * because they add no files.
 */
export function createSurveyRequests(
  files: ProjectFiles,
  programs: readonly ProjectProgram[],
): ProgramRequest[] {
  return programs
    .filter(({ role }) => role !== 'gate')
    .map(({ tsConfig, build }) => ({
      ...createProgramRequest(files.root, tsConfig, build),
      overlay: files.overlay,
    }));
}
