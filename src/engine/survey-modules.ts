import type * as ts from 'typescript';
import type { ProgramRequest } from '../model/request';
import { createHost } from '../ngtsc/host';
import { isNothingToCheck, type ProgramConfig, readProgramConfig } from '../ngtsc/program-config';
import type { Toolchain } from '../ngtsc/toolchain';
import { type ModuleGraph, moduleGraph } from '../side-effects/module-graph';
import { TrackedFiles } from '../util/files/tracked-files';

/** The modules of several programs, parsed but not type-checked. */
export function surveyModules(
  toolchain: Toolchain,
  requests: readonly ProgramRequest[],
): ModuleGraph {
  const { ts } = toolchain;
  const sourceFiles = new Map<string, ts.SourceFile>();
  const graphs = requests.map((request): ModuleGraph => {
    let config: ProgramConfig;
    try {
      config = readProgramConfig(toolchain, request);
    } catch (error) {
      if (isNothingToCheck(error)) {
        return new Map();
      }
      throw error;
    }
    const { options, rootNames } = config;
    const inputs = Object.assign(new TrackedFiles(), { overlay: request.overlay ?? {} });
    const host = createHost(toolchain, options, request, { inputs, sourceFiles: new Map() });
    host.getSourceFile = (file, version) => {
      // Without a program to bind them, the nodes have parents only if the parser is asked.
      const source =
        sourceFiles.get(file) ??
        ts.createSourceFile(file, host.readFile(file) ?? '', version, true);
      sourceFiles.set(file, source);
      return source;
    };
    const roots = [...(request.bundler?.entryPoints ?? []), ...rootNames];
    return moduleGraph(ts, roots, options, host, request.bundler?.fileReplacements ?? {});
  });
  // The first program is the build, whose file replacements are the ones that count.
  return new Map(graphs.reverse().flatMap((graph) => [...graph]));
}
