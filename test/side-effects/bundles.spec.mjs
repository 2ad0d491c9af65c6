// Random graphs of modules, bundled by the real esbuild and run.
import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { loadModuleGraph } from '../../dist/src/engine/open-program.js';
import { loadToolchain } from '../../dist/src/ngtsc/toolchain.js';
import { findModulesToKeep } from '../../dist/src/side-effects/modules-to-keep.js';
import { findBundleRoots } from '../../dist/src/side-effects/roots.js';
import { codes, Project } from '../support/compile.mjs';
import { tsconfig } from '../support/fixtures.mjs';
import { pickerFor } from '../support/random.mjs';

const SIZE = 14;
const effectsFor = (log) => [
  `${log};`,
  `export const made = ${log};`.replace('made', `made${log.match(/\d+/)}`),
  `const box = { get a() { return ${log}; } }; const read = box.a;`,
  `const list = Array.from([1], () => ${log});`,
  `class OwnError { constructor() { ${log}; } } const error = new OwnError();`,
  `class Holder { static value = ${log}; }`,
  ...Array(9).fill(''),
];

/** Each way for a module to lead to another. What is in `uses` runs only if the module is used. */
const linksTo = (n) => [
  { line: `export * from './m${n}';` },
  { line: `export { f${n} as via${n} } from './m${n}';` },
  { line: `import { f${n} } from './m${n}';`, use: `f${n}` },
  { line: `import * as all${n} from './m${n}';`, use: `all${n}.f${n}` },
  {
    line: `import { f${n} } from './m${n}'; export const dead = () => f${n};`.replace(
      'dead',
      `dead${n}`,
    ),
  },
  { line: `import { f${n} } from './m${n}'; export type T${n} = typeof f${n};` },
  { line: `import './m${n}';` },
  { line: `import { noise as noise${n} } from 'noisy'; export const quiet${n} = () => noise${n};` },
  {
    line: `import { script as script${n} } from './script.js'; export const plain${n} = () => script${n};`,
  },
];

function filesFor(seed) {
  const pick = pickerFor(seed);
  const numbers = [...Array(SIZE).keys()];
  const modules = numbers.map((n) => {
    const later = numbers.slice(n + 1, n + 7);
    const targets = new Set(later.length > 0 ? [pick(later), pick(later), pick(later)] : []);
    const links = [...targets].map((other) => pick(linksTo(other)));
    const body = `export function f${n}() { return [${links.flatMap(({ use }) => use ?? [])}]; }`;
    return [
      `src/app/m${n}.ts`,
      [...links.map(({ line }) => line), pick(effectsFor(`console.log('m${n}')`)), body].join('\n'),
    ];
  });
  return {
    ...Object.fromEntries(modules),
    'tsconfig.json': tsconfig({ strict: false, lib: ['es2022', 'dom'] }),
    'src/app/script.js': "console.log('script'); export const script = 1;",
    'src/app/package.json': {},
    'node_modules/noisy/index.js': "console.log('noisy'); export const noise = 1;",
    'src/main.ts': `import { f0 } from './app/m0';
console.log('main', f0().length);
import('./app/m${pick(numbers.slice(1, 6))}').then((m) => console.log('lazy', Object.keys(m).length));`,
  };
}

function logOf(project) {
  buildSync({
    absWorkingDir: project.root,
    entryPoints: ['src/main.ts'],
    bundle: true,
    splitting: true,
    format: 'esm',
    outdir: 'out',
    outExtension: { '.js': '.mjs' },
    logLevel: 'silent',
  });
  return execFileSync(process.execPath, [project.path('out/main.mjs')], { encoding: 'utf8' }).split(
    '\n',
  );
}

describe('for random graphs of modules', () => {
  const build = { builder: '@angular/build:application', options: { browser: 'src/main.ts' } };

  function expectSameEffects(graphCount) {
    let [losses, unlisted] = [0, 0];
    for (let seed = 1; seed <= graphCount; seed++) {
      const project = new Project(filesFor(seed), { build });
      const before = logOf(project);
      const graph = loadModuleGraph(loadToolchain(project.root), project.request);
      const needs = findModulesToKeep(loadToolchain(project.root).ts, graph, {
        roots: findBundleRoots(graph, project.request),
        isDroppable: (file) => file.includes('/src/app/'),
        keepsAllEffects: () => true,
        keepsOrder: true,
      });
      const list = [...new Set(needs.map(({ file }) => `./${file.split('/').at(-1)}`))];
      const logUnder = (sideEffects) =>
        logOf(project.write({ 'src/app/package.json': { sideEffects } }));
      const isReported = () => codes(project.check()).includes('unsafeSideEffect');
      expect([logUnder(list), isReported()])
        .withContext(`seed ${seed}`)
        .toEqual([before, false]);
      if (logUnder(list.filter((_name, index) => index % 2)).length < before.length) {
        expect(isReported()).withContext(`seed ${seed}`).toBeTrue();
        losses++;
      }
      unlisted += SIZE - list.length;
    }
    expect(Math.min(losses, unlisted)).toBeGreaterThan(0);
  }

  it('[slow] a bundle has the same effects in the same order under our list, and a loss is reported', () =>
    expectSameEffects(3));

  it('[slow] the same holds for many more graphs', () =>
    expectSameEffects(Number(process.env.GRAPHS ?? 16)));
});
