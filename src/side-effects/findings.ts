import * as path from 'node:path';
import type * as ts from 'typescript';
import type { Finding } from '../model/finding';
import type { ProgramRequest } from '../model/request';
import { sourceIdentity } from '../ngtsc/identity/source';
import { locationOf } from '../ngtsc/to-finding';
import type { Ts } from '../ngtsc/toolchain';
import { uniqueBy } from '../util/collections';
import { isInNodeModules, relativePath } from '../util/files/paths';
import { effectsOf } from './effects';
import { importsOf } from './imports';
import { moduleGraph } from './module-graph';
import { findNeeds, type Need } from './needs';
import { packageScopes } from './package-scope';

/** The findings of `unsafeSideEffect`: effects that `sideEffects` lets the bundler drop. Where it lets it drop nothing, `undefined`. */
export function sideEffectFindings(
  ts: Ts,
  program: ts.Program,
  host: ts.CompilerHost,
  files: readonly ts.SourceFile[],
  request: ProgramRequest,
  check: Pick<Finding, 'code' | 'severity'>,
): Finding[] | undefined {
  const { workspaceRoot, bundler } = request;
  const scopeOf = packageScopes(workspaceRoot, (file) => host.readFile(file));
  const isDroppable = (file: string): boolean => scopeOf(file)?.drops(file) === true;
  const roots = files
    .filter(({ fileName, isDeclarationFile }) => !isDeclarationFile && !isInNodeModules(fileName))
    .map(({ fileName }) => fileName);
  if (!roots.some(isDroppable)) {
    return undefined;
  }
  const graph = moduleGraph(
    ts,
    roots,
    program.getCompilerOptions(),
    host,
    bundler?.fileReplacements ?? {},
  );
  const imported = new Set(
    [...graph.values()].flatMap(({ edges }) => edges.map(({ target }) => target)),
  );
  const entryPoints = [
    ...(bundler?.entryPoints ?? []),
    ...roots.filter(
      (file) =>
        !imported.has(file) && /\/(main|polyfills|server|test)[.\w-]*$|\.worker\.ts$/.test(file),
    ),
  ];
  const needs = findNeeds(ts, graph, { isDroppable, entryPoints, keepsCycles: false });

  const toFinding = ({ file, node, reason }: Need): Finding => {
    const manifest = scopeOf(file)?.manifest ?? '';
    const span = { file: node.getSourceFile(), start: node.getStart(), end: node.end };
    return {
      ...check,
      ...locationOf(workspaceRoot, span),
      message:
        `${path.basename(file)} ${reason}, but ${relativePath(workspaceRoot, manifest)} lets the bundler drop it.\n` +
        `Add "./${relativePath(path.dirname(manifest), file)}" to its "sideEffects", or run \`ng generate strict-config\`.`,
      related: [],
      identity: sourceIdentity(ts, span),
    };
  };
  return uniqueBy(
    needs,
    ({ file, node }) => `${file}:${node.getSourceFile().fileName}:${node.pos}`,
  ).map(toFinding);
}

/** A text that changes whenever a module's part in those findings does. */
export function effectSummaryOf(ts: Ts, file: ts.SourceFile): string {
  const imports = importsOf(ts, file, false).map(({ kind, specifier }) => kind + specifier.text);
  return [effectsOf(ts, file).length, ...imports].join();
}
