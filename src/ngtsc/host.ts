import * as path from 'node:path';
import type * as ts from 'typescript';
import type { ProgramRequest } from '../model/request';
import { isDeclarationFile, isInNodeModules, resolvePath } from '../util/files/paths';
import type { TrackedFiles } from '../util/files/tracked-files';
import { UNREAD } from './private-api/compilation';
import type { ModuleRequest } from './private-api/module-resolution';
import type { NgOptions, Toolchain, Ts } from './toolchain';
import { LimitedReader } from './within-limits';

const STYLESHEET = /\.(css|scss|sass|less|styl)$/i;

/** What outlives one program. */
export interface HostState {
  readonly inputs: TrackedFiles;
  readonly sourceFiles: Map<string, { readonly digest: string; readonly file: ts.SourceFile }>;
  /** To be dropped when a file comes or goes. */
  resolutions?: ts.ModuleResolutionCache | undefined;
}

/** What a program can do without. */
export interface Omissions {
  /** Whether a file may be taken as empty. */
  omits(file: string): boolean;
  /** Whether only the slots count of the templates that a file names. */
  skims(file: string): boolean;
}

/** The hooks that Angular adds to a compiler host. */
export interface Host extends ts.CompilerHost {
  /** Not a hook: the file that the program would take for an import. */
  resolve(request: ModuleRequest, containingFile: string): string | undefined;
  readResource(file: string): string;
  resourceNameToFileName(
    name: string,
    containingFile: string,
    fallback?: (name: string, containingFile: string) => string | null,
  ): string | null;
}

/** A host that sees files as the bundler does, reads no stylesheet and writes nothing. */
export function createHost(
  toolchain: Toolchain,
  options: NgOptions,
  request: ProgramRequest,
  state: HostState,
  omissions?: Omissions,
): Host {
  const { inputs, sourceFiles } = state;
  const { ts } = toolchain;
  const reader = new LimitedReader(toolchain, request.workspaceRoot, inputs);
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile.bind(host);

  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.getCurrentDirectory = () => request.workspaceRoot;
  const manifest = resolvePath(request.workspaceRoot, 'package.json');
  host.readFile = (file) => (file === manifest ? inputs.readManifest(file) : inputs.read(file));
  host.fileExists = (file) => inputs.isFile(file);
  host.directoryExists = (folder) => inputs.isFolder(folder);
  host.realpath = (file) => inputs.realPath(file);
  host.getDirectories = (folder) => inputs.folders(folder);
  host.getSourceFile = (name, languageVersion, onError) => {
    if (omissions?.omits(name)) {
      return ts.createSourceFile(name, '', languageVersion);
    }
    const digest = inputs.digest(name);
    const known = sourceFiles.get(name);
    const format =
      typeof languageVersion === 'object'
        ? languageVersion.impliedNodeFormat
        : known?.file.impliedNodeFormat;
    const file =
      known?.digest === digest && known.file.impliedNodeFormat === format
        ? known.file
        : reader.source(name, () => parse(name, howToParse(ts, name, languageVersion), onError));
    if (file) {
      sourceFiles.set(name, { digest, file });
    }
    return file;
  };

  const resolutions = (state.resolutions ??= ts.createModuleResolutionCache(
    request.workspaceRoot,
    (file) => host.getCanonicalFileName(file),
    options,
  ));
  host.getModuleResolutionCache = () => resolutions;
  const replacements = request.bundler?.fileReplacements ?? {};
  const isReplacing = Object.keys(replacements).length > 0;
  const resolve = (
    [name, mode]: ModuleRequest,
    containingFile: string,
  ): ts.ResolvedModule | undefined => {
    const { resolvedModule } = ts.resolveModuleName(
      name,
      containingFile,
      options,
      host,
      resolutions,
      undefined,
      isReplacing ? undefined : mode,
    );
    const replacement = resolvedModule && replacements[resolvedModule.resolvedFileName];
    return replacement
      ? { resolvedFileName: replacement, isExternalLibraryImport: isInNodeModules(replacement) }
      : resolvedModule;
  };
  if (isReplacing) {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- The bundlers use this hook too.
    host.resolveModuleNames = (names, containingFile) =>
      names.map((name) => resolve([name], containingFile));
  }

  return Object.assign(host, {
    resolve: (...args: Parameters<Host['resolve']>) => resolve(...args)?.resolvedFileName,
    readResource: (file: string) =>
      STYLESHEET.test(file) || file.endsWith(UNREAD) ? '' : reader.template(file),
    resourceNameToFileName: (
      ...[name, containingFile, fallback]: Parameters<Host['resourceNameToFileName']>
    ) => {
      const beside = resolvePath(path.join(path.dirname(containingFile), name));
      if (!host.fileExists(beside)) {
        return fallback?.(name, containingFile) ?? null;
      }
      const isIdle =
        omissions?.skims(containingFile) && !/ng-content/i.test(inputs.read(beside) ?? '');
      return isIdle ? beside + UNREAD : beside;
    },
  });
}

/** A link in a comment counts as a use of an import, and nothing asks that of a declaration file. */
function howToParse(
  ts: Ts,
  name: string,
  how: ts.ScriptTarget | ts.CreateSourceFileOptions,
): typeof how {
  return typeof how === 'object' && isDeclarationFile(name)
    ? { ...how, jsDocParsingMode: ts.JSDocParsingMode.ParseNone }
    : how;
}
