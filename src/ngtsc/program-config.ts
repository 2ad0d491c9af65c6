import type * as ts from 'typescript';
import { type CheckSettings, readCheckSettings } from '../config/check-settings';
import { readTsConfigChain, type TsConfigChain } from '../config/tsconfig-chain';
import type { BundlerSettings, ProgramRequest } from '../model/request';
import { type CheckResult, NOTHING_CHECKED } from '../model/result';
import { isDeclarationFile, getRelativePath } from '../util/files/paths';
import { readText, type ReadText } from '../util/files/text';
import { TrackedFiles } from '../util/files/tracked-files';
import { parseJsonTree } from '../util/json/parse';
import { getArrayAt, getStringAt } from '../util/json/value';
import { assertSizeWithinLimit } from '../util/limits';
import { UserError } from '../util/user-error';
import { formatQuotedList } from '../util/words';
import { createDirectoryReader } from './private-api/tsconfig';
import type { NgOptions, Toolchain, Ts } from './toolchain';

/**
 * Options that only control which files are emitted, and where. Each builder sets its own values,
 * so the tsconfig's values need not be consistent.
 */
const OUTPUT_OPTIONS =
  `outDir outFile out tsBuildInfoFile declarationDir declarationMap emitDeclarationOnly
  sourceMap inlineSourceMap inlineSources sourceRoot mapRoot`.split(/\s+/);

/** A tsconfig, read and adjusted for the compiler. */
export interface ProgramConfig {
  readonly chain: TsConfigChain;
  readonly settings: CheckSettings;
  readonly rootNames: readonly string[];
  /** The sources that the build's own tsconfig selects. */
  readonly builtNames: readonly string[];
  readonly options: NgOptions;
  readonly errors: readonly ts.Diagnostic[];
}

/** Whether an error says that a tsconfig selects no source file. */
export function isNothingToCheck(error: unknown): boolean {
  return error instanceof UserError && error.kind === 'nothing-to-check';
}

/**
 * Returns an empty result if a check failed because its tsconfig selects no source file, and
 * rethrows any other error. Use it for a tsconfig that may be empty, such as the one for specs.
 */
export function passIfEmpty(error: unknown): CheckResult {
  if (!isNothingToCheck(error)) {
    throw error;
  }
  return NOTHING_CHECKED;
}

/**
 * Reads the request's tsconfig with Angular's own reader, then adjusts it as the bundler does.
 *
 * @param inputs Records each path that the result depends on.
 */
export function readProgramConfig(
  { ts, ngc }: Toolchain,
  request: ProgramRequest,
  inputs = new TrackedFiles(),
): ProgramConfig {
  const read = createConfigReader(request, inputs);
  const chain = readTsConfigChain(request.workspaceRoot, request.tsConfig, read);
  assertNotBlank(chain);

  const disk = new ngc.NodeJSFileSystem();
  const host = Object.assign(new ngc.NodeJSFileSystem(), {
    readFile: (file: string) => read(file) ?? '',
    exists: (file: string) => file in (request.overlay ?? {}) || disk.exists(disk.resolve(file)),
    // The reader asks this only to tell a folder from a tsconfig, which may not be on disk.
    lstat: () => ({ isDirectory: () => false }),
  });
  const { options, errors } = ngc.readConfiguration(request.tsConfig, {}, host);
  const listFiles = (tsConfig: string): string[] =>
    parseTsConfig(ts, request, tsConfig, inputs).fileNames;
  const selected = listFiles(request.tsConfig);
  const { tsConfig: buildTsConfig = request.tsConfig, kind } = request.bundler ?? {};
  const entries = Object.values(request.bundler?.libraryEntries ?? {});
  const rootNames =
    entries.length > 0 ? [...entries, ...selected.filter(isDeclarationFile)] : selected;
  if (rootNames.every(isDeclarationFile)) {
    throw createNothingToCheckError(request, chain);
  }
  return {
    chain,
    settings: readCheckSettings(chain),
    rootNames,
    builtNames:
      buildTsConfig === request.tsConfig || kind === 'library'
        ? []
        : listFiles(buildTsConfig).filter(
            (file) => !isDeclarationFile(file) && inputs.isFile(file),
          ),
    errors,
    options: adjustOptions(ts, options, request.bundler),
  };
}

function createConfigReader(request: ProgramRequest, inputs: TrackedFiles): ReadText {
  return (file) => {
    assertSizeWithinLimit(
      'config',
      getRelativePath(request.workspaceRoot, file),
      inputs.getSize(file),
    );
    inputs.hash(file);
    return request.overlay?.[file] ?? readText(file);
  };
}

