import * as path from 'node:path';
import type * as ts from 'typescript';
import type { ProgramRequest } from '../model/request';
import type { Compilation } from '../ngtsc/private-api/compilation';
import type { Ts } from '../ngtsc/toolchain';
import { isInNodeModules, resolvePath } from '../util/files/paths';
import { type Esbuild, loadEsbuild, packageHasEffects } from './esbuild';
import { packageScopes } from './package-scope';
import { type Import, type ParsedModule, parseModule } from './parse-module';
import { statementsWithEffects } from './purity';
import { EFFECT, skeletonOf } from './skeleton';

export interface Edge extends Import {
  /** The imported workspace file, or the specifier of a package that has side effects. */
  readonly target: string | undefined;
}

export interface Module {
  /** The source file. Undefined for a package or a stylesheet. */
  readonly source: ts.SourceFile | undefined;
  readonly edges: readonly Edge[];
  /** The source statements that are not proven pure. */
  readonly effects: readonly ts.Statement[];
  /** The reduced JavaScript of the module. See `createSkeleton`. */
  readonly skeleton: string;
}

/**
 * Workspace modules by absolute path, and packages by specifier. A module without a source file is
 * included only if it has side effects.
 */
export type ModuleGraph = ReadonlyMap<string, Module>;

const SCRIPT = /\.[cm]?[jt]sx?$/;
const STYLESHEET = /\.(css|s[ac]ss|less)$/;

export function hasEffects(module: Module | undefined): boolean {
  return module !== undefined && (!module.source || module.effects.length > 0);
}

/** Whether the imported module loads together with its importer. */
export function isStaticImport({ kind }: Import): boolean {
  return kind !== 'dynamic' && kind !== 'worker';
}

/** Finds the side effects and the skeleton of each parsed module, without following imports. */
export function judgeModules(
  ts: Ts,
  bundler: Esbuild,
  modules: readonly ParsedModule[],
): Omit<Module, 'edges'>[] {
  const impure = statementsWithEffects(
    ts,
    bundler,
    modules.map(({ statements }) => [...statements.keys()]),
  );
  return modules.map(({ source, statements }) => ({
    source,
    effects: [
      ...new Set([...statements].flatMap(([node, origin]) => (impure.has(node) ? origin : []))),
    ],
    skeleton: skeletonOf(ts, [...statements.keys()], impure),
  }));
}

/** Builds the graph of a program's workspace modules and everything they import at run time. */
export function moduleGraph(
  program: Compilation,
  host: ts.CompilerHost,
  request: ProgramRequest,
): ModuleGraph {
  const bundler = loadEsbuild(request.workspaceRoot);
  const resolve = resolver(program, host, request, bundler);
  const graph = new Map<string, Module>();
  const parsed: (ParsedModule & { file: string; edges: Edge[] })[] = [];
  const files = new Set(ownFiles(program).map(({ fileName }) => fileName));
  for (const file of files) {
    if (path.isAbsolute(file) && SCRIPT.test(file)) {
      const module = parseModule(program, file, host.readFile(file) ?? '');
      const edges = module.imports.map((item) => ({ ...item, target: resolve(item, file) }));
      parsed.push({ ...module, file, edges });
      edges.forEach(({ target }) => target && files.add(target));
    } else {
      graph.set(file, { source: undefined, edges: [], effects: [], skeleton: `${EFFECT}();` });
    }
  }
  const judged = judgeModules(program.toolchain.ts, bundler, parsed);
  parsed.forEach(({ file, edges }, index) =>
    graph.set(file, { ...(judged[index] as Module), edges }),
  );
  return graph;
}

/** Lists the workspace's own source files in a program, without declaration files. */
export function ownFiles(program: Compilation): ts.SourceFile[] {
  return program
    .files()
    .filter(
      ({ fileName, isDeclarationFile }) =>
        !isDeclarationFile && !isInNodeModules(fileName) && SCRIPT.test(fileName),
    );
}

/**
 * Creates a function that resolves an import to a workspace file, or to the specifier of a package
 * with side effects. The function returns undefined for an import that has no side effects.
 */
function resolver(
  program: Compilation,
  host: ts.CompilerHost,
  { workspaceRoot, bundler: settings }: ProgramRequest,
  bundler: Esbuild,
): (item: Import, from: string) => string | undefined {
  const { ts } = program.toolchain;
  const options = program.original.getCompilerOptions();
  const manifestOf = packageScopes(workspaceRoot, (file) => host.readFile(file));
  const packages = new Map<string, boolean>();
  return (item, from) => {
    const { specifier } = item;
    const types = ts.resolveModuleName(
      specifier,
      from,
      options,
      host,
      host.getModuleResolutionCache?.(),
    ).resolvedModule?.resolvedFileName;
    const beside =
      specifier.startsWith('.') || item.kind === 'worker'
        ? resolvePath(from, '..', specifier)
        : undefined;
    const file = [
      types?.replace(/\.d\.([cm]?)ts$/, '.$1js'),
      ...(beside ? ['', '.ts', '.js', '.mjs'].map((extension) => beside + extension) : []),
    ].find((name) => name && host.fileExists(name));
    if (file && !isInNodeModules(file)) {
      // Any other file, such as JSON, is data and has no side effects.
      return SCRIPT.test(file) || STYLESHEET.test(file)
        ? (settings?.fileReplacements[file] ?? file)
        : undefined;
    }
    const scope = types ? manifestOf(types) : undefined;
    if (!isStaticImport(item) || (scope?.dropsAll && scope !== manifestOf(from))) {
      return undefined;
    }
    if (!packages.has(specifier)) {
      packages.set(specifier, packageHasEffects(bundler, specifier, path.dirname(from)));
    }
    return packages.get(specifier) ? specifier : undefined;
  };
}
