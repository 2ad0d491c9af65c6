import type { ModuleGraph } from '../../src/compiler/side-effects/module-graph';
import { surveyModules } from '../../src/compiler/side-effects/survey';
import type { Toolchain } from '../../src/compiler/toolchain';
import { programRequest } from '../../src/workspace/program-request';
import type { Program } from '../shared/programs';
import type { ProjectFiles } from '../shared/project-files';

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
