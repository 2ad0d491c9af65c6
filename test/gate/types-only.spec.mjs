import { CompilerPool } from '../../dist/src/engine/compiler-pool.js';
import { normalizeGateOptions } from '../../dist/src/gate/options.js';
import { requireSameJavaScript } from '../../dist/src/gate/types-only.js';
import { createProgramRequest } from '../../dist/src/workspace/program-request.js';
import { component, LOOSE } from '../support/fixtures.mjs';
import { Workspace } from '../support/workspace.mjs';

const FILES = {
  'tsconfig.json': { extends: './loose.json' },
  'loose.json': {
    ...LOOSE,
    compilerOptions: { ...LOOSE.compilerOptions, resolveJsonModule: true },
  },
  'tsconfig.spec.json': { extends: './loose.json', include: ['specs'] },
  'specs/a.spec.ts': 'export const expected = 1;',
  'src/level.ts': 'export const enum Level { Low = 1 }',
  'src/old/types.ts': 'export interface Old {}',
  'src/old/code.ts': 'console.log(1);',
  'src/data.json': { size: 1 },
  'src/legacy.js': 'export const legacy = 1;',
  'src/legacy.d.ts': 'export const legacy: number;',
  'src/view.css': 'p { color: red; }',
  'src/view.html': '<p>{{ map.a }} {{ user.name }}</p>',
  'src/view.ts': component(
    'view.html',
    'map: Record<string, string> = {}; user: any; level = Level.Low; m(n) { return [n, data, legacy]; }',
    {
      head: "import data from './data.json';\nimport { legacy } from './legacy';\nimport { Level } from './level';",
      meta: "styleUrls: ['./view.css']",
    },
  ),
};

describe('--types-only-since', () => {
  const pool = new CompilerPool();
  let workspace;
  beforeAll(() => (workspace = new Workspace(FILES).commitAll()));
  afterEach(() => workspace.git('checkout', '.') + workspace.git('clean', '-fd'));
  afterAll(() => pool.close());

  const compare = ({ root } = workspace) => {
    const options = normalizeGateOptions(createProgramRequest(root, 'tsconfig.json'), {});
    return requireSameJavaScript(
      { success: true, failures: [], notes: [] },
      'HEAD',
      options,
      pool,
      () => {},
    );
  };

  it('passes the "use strict" that alwaysStrict adds to a script, and names that script', async () => {
    const other = new Workspace({
      'tsconfig.json': {
        compilerOptions: { alwaysStrict: false, ignoreDeprecations: '6.0', types: [] },
        files: ['a.ts'],
      },
      'a.ts': 'console.log(1);',
    }).commitAll();
    other.editJson('tsconfig.json', (json) => (json.compilerOptions.alwaysStrict = true));
    const { success, notes } = await compare(other);
    expect(success).toBeTrue();
    expect(notes.join('\n')).toMatch(/"use strict" .*: a\.ts\./);
  });

  it('passes types, assertions, comments and layout, and names what it did not compare', async () => {
    workspace
      .write({
        'src/new/user.ts': 'export interface User { name?: string }',
        'src/old/types.ts': null,
        'README.md': 'New.',
      })
      .replace('src/view.ts', 'user: any;', '// Who is shown.\n  user!: User;')
      .replace('src/view.ts', 'import data', "import { User } from './new/user';\nimport data")
      .replace('src/view.ts', 'm(n) { return [n,', 'm(n: number) {\n return [(n as 1),')
      .replace(
        'src/view.html',
        '{{ map.a }} {{ user.name }}',
        "{{ map['a'] }} {{ $any(user).name! }}",
      )
      .replace('specs/a.spec.ts', 'expected', 'expected: number');
    const { success, failures, notes } = await compare();
    expect([success, failures]).toEqual([true, []]);
    expect(notes.join()).toMatch(/same JavaScript as at HEAD.*Review by hand.*: README.md\.$/);
  });

  for (const [name, [files, differing = Object.keys(files)]] of Object.entries({
    'a template': [{ 'src/view.html': '<p>{{ map.a }} {{ user?.name }}</p>' }],
    'a constant that another file inlines': [
      { 'src/level.ts': 'export const enum Level { Low = 2 }' },
      ['src/view.ts'],
    ],
    'added and deleted code': [
      { 'src/more/code.ts': 'console.log(2);', 'src/old': null },
      ['src/more/code.ts', 'src/old/code.ts'],
    ],
    'data, scripts and styles': [
      {
        'src/data.json': { size: 2 },
        'src/legacy.js': 'export const legacy = 2;',
        'src/view.css': '',
      },
    ],
    'a file of another program': [{ 'specs/a.spec.ts': 'export const expected = 2;' }],
    'a compiler option': [
      {
        'loose.json': {
          ...FILES['loose.json'],
          angularCompilerOptions: { preserveWhitespaces: true },
          compilerOptions: { ...FILES['loose.json'].compilerOptions, preserveConstEnums: true },
        },
      },
      ['src/level.ts'],
    ],
  })) {
    it(`fails on ${name}`, async () => {
      workspace.write(files);
      const { success, failures } = await compare();
      expect([success, failures.slice(1).map((line) => line.trim())]).toEqual([false, differing]);
    });
  }

  for (const [from, to, differing] of [
    ['number', '[number][0]', []],
    ['[number][0]', 'number', []],
    ['number', '[string][0]', ['specs/decorated.ts']],
  ]) {
    it(`compares the decorator metadata of a spec's import, if ${from} becomes ${to}`, async () => {
      const own = new Workspace({
        ...FILES,
        'tsconfig.spec.json': {
          extends: './loose.json',
          compilerOptions: { emitDecoratorMetadata: true, experimentalDecorators: true },
          include: ['specs'],
        },
        'specs/id.ts': `export type Id = ${from};`,
        'specs/decorated.ts': `import { Id } from './id';
declare const mark: PropertyDecorator;
export class A { @mark id: Id; }`,
      }).commitAll();
      own.write({ 'specs/id.ts': `export type Id = ${to};` });
      const { failures } = await compare(own);
      expect(failures.slice(1).map((line) => line.trim())).toEqual(differing);
    });
  }

  it('decides the exit code, and refuses what is no commit', async () => {
    const run = (ref) => workspace.run(`ng-strict check -p . --types-only-since=${ref}`);
    workspace.write({ 'src/old/code.ts': 'console.log(2);' });
    expect(await run('HEAD')).toEqual(
      jasmine.objectContaining({
        status: 1,
        output: jasmine.stringContaining('  src/old/code.ts'),
      }),
    );
    for (const ref of ['nothing', '--output=x']) {
      expect(await run(ref)).toEqual(
        jasmine.objectContaining({
          status: 2,
          output: jasmine.stringContaining(`git finds no commit "${ref}"`),
        }),
      );
    }
  });
});
