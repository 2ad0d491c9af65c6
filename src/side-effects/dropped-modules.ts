import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import type { Metafile } from 'esbuild';
import type { Esbuild } from './esbuild';
import { hasEffects, type AnalyzedModule, type ModuleGraph } from './module-graph';
import { buildLoadTree, type BundleRoots } from './roots';

/**
 * Finds the modules with side effects that an entry point or lazy chunk imports, but that are no
 * longer loaded with it after tree shaking.
 */
export function findDroppedModules(
  bundler: Esbuild,
  graph: ModuleGraph,
  roots: BundleRoots,
  isDroppable: (file: string) => boolean,
): Set<string> {
  const skeletonPaths = new Map(
    [...roots.reached].map((file, index) => [
      file,
      `${isDroppable(file) ? 'drop' : 'keep'}/${index}.js`,
    ]),
  );
  const outputs = bundleSkeletons(bundler, graph, roots.entries, skeletonPaths);
  if (!outputs) {
    return new Set(roots.reached);
  }
  const chunks = new Map(
    Object.entries(outputs).map(([name, { entryPoint }]) => [entryPoint, name]),
  );
  const listLoadedFiles = (root: string): string[] | undefined => {
    const rootChunk = chunks.get(skeletonPaths.get(root));
    const loaded = new Set(rootChunk ? [rootChunk] : []);
    for (const name of loaded) {
      outputs[name]?.imports.forEach(
        (item) => item.kind === 'import-statement' && loaded.add(item.path),
      );
    }
    const inputs = [...loaded].flatMap((name) => Object.entries(outputs[name]?.inputs ?? {}));
    return rootChunk
      ? inputs.flatMap(([name, { bytesInOutput }]) => (bytesInOutput > 0 ? name : []))
      : undefined;
  };
  const loadedAtStartup = roots.entries.flatMap((root) => listLoadedFiles(root) ?? []);
  const findDroppedFrom = (root: string, alreadyLoaded: readonly string[]): string[] => {
    const loadedByRoot = listLoadedFiles(root);
    const loaded = new Set([...alreadyLoaded, ...(loadedByRoot ?? [])]);
    return loadedByRoot
      ? [...buildLoadTree(graph, root).keys()].filter(
          (file) => hasEffects(graph.get(file)) && !loaded.has(skeletonPaths.get(file) ?? ''),
        )
      : [];
  };
  return new Set([
    ...roots.entries.flatMap((root) => findDroppedFrom(root, [])),
    ...roots.lazy.flatMap((root) => findDroppedFrom(root, loadedAtStartup)),
  ]);
}

/**
 * Bundles the module skeletons in a temporary folder, and returns esbuild's description of the
 * output. Returns undefined if esbuild cannot link them, as when an import has no matching export.
 */
function bundleSkeletons(
  bundler: Esbuild,
  graph: ModuleGraph,
  entries: readonly string[],
  skeletonPaths: ReadonlyMap<string, string>,
): Metafile['outputs'] | undefined {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'ng-strict-')));
  try {
    for (const kind of ['drop', 'keep']) {
      mkdirSync(path.join(folder, kind));
      writeFileSync(
        path.join(folder, kind, 'package.json'),
        JSON.stringify({ sideEffects: kind === 'keep' }),
      );
    }
    for (const [file, name] of skeletonPaths) {
      const { skeleton, edges } = graph.get(file) as AnalyzedModule;
      // Replace each specifier, which a skeleton has between NULs, with its target's skeleton file.
      const text = skeleton.replace(/\0([^\0]*)\0/g, (_match, specifier: string) => {
        const target = skeletonPaths.get(
          edges.find((edge) => edge.specifier === specifier)?.target ?? '',
        );
        return JSON.stringify(target ? `../${target}` : 'external');
      });
      writeFileSync(path.join(folder, name), text);
    }
    return bundler.buildSync({
      absWorkingDir: folder,
      entryPoints: entries.map((file) => `./${skeletonPaths.get(file) ?? ''}`),
      external: ['external'],
      bundle: true,
      splitting: true,
      format: 'esm',
      outdir: 'out',
      write: false,
      metafile: true,
      logLevel: 'silent',
    }).metafile.outputs;
  } catch {
    return undefined;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
