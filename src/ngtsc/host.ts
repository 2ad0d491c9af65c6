import * as path from 'node:path';
import type * as ts from 'typescript';
import type { ProgramRequest } from '../model/request';
import { isDeclarationFile, isInNodeModules, resolvePath } from '../util/files/paths';
import type { TrackedFiles } from '../util/files/tracked-files';
import { EMPTY_TEMPLATE_SUFFIX } from './private-api/compilation';
import type { ModuleRequest } from './private-api/module-resolution';
import type { NgOptions, Toolchain, Ts } from './toolchain';
import { LimitedReader } from './within-limits';

export const STYLESHEET = /\.(css|scss|sass|less|styl)$/i;

/** The caches that are reused from one program to the next. */
export interface HostState {
  readonly inputs: TrackedFiles;
  readonly sourceFiles: Map<string, { readonly hash: string; readonly file: ts.SourceFile }>;
  /** The cache of module resolutions. Discard it when a file is created or deleted. */
  resolutions?: ts.ModuleResolutionCache | undefined;
}

/** The files and templates that a program need not load. */
export interface Omissions {
  /** Whether a file may be treated as empty. */
  omits(file: string): boolean;
  /**
   * Whether the templates of a file's components matter only for their `<ng-content>` slots. An
   * external template without a slot is then treated as empty.
   */
  skipsTemplateAnalysis(file: string): boolean;
}

/** A compiler host with the extra hooks that Angular calls. */
export interface Host extends ts.CompilerHost {
  /** Returns the file that an import resolves to. This is our own method, not an Angular hook. */
  resolve(request: ModuleRequest, containingFile: string): string | undefined;
  readResource(file: string): string;
  resourceNameToFileName(
    name: string,
    containingFile: string,
    fallback?: (name: string, containingFile: string) => string | null,
  ): string | null;
}

/**
 * Creates a host that resolves files as the bundler does. It reads no styles and writes nothing.
 */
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
  host.realpath = (file) => inputs.getRealPath(file);
  host.getDirectories = (folder) => inputs.listFolders(folder);
  host.getSourceFile = (name, languageVersion, onError) => {
    if (omissions?.omits(name)) {
      return ts.createSourceFile(name, '', languageVersion);
    }
    const hash = inputs.hash(name);
    const cached = sourceFiles.get(name);
    const format =
      typeof languageVersion === 'object'
        ? languageVersion.impliedNodeFormat
        : cached?.file.impliedNodeFormat;
    const file =
      cached?.hash === hash && cached.file.impliedNodeFormat === format
        ? cached.file
        : reader.readSource(name, () =>
            parse(name, getParseOptions(ts, name, languageVersion), onError),
          );
    if (file) {
      sourceFiles.set(name, { hash, file });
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
      STYLESHEET.test(file) || file.endsWith(EMPTY_TEMPLATE_SUFFIX)
        ? ''
        : reader.readTemplate(file),
    resourceNameToFileName: (
      ...[name, containingFile, fallback]: Parameters<Host['resourceNameToFileName']>
    ) => {
      const siblingPath = resolvePath(path.join(path.dirname(containingFile), name));
      if (!host.fileExists(siblingPath)) {
        return fallback?.(name, containingFile) ?? null;
      }
      const isUnneeded =
        omissions?.skipsTemplateAnalysis(containingFile) &&
        !/ng-content/i.test(inputs.read(siblingPath) ?? '');
      return isUnneeded ? siblingPath + EMPTY_TEMPLATE_SUFFIX : siblingPath;
    },
  });
}

/**
 * Turns off JSDoc parsing for a declaration file. Other files need it, because a link in a comment
 * counts as a use of an import. Unused imports are never reported in a declaration file.
 */
function getParseOptions(
  ts: Ts,
  name: string,
  parseOptions: ts.ScriptTarget | ts.CreateSourceFileOptions,
): typeof parseOptions {
  return typeof parseOptions === 'object' && isDeclarationFile(name)
    ? { ...parseOptions, jsDocParsingMode: ts.JSDocParsingMode.ParseNone }
    : parseOptions;
}
