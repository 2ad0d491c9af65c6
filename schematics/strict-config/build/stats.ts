import * as path from 'node:path';
import { readText } from '../../../src/util/files/text';

export interface PackageSize {
  readonly name: string;
  readonly bytes: number;
}

/** A summary of the bundler's stats file. */
export interface BundleStats {
  /** The largest packages in the initial bundle. Webpack reports sizes before minification. */
  readonly packages: readonly PackageSize[];
  /** The total size of all scripts. */
  readonly bytes: number;
  /** The files that contribute code to a script, as paths from the workspace root. */
  readonly modules: ReadonlySet<string>;
}

interface EsbuildStats {
  readonly outputs: Record<
    string,
    {
      bytes: number;
      imports: { path: string; kind: string }[];
      inputs: Record<string, { bytesInOutput: number }>;
    }
  >;
}

interface WebpackModule {
  readonly name?: string;
  readonly size: number;
  readonly chunks?: unknown[];
  readonly modules?: WebpackModule[];
}

interface WebpackStats {
  readonly assets?: { name: string; size: number }[];
  readonly chunks?: { id: unknown; initial: boolean }[];
  readonly modules?: WebpackModule[];
}

const MAX_PACKAGES_SHOWN = 5;

export function readStats(outputFolder: string): BundleStats {
  const text =
    readText(path.join(outputFolder, 'browser-stats.json')) ??
    readText(path.join(outputFolder, 'stats.json')) ??
    '{}';
  const stats = JSON.parse(text) as EsbuildStats | WebpackStats;
  const scripts =
    'outputs' in stats
      ? Object.entries(stats.outputs).map(([name, { bytes }]) => ({ name, size: bytes }))
      : (stats.assets ?? []);
  const listInputs = (onlyInitial: boolean): [string, number][] =>
    'outputs' in stats
      ? listEsbuildInputs(stats, onlyInitial)
      : listWebpackInputs(stats, onlyInitial);
  return {
    packages: findLargestPackages(listInputs(true)),
    bytes: scripts.reduce((sum, { name, size }) => sum + (/\.m?js$/.test(name) ? size : 0), 0),
    modules: new Set(
      listInputs(false).flatMap(([file, bytes]) => (bytes > 0 ? file.replace(/^\.\//, '') : [])),
    ),
  };
}

/** Returns the name of the package that a file in node_modules belongs to. */
export function getPackageName(file: string): string | undefined {
  return /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1];
}

function findLargestPackages(inputs: readonly [string, number][]): PackageSize[] {
  const totals = new Map<string, number>();
  for (const [file, bytes] of inputs) {
    const name = getPackageName(file) ?? 'your own code';
    totals.set(name, (totals.get(name) ?? 0) + bytes);
  }
  return [...totals]
    .map(([name, bytes]) => ({ name, bytes }))
    .sort((a, b) => b.bytes - a.bytes)
    .slice(0, MAX_PACKAGES_SHOWN);
}

/** Lists each input file of an esbuild bundle with the bytes that it contributes. */
function listEsbuildInputs({ outputs }: EsbuildStats, onlyInitial: boolean): [string, number][] {
  const initial = new Set(
    Object.keys(outputs).filter(
      (name) => !onlyInitial || /^(main|polyfills)(-\w+)?\.js$/.test(name),
    ),
  );
  // The loop also visits the chunks that it adds, so it follows static imports transitively.
  for (const name of initial) {
    outputs[name]?.imports
      .filter(({ kind }) => kind === 'import-statement')
      .forEach((item) => initial.add(item.path));
  }
  return [...initial].flatMap((name) =>
    Object.entries(outputs[name]?.inputs ?? {}).map(
      ([file, { bytesInOutput }]): [string, number] => [file, bytesInOutput],
    ),
  );
}

/** Lists each module of a webpack bundle with its size. */
function listWebpackInputs(
  { chunks = [], modules = [] }: WebpackStats,
  onlyInitial: boolean,
): [string, number][] {
  const initial = new Set(
    chunks.filter((chunk) => chunk.initial || !onlyInitial).map(({ id }) => id),
  );
  return modules
    .filter((module) => module.chunks?.some((id) => initial.has(id)))
    .flatMap((module) => module.modules ?? [module])
    .map(({ name = '', size }) => [name, size]);
}
