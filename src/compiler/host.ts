import * as path from 'node:path';
import type * as ts from 'typescript';
import { isInNodeModules, resolvePath } from '../files/paths';
import type { Inputs } from './inputs';
import type { ProgramRequest } from './request';
import type { NgOptions, Ts } from './toolchain';

const STYLESHEET = /\.(css|scss|sass|less|styl)$/i;

/** What outlives one program in watch mode. */
export interface HostState {
  readonly sourceFiles: Map<string, ts.SourceFile>;
  /** Absent when nothing will ask what changed. */
  readonly inputs: Inputs | undefined;
}

/** The hooks that Angular adds to a compiler host. */
interface ResourceHost {
  readResource(file: string): string;
  resourceNameToFileName(
    name: string,
    containingFile: string,
    fallback?: (name: string, containingFile: string) => string | null,
  ): string | null;
  getModifiedResourceFiles(): Set<string>;
}

/** A host that sees files as the bundler does, reads no stylesheet and writes nothing. */
export function createHost(
  ts: Ts,
  options: NgOptions,
  request: ProgramRequest,
  { sourceFiles, inputs }: HostState,
  modified: readonly string[],
): ts.CompilerHost & ResourceHost {
  const overlay = request.overlay ?? {};
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile.bind(host);
  const tracked =
    <T>(access: (file: string) => T) =>
    (file: string): T => {
      inputs?.record(file);
      return access(file);
    };

  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.getCurrentDirectory = () => request.workspaceRoot;
  host.readFile = tracked((file) => overlay[file] ?? ts.sys.readFile(file));
  host.fileExists = tracked((file) => file in overlay || ts.sys.fileExists(file));
  host.directoryExists = tracked(
    (directory) =>
      ts.sys.directoryExists(directory) ||
      Object.keys(overlay).some((file) => file.startsWith(`${directory}/`)),
  );
  host.getSourceFile = (file, languageVersion, onError, mustParse) => {
    const sourceFile =
      (mustParse ? undefined : sourceFiles.get(file)) ?? parse(file, languageVersion, onError);
    if (sourceFile) {
      sourceFiles.set(file, sourceFile);
    }
    return sourceFile;
  };

  const resolutions = ts.createModuleResolutionCache(
    request.workspaceRoot,
    (file) => host.getCanonicalFileName(file),
    options,
  );
  host.getModuleResolutionCache = () => resolutions;
  const replacements = request.bundler?.fileReplacements ?? {};
  if (Object.keys(replacements).length > 0) {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- The bundlers use this hook too.
    host.resolveModuleNames = (names, containingFile) =>
      names.map((name) => {
        const { resolvedModule } = ts.resolveModuleName(
          name,
          containingFile,
          options,
          host,
          resolutions,
        );
        const replacement = resolvedModule && replacements[resolvedModule.resolvedFileName];
        return replacement
          ? { resolvedFileName: replacement, isExternalLibraryImport: isInNodeModules(replacement) }
          : resolvedModule;
      });
  }

  return Object.assign<ts.CompilerHost, ResourceHost>(host, {
    readResource: (file) => (STYLESHEET.test(file) ? '' : (host.readFile(file) ?? '')),
    resourceNameToFileName: (name, containingFile, fallback) => {
      const file = resolvePath(path.join(path.dirname(containingFile), name));
      return host.fileExists(file) ? file : (fallback?.(name, containingFile) ?? null);
    },
    getModifiedResourceFiles: () => new Set(modified),
  });
}
