import * as path from 'node:path';
import type * as ts from 'typescript';
import type { ProgramRequest } from '../model/request';
import type { Compilation } from '../ngtsc/private-api/compilation';
import type { Ts } from '../ngtsc/toolchain';
import { isInNodeModules, resolvePath } from '../util/files/paths';
import { type Esbuild, loadEsbuild, packageHasEffects } from './esbuild';
import { createPackageScopeFinder } from './package-scope';
import { type RuntimeImport, type ParsedModule, parseModule } from './parse-module';
import { findStatementsWithEffects } from './purity';
import { EFFECT_PLACEHOLDER, createSkeleton } from './skeleton';

export interface ImportEdge extends RuntimeImport {
  /** The imported workspace file, or the specifier of a package that has side effects. */
  readonly target: string | undefined;
}

export interface AnalyzedModule {
  /** The source file. Undefined for a package or a stylesheet. */
  readonly source: ts.SourceFile | undefined;
  readonly edges: readonly ImportEdge[];
  /** The source statements that are not proven pure. */
  readonly effects: readonly ts.Statement[];
  /** The reduced JavaScript of the module. See `createSkeleton`. */
  readonly skeleton: string;
}

/**
 * Workspace modules by absolute path, and packages by specifier. A module without a source file is
 * included only if it has side effects.
 */
export type ModuleGraph = ReadonlyMap<string, AnalyzedModule>;

const SCRIPT = /\.[cm]?[jt]sx?$/;
const STYLESHEET = /\.(css|s[ac]ss|less)$/;

export function hasEffects(module: AnalyzedModule | undefined): boolean {
  return module !== undefined && (!module.source || module.effects.length > 0);
}

/** Whether the imported module loads together with its importer. */
export function isStaticImport({ kind }: RuntimeImport): boolean {
  return kind !== 'dynamic' && kind !== 'worker';
}

/** Finds the side effects and the skeleton of each parsed module, without following imports. */
export function analyzeModules(
  ts: Ts,
  bundler: Esbuild,
  modules: readonly ParsedModule[],
): Omit<AnalyzedModule, 'edges'>[] {
  const impure = findStatementsWithEffects(
    ts,
    bundler,
    modules.map(({ statements }) => [...statements.keys()]),
  );
  return modules.map(({ source, statements }) => ({
    source,
    effects: [
      ...new Set([...statements].flatMap(([node, origin]) => (impure.has(node) ? origin : []))),
    ],
    skeleton: createSkeleton(ts, [...statements.keys()], impure),
  }));
}

/** Builds the graph of a program's workspace modules and everything they import at run time. */
export function buildModuleGraph(
  program: Compilation,
  host: ts.CompilerHost,
  request: ProgramRequest,
): ModuleGraph {
  const bundler = loadEsbuild(request.workspaceRoot);
  const resolve = createImportResolver(program, host, request, bundler);
  const graph = new Map<string, AnalyzedModule>();
  const parsed: (ParsedModule & { file: string; edges: ImportEdge[] })[] = [];
  const files = new Set(listWorkspaceSources(program).map(({ fileName }) => fileName));
  for (const file of files) {
    if (path.isAbsolute(file) && SCRIPT.test(file)) {
      const module = parseModule(program, file, host.readFile(file) ?? '');
      const edges = module.imports.map((item) => ({ ...item, target: resolve(item, file) }));
      parsed.push({ ...module, file, edges });
      edges.forEach(({ target }) => target && files.add(target));
    } else {
      graph.set(file, {
        source: undefined,
        edges: [],
        effects: [],
        skeleton: `${EFFECT_PLACEHOLDER}();`,
      });
    }
  }
  const analyzed = analyzeModules(program.toolchain.ts, bundler, parsed);
  parsed.forEach(({ file, edges }, index) =>
    graph.set(file, { ...(analyzed[index] as AnalyzedModule), edges }),
  );
  return graph;
}

/** Lists the workspace's own source files in a program, without declaration files. */
export function listWorkspaceSources(program: Compilation): ts.SourceFile[] {
  return program
    .listFiles()
    .filter(
      ({ fileName, isDeclarationFile }) =>
        !isDeclarationFile && !isInNodeModules(fileName) && SCRIPT.test(fileName),
    );
}

/**
 * Creates a function that resolves an import to a workspace file, or to the specifier of a package
 * with side effects. The function returns undefined for an import that has no side effects.
 */
function createImportResolver(
  program: Compilation,
  host: ts.CompilerHost,
  { workspaceRoot, bundler: settings }: ProgramRequest,
  bundler: Esbuild,
): (item: RuntimeImport, from: string) => string | undefined {
  const { ts } = program.toolchain;
  const options = program.original.getCompilerOptions();
  const findPackageScope = createPackageScopeFinder(workspaceRoot, (file) => host.readFile(file));
  const hasEffectsByPackage = new Map<string, boolean>();
  return (item, from) => {
    const { specifier } = item;
    const resolvedFile = ts.resolveModuleName(
      specifier,
      from,
      options,
      host,
      host.getModuleResolutionCache?.(),
    ).resolvedModule?.resolvedFileName;
    const relativeTarget =
      specifier.startsWith('.') || item.kind === 'worker'
        ? resolvePath(from, '..', specifier)
        : undefined;
    const file = [
      resolvedFile?.replace(/\.d\.([cm]?)ts$/, '.$1js'),
      ...(relativeTarget
        ? ['', '.ts', '.js', '.mjs'].map((extension) => relativeTarget + extension)
        : []),
    ].find((name) => name && host.fileExists(name));
    if (file && !isInNodeModules(file)) {
      // Any other file, such as JSON, is data and has no side effects.
      return SCRIPT.test(file) || STYLESHEET.test(file)
        ? (settings?.fileReplacements[file] ?? file)
        : undefined;
    }
    const scope = resolvedFile ? findPackageScope(resolvedFile) : undefined;
    if (!isStaticImport(item) || (scope?.allowsDroppingAll && scope !== findPackageScope(from))) {
      return undefined;
    }
    if (!hasEffectsByPackage.has(specifier)) {
      hasEffectsByPackage.set(specifier, packageHasEffects(bundler, specifier, path.dirname(from)));
    }
    return hasEffectsByPackage.get(specifier) ? specifier : undefined;
  };
}
