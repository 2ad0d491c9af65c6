import type * as ts from 'typescript';
import type { ProgramRequest } from '../model/request';
import { createProgram } from '../ngtsc/create-program';
import { toEmitOnlyOptions } from '../ngtsc/private-api/emit';
import { createHost, type Host } from '../ngtsc/host';
import { ParsedFiles } from '../ngtsc/parsed-files';
import type { Compilation } from '../ngtsc/private-api/compilation';
import { isNothingToCheck, readProgramConfig } from '../ngtsc/program-config';
import type { Toolchain } from '../ngtsc/toolchain';
import {
  type ModuleGraph,
  buildModuleGraph,
  listWorkspaceSources,
} from '../side-effects/module-graph';
import { uniqueBy } from '../util/collections';
import { TrackedFiles } from '../util/files/tracked-files';

/**
 * Loads a program without type-checking it. Returns undefined if its tsconfig selects no file.
 *
 * @param roots Replaces the tsconfig's list of files, to load only a part of the program.
 */
export function openProgram(
  toolchain: Toolchain,
  request: ProgramRequest,
  parsedFiles = new ParsedFiles(),
  roots?: readonly string[],
): { program: Compilation; host: Host } | undefined {
  try {
    const inputs = Object.assign(new TrackedFiles(), { overlay: request.overlay ?? {} });
    const { options, rootNames } = readProgramConfig(toolchain, request, inputs);
    parsedFiles.keepCompatible(toolchain.ts, options);
    const host = createHost(toolchain, options, request, {
      inputs,
      sourceFiles: parsedFiles.files,
    });
    return {
      program: createProgram(
        toolchain,
        roots ?? rootNames,
        toEmitOnlyOptions(options),
        host,
        undefined,
      ),
      host,
    };
  } catch (error) {
    if (isNothingToCheck(error)) {
      return undefined;
    }
    throw error;
  }
}

/** Loads a program and returns the graph of its modules as they are at run time. */
export function loadModuleGraph(toolchain: Toolchain, request: ProgramRequest): ModuleGraph {
  const opened = openProgram(toolchain, request);
  return opened ? buildModuleGraph(opened.program, opened.host, request) : new Map();
}

/** Loads the programs and returns the workspace's own source files, without duplicates. */
export function loadOwnSourceFiles(
  toolchain: Toolchain,
  requests: readonly ProgramRequest[],
): ts.SourceFile[] {
  const sources = requests.flatMap((request) => {
    const opened = openProgram(toolchain, request);
    return opened ? listWorkspaceSources(opened.program) : [];
  });
  return uniqueBy(sources, ({ fileName }) => fileName);
}
