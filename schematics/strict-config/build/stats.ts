import * as path from 'node:path';
import { readText } from '../../../src/util/files/text';

export interface PackageSize {
  readonly name: string;
  readonly bytes: number;
}

/** A summary of the bundler's stats file. */
export interface Stats {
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

const SHOWN = 5;

export function readStats(outputFolder: string): Stats {
  const text =
    readText(path.join(outputFolder, 'browser-stats.json')) ??
    readText(path.join(outputFolder, 'stats.json')) ??
    '{}';
  const stats = JSON.parse(text) as EsbuildStats | WebpackStats;
  const scripts =
    'outputs' in stats
      ? Object.entries(stats.outputs).map(([name, { bytes }]) => ({ name, size: bytes }))
      : (stats.assets ?? []);
  const inputs = (onlyInitial: boolean): [string, number][] =>
    'outputs' in stats ? esbuildInputs(stats, onlyInitial) : webpackInputs(stats, onlyInitial);
  return {
    packages: largestPackages(inputs(true)),
    bytes: scripts.reduce((sum, { name, size }) => sum + (/\.m?js$/.test(name) ? size : 0), 0),
    modules: new Set(
      inputs(false).flatMap(([file, bytes]) => (bytes > 0 ? file.replace(/^\.\//, '') : [])),
    ),
  };
}

/** Returns the name of the package that a file in node_modules belongs to. */
export function packageOf(file: string): string | undefined {
  return /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1];
}

function largestPackages(inputs: readonly [string, number][]): PackageSize[] {
  const totals = new Map<string, number>();
  for (const [file, bytes] of inputs) {
    const name = packageOf(file) ?? 'your own code';
    totals.set(name, (totals.get(name) ?? 0) + bytes);
  }
  return [...totals]
    .map(([name, bytes]) => ({ name, bytes }))
    .sort((a, b) => b.bytes - a.bytes)
    .slice(0, SHOWN);
}

/** Lists each input file of an esbuild bundle with the bytes that it contributes. */
function esbuildInputs({ outputs }: EsbuildStats, onlyInitial: boolean): [string, number][] {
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
function webpackInputs(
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
