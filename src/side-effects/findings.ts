import * as path from 'node:path';
import type * as ts from 'typescript';
import type { Finding } from '../model/finding';
import type { ProgramRequest } from '../model/request';
import { computeSourceIdentity } from '../analysis/identity/source';
import type { Compilation } from '../ngtsc/private-api/compilation';
import { listDeclaredNames } from '../ngtsc/syntax';
import { spanToLocation } from '../ngtsc/to-finding';
import type { Ts } from '../ngtsc/toolchain';
import { uniqueBy } from '../util/collections';
import { hashContent } from '../util/hash';
import { getRelativePath } from '../util/files/paths';
import { loadEsbuild } from './esbuild';
import { findDroppedModules } from './dropped-modules';
import {
  analyzeModules,
  type AnalyzedModule,
  type ModuleGraph,
  buildModuleGraph,
  listWorkspaceSources,
} from './module-graph';
import { findModulesToKeep, isOnlyForEffect, type ModuleToKeep } from './modules-to-keep';
import { createPackageScopeFinder } from './package-scope';
import { type RuntimeImport, parseModule, getSpecifierLiteral } from './parse-module';
import { findBundleRoots } from './roots';

export interface SideEffectCheckOptions extends Pick<Finding, 'code' | 'severity'> {
  /**
   * Whether to report only a warning for most findings. A call to the app's own code, and code that
   * exists only for its side effect, keep the configured severity.
   */
  readonly isLenient: boolean;
}

/**
 * Computes the findings of `unsafeSideEffect`. It reports code that is not proven pure and that the
 * bundler drops, and any statement that exists only for its side effect and would be dropped with
 * its module.
 *
 * @returns `undefined` if `sideEffects` does not let the bundler drop any file.
 */
export function computeSideEffectFindings(
  program: Compilation,
  host: ts.CompilerHost,
  request: ProgramRequest,
  { code, severity, isLenient }: SideEffectCheckOptions,
): { findings: Finding[]; graph: ModuleGraph } | undefined {
  const { ts } = program.toolchain;
  const { workspaceRoot, bundler } = request;
  const findPackageScope = createPackageScopeFinder(workspaceRoot, (file) => host.readFile(file));
  const drops = (file: string): boolean =>
    path.isAbsolute(file) && findPackageScope(file)?.allowsDropping(file) === true;
  if (!listWorkspaceSources(program).some(({ fileName }) => drops(fileName))) {
    return undefined;
  }
  const graph = buildModuleGraph(program, host, request);
  const roots = findBundleRoots(graph, request);
  const entryFiles = new Set(
    bundler?.kind === 'library'
      ? []
      : roots.entries.filter((file) => bundler ?? ENTRY_FILE.test(file)),
  );
  const isDroppable = (file: string): boolean => drops(file) && !entryFiles.has(file);
  const listModulesToKeep = (keepsAllEffects: (file: string) => boolean): ModuleToKeep[] =>
    findModulesToKeep(ts, graph, { roots, isDroppable, keepsAllEffects, keepsOrder: false });
  const droppedModules =
    listModulesToKeep(() => true).length > 0
      ? findDroppedModules(loadEsbuild(workspaceRoot), graph, roots, drops)
      : new Set();
  const deliberateEffects = new Set(listModulesToKeep(() => false).map(({ node }) => node));

  const toFinding = ({ file, node, reason }: ModuleToKeep): Finding => {
    const manifest = findPackageScope(file)?.manifest ?? '';
    const span = { file: node.getSourceFile(), start: node.getStart(), end: node.end };
    return {
      code,
      severity:
        isLenient && !deliberateEffects.has(node) && !callsOwnCode(ts, node) ? 'warning' : severity,
      ...spanToLocation(workspaceRoot, span),
      message:
        `${path.basename(file)} ${reason}, but ${getRelativePath(workspaceRoot, manifest)} lets the bundler drop it.\n` +
        `Add "./${getRelativePath(path.dirname(manifest), file)}" to its "sideEffects", or run \`ng generate strict-config\`.`,
      related: [],
      identity: computeSourceIdentity(ts, span),
    };
  };
  const modulesToKeep = uniqueBy(
    listModulesToKeep((file) => droppedModules.has(file)),
    ({ file, node }) => `${file}:${node.getSourceFile().fileName}:${node.pos}`,
  );
  return { findings: modulesToKeep.map(toFinding), graph };
}

/** The files that are assumed to be entry points if there is a tsconfig but no build target. */
const ENTRY_FILE =
  /\/(main|polyfills|server|test)[.\w-]*$|\.(worker|spec|test|stories|cy)\.[cm]?tsx?$/;

/**
 * Whether a call or decorator calls a function that its file declares or imports by a relative
 * path.
 */
function callsOwnCode(ts: Ts, node: ts.Node): boolean {
  const call = ts.isDecorator(node) ? node.expression : node;
  const name = ts.isCallExpression(call) ? call.expression.getText() : '';
  const declaringStatement = node
    .getSourceFile()
    .statements.find((item) => listDeclaredNames(ts, item).includes(name));
  return (
    declaringStatement !== undefined &&
    (getSpecifierLiteral(ts, declaringStatement)?.text.startsWith('.') ?? true)
  );
}

/**
 * Computes a hash for each file that changes whenever an edit to the file could change the findings
 * of `unsafeSideEffect`.
 */
export function hashModules(
  program: Compilation,
  files: readonly ts.SourceFile[],
  workspaceRoot: string,
): Map<string, string> {
  const workspaceFiles = new Set(listWorkspaceSources(program));
  const modules = files
    .filter((file) => workspaceFiles.has(file))
    .map((file) => parseModule(program, file.fileName, file.text));
  const analyzed = analyzeModules(program.toolchain.ts, loadEsbuild(workspaceRoot), modules);
  return new Map(
    modules.map(({ source, imports }, index) => [
      source.fileName,
      hashModule(program.toolchain.ts, analyzed[index] as AnalyzedModule, imports),
    ]),
  );
}

export function hashModule(
  ts: Ts,
  { skeleton, effects }: Omit<AnalyzedModule, 'edges'>,
  imports: readonly RuntimeImport[],
): string {
  return hashContent(
    [
      skeleton,
      ...imports.map(({ kind, specifier }) => kind + specifier),
      ...effects.map((node) => isOnlyForEffect(ts, node)),
    ].join(),
  );
}