/**
 * Reads the options of a tsconfig, and the files that a tsconfig selects. Angular's reader expands "include" too, but does not
 * reveal all the folders that it searches, and `inputs` must record them.
 */
export function parseTsConfig(
  ts: Ts,
  request: ProgramRequest,
  tsConfig: string,
  inputs: TrackedFiles,
): Pick<ts.ParsedCommandLine, 'fileNames' | 'options'> {
  return (
    ts.getParsedCommandLineOfConfigFile(tsConfig, undefined, {
      useCaseSensitiveFileNames: ts.sys.useCaseSensitiveFileNames,
      getCurrentDirectory: () => request.workspaceRoot,
      fileExists: (file) => file in (request.overlay ?? {}) || inputs.isFile(file),
      readFile: createConfigReader(request, inputs),
      readDirectory: createDirectoryReader(ts, inputs),
      onUnRecoverableConfigFileDiagnostic: () => undefined,
    }) ?? { fileNames: [], options: {} }
  );
}

/**
 * Throws if a tsconfig is blank. TypeScript reads such a file as `{}`, so a tsconfig that was
 * emptied by accident would let the check pass without its settings.
 */
function assertNotBlank(chain: TsConfigChain): void {
  const blank = chain.find(({ text }) => !parseJsonTree(text));
  if (blank) {
    throw new UserError(
      blank.name,
      'it is blank, so the check would run without its settings.',
      'Restore the file, or write {} in it if it is meant to set nothing.',
    );
  }
}

function createNothingToCheckError(request: ProgramRequest, chain: TsConfigChain): UserError {
  const name = getRelativePath(request.workspaceRoot, request.tsConfig);
  const referencedConfigs = chain
    .flatMap(({ json }) => getArrayAt(json, 'references'))
    .flatMap((reference) => getStringAt(reference, 'path') ?? []);
  return new UserError(
    name,
    'it selects no source files, so nothing would be checked.',
    referencedConfigs.length > 0
      ? `Use or extend one of the tsconfigs that it refers to: ${formatQuotedList(referencedConfigs)}.`
      : 'Correct its "files", "include" or "exclude".',
    'nothing-to-check',
  );
}

/**
 * Adjusts the options as the build does. It mirrors `transformCompilerOptions` of @angular/build
 * and the equivalent code for webpack and ng-packagr.
 */
function adjustOptions(ts: Ts, base: NgOptions, bundler: BundlerSettings | undefined): NgOptions {
  const options: NgOptions = {
    ...base,
    suppressOutputPathCheck: true,
    declaration: base.declaration ?? base.composite ?? false,
    composite: false,
    incremental: false,
    // `noCheck` or a local `compilationMode` would skip type checking, and nothing would be found.
    noCheck: false,
    compilationMode: base.compilationMode === 'partial' ? 'partial' : 'full',
  };
  OUTPUT_OPTIONS.forEach((name) => Reflect.deleteProperty(options, name));

  if (options.target === undefined || options.target < ts.ScriptTarget.ES2022) {
    options.target = ts.ScriptTarget.ES2022;
    options.useDefineForClassFields ??= false;
  }
  if (
    bundler?.kind !== 'webpack' &&
    (options.module ?? ts.ModuleKind.CommonJS) < ts.ModuleKind.ES2015
  ) {
    options.module = ts.ModuleKind.ES2022;
  }
  if (bundler?.kind === 'library') {
    // The builder maps a library's entry points to its own output. A check cannot wait for that
    // output, so it maps them to their sources.
    const entryPaths = Object.entries(bundler.libraryEntries).map(
      ([name, file]): [string, string[]] => [name, [file]],
    );
    options.paths = { ...options.paths, ...Object.fromEntries(entryPaths) };
    options['pathsBasePath'] ??= options.basePath;
    options.declaration = true;
    delete options.rootDir;
  }
  if (!bundler || bundler.kind === 'library') {
    return options;
  }

  options.declaration = false;
  options.compilationMode = 'full';
  options.preserveSymlinks = bundler.preserveSymlinks;
  // An older TypeScript has neither enum member. The -1 keeps an unset option from matching.
  const resolvesLikeBundler =
    (options.moduleResolution ?? -1) === ts.ModuleResolutionKind.Bundler ||
    (options.module ?? -1) === ts.ModuleKind.Preserve;
  if (bundler.kind === 'esbuild' && resolvesLikeBundler) {
    options.customConditions = [...bundler.conditions];
  }
  return options;
}
