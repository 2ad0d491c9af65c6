import * as path from 'node:path';
import type * as ts from 'typescript';
import type { Finding } from '../model/finding';
import type { ProgramRequest } from '../model/request';
import { sourceIdentity } from '../analysis/identity/source';
import type { Compilation } from '../ngtsc/private-api/compilation';
import { declaredNames } from '../ngtsc/syntax';
import { locationOf } from '../ngtsc/to-finding';
import type { Ts } from '../ngtsc/toolchain';
import { uniqueBy } from '../util/collections';
import { digestOf } from '../util/digest';
import { relativePath } from '../util/files/paths';
import { loadEsbuild } from './esbuild';
import { lostModules } from './lost';
import { judgeModules, type Module, type ModuleGraph, moduleGraph, ownFiles } from './module-graph';
import { findNeeds, isOnlyForEffect, type Need } from './needs';
import { packageScopes } from './package-scope';
import { type Import, parseModule, specifierOf } from './parse-module';
import { rootsOf } from './roots';

export interface EffectCheck extends Pick<Finding, 'code' | 'severity'> {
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
export function sideEffectFindings(
  program: Compilation,
  host: ts.CompilerHost,
  request: ProgramRequest,
  { code, severity, isLenient }: EffectCheck,
): { findings: Finding[]; graph: ModuleGraph } | undefined {
  const { ts } = program.toolchain;
  const { workspaceRoot, bundler } = request;
  const manifestOf = packageScopes(workspaceRoot, (file) => host.readFile(file));
  const drops = (file: string): boolean =>
    path.isAbsolute(file) && manifestOf(file)?.drops(file) === true;
  if (!ownFiles(program).some(({ fileName }) => drops(fileName))) {
    return undefined;
  }
  const graph = moduleGraph(program, host, request);
  const roots = rootsOf(graph, request);
  const starts = new Set(
    bundler?.kind === 'library' ? [] : roots.entries.filter((file) => bundler ?? ENTRY.test(file)),
  );
  const isDroppable = (file: string): boolean => drops(file) && !starts.has(file);
  const needsOf = (isGuarded: (file: string) => boolean): Need[] =>
    findNeeds(ts, graph, { roots, isDroppable, isGuarded, keepsOrder: false });
  const lost =
    needsOf(() => true).length > 0
      ? lostModules(loadEsbuild(workspaceRoot), graph, roots, drops)
      : new Set();
  const plain = new Set(needsOf(() => false).map(({ node }) => node));

  const toFinding = ({ file, node, reason }: Need): Finding => {
    const manifest = manifestOf(file)?.manifest ?? '';
    const span = { file: node.getSourceFile(), start: node.getStart(), end: node.end };
    return {
      code,
      severity: isLenient && !plain.has(node) && !callsOwnCode(ts, node) ? 'warning' : severity,
      ...locationOf(workspaceRoot, span),
      message:
        `${path.basename(file)} ${reason}, but ${relativePath(workspaceRoot, manifest)} lets the bundler drop it.\n` +
        `Add "./${relativePath(path.dirname(manifest), file)}" to its "sideEffects", or run \`ng generate strict-config\`.`,
      related: [],
      identity: sourceIdentity(ts, span),
    };
  };
  const needs = uniqueBy(
    needsOf((file) => lost.has(file)),
    ({ file, node }) => `${file}:${node.getSourceFile().fileName}:${node.pos}`,
  );
  return { findings: needs.map(toFinding), graph };
}

/** The files that are assumed to be entry points if there is a tsconfig but no build target. */
const ENTRY = /\/(main|polyfills|server|test)[.\w-]*$|\.(worker|spec|test|stories|cy)\.[cm]?tsx?$/;

/**
 * Whether a call or decorator calls a function that its file declares or imports by a relative
 * path.
 */
function callsOwnCode(ts: Ts, node: ts.Node): boolean {
  const call = ts.isDecorator(node) ? node.expression : node;
  const name = ts.isCallExpression(call) ? call.expression.getText() : '';
  const home = node
    .getSourceFile()
    .statements.find((item) => declaredNames(ts, item).includes(name));
  return home !== undefined && (specifierOf(ts, home)?.text.startsWith('.') ?? true);
}

/**
 * Computes a hash for each file that changes whenever an edit to the file could change the findings
 * of `unsafeSideEffect`.
 */
export function moduleDigests(
  program: Compilation,
  files: readonly ts.SourceFile[],
  workspaceRoot: string,
): Map<string, string> {
  const own = new Set(ownFiles(program));
  const modules = files
    .filter((file) => own.has(file))
    .map((file) => parseModule(program, file.fileName, file.text));
  const judged = judgeModules(program.toolchain.ts, loadEsbuild(workspaceRoot), modules);
  return new Map(
    modules.map(({ source, imports }, index) => [
      source.fileName,
      digestOfModule(program.toolchain.ts, judged[index] as Module, imports),
    ]),
  );
}

export function digestOfModule(
  ts: Ts,
  { skeleton, effects }: Omit<Module, 'edges'>,
  imports: readonly Import[],
): string {
  return digestOf(
    [
      skeleton,
      ...imports.map(({ kind, specifier }) => kind + specifier),
      ...effects.map((node) => isOnlyForEffect(ts, node)),
    ].join(),
  );
}
