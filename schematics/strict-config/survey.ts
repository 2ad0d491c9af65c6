import { surveyModules } from '../../src/engine/survey-modules';
import type { Toolchain } from '../../src/ngtsc/toolchain';
import type { ModuleGraph } from '../../src/side-effects/module-graph';
import { programRequest } from '../../src/workspace/program-request';
import type { Program } from '../../src/workspace/programs';
import type { ProjectFiles } from '../../src/workspace/project-files';

/** The modules of some programs, specs included. */
export function modulesOf(
  files: ProjectFiles,
  toolchain: Toolchain,
  programs: readonly Program[],
): ModuleGraph {
  const requests = programs
    .filter(({ role }) => role !== 'gate')
    .map(({ tsConfig, build }) => ({
      ...programRequest(files.root, tsConfig, build),
      overlay: files.overlay,
    }));
  return surveyModules(toolchain, requests);
}
