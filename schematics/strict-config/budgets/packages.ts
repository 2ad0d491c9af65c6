import * as path from 'node:path';
import { readText } from '../../../src/util/files/text';

export interface PackageSize {
  readonly name: string;
  readonly bytes: number;
}

interface EsbuildStats {
  readonly outputs: Record<
    string,
    {
      entryPoint?: string;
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
  readonly chunks?: { id: unknown; initial: boolean }[];
  readonly modules?: WebpackModule[];
}

const SHOWN = 5;

/** The largest packages in the initial bundle. Webpack gives sizes before minification. */
export function largestPackages(outputFolder: string): PackageSize[] {
  const text =
    readText(path.join(outputFolder, 'browser-stats.json')) ??
    readText(path.join(outputFolder, 'stats.json')) ??
    '{}';
  const stats = JSON.parse(text) as EsbuildStats | WebpackStats;
  const totals = new Map<string, number>();
  for (const [file, bytes] of 'outputs' in stats ? esbuildInputs(stats) : webpackInputs(stats)) {
    const name = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? 'your own code';
    totals.set(name, (totals.get(name) ?? 0) + bytes);
  }
  return [...totals]
    .map(([name, bytes]) => ({ name, bytes }))
    .sort((a, b) => b.bytes - a.bytes)
    .slice(0, SHOWN);
}

function esbuildInputs({ outputs }: EsbuildStats): [string, number][] {
  const initial = new Set(
    Object.keys(outputs).filter((name) => /^(main|polyfills)(-\w+)?\.js$/.test(name)),
  );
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

function webpackInputs({ chunks = [], modules = [] }: WebpackStats): [string, number][] {
  const initial = new Set(chunks.filter((chunk) => chunk.initial).map(({ id }) => id));
  return modules
    .filter((module) => module.chunks?.some((id) => initial.has(id)))
    .flatMap((module) => module.modules ?? [module])
    .map(({ name = '', size }) => [name, size]);
}
