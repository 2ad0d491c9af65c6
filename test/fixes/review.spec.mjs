import { readdirSync, rmSync, symlinkSync } from 'node:fs';
import * as prettier from 'prettier';
import { packageRoot } from '../../scripts/link-modules.mjs';
import { Project } from '../support/compile.mjs';
import { CONFIGS, fix } from '../support/fixing.mjs';
import { component } from '../support/fixtures.mjs';
import { Workspace } from '../support/workspace.mjs';

const withPrettier = (files) => {
  const workspace = new Workspace({ ...CONFIGS, ...files });
  symlinkSync(`${packageRoot}/node_modules/prettier`, workspace.path('node_modules/prettier'));
  return workspace;
};

const withEslint = (rules, files) => {
  const workspace = new Workspace({
    ...CONFIGS,
    ...files,
    'eslint.config.cjs': `const { parser, plugin } = require('node:module').createRequire(${JSON.stringify(packageRoot)})('typescript-eslint');
module.exports = [{
  files: ['**/*.ts'],
  plugins: { '@typescript-eslint': plugin },
  languageOptions: { parser, parserOptions: { project: 'missing.json' } },
  rules: ${rules},
}];`,
  });
  rmSync(workspace.path('node_modules/eslint'), { force: true });
  symlinkSync(`${packageRoot}/node_modules/eslint`, workspace.path('node_modules/eslint'));
  return workspace;
};

describe('--fix, for a reviewer,', () => {
  it("formats with the workspace's Prettier the files that passed it, before the proof", async () => {
    const long =
      'export function keep(first: string = null, b = 1) {\n  return [first, b.size];\n}\n';
    const workspace = withPrettier({
      '.prettierrc': { printWidth: 52, singleQuote: true },
      '.prettierignore': 'src/ignored.ts',
      'src/tidy.ts': long,
      'src/untidy.ts': `${long}\n\n`,
      'src/ignored.ts': long,
      'src/view.ts': component('view.component.html', 'map: Record<string, string> = {};'),
      // With brackets the first line is too long, and wrapping it would add spaces to the text.
      'src/view.component.html':
        '<div>Good morning to you, {{ map.firstName }}!</div>\n<div>{{ map.b }}</div>\n',
    });
    const output = await fix(workspace);
    const widened = long.replace('string', 'string | null');
    const formatted = await prettier.format(widened, { parser: 'typescript', printWidth: 52 });
    expect(formatted).not.toBe(widened);
    expect(['tidy', 'untidy', 'ignored'].map((name) => workspace.read(`src/${name}.ts`))).toEqual([
      formatted,
      `${widened}\n\n`,
      widened,
    ]);
    expect(workspace.read('src/view.component.html')).toBe(
      "<div>Good morning to you, {{ map.firstName }}!</div>\n<div>{{ map['b'] }}</div>\n",
    );
    expect(output).toContain('Left out 1 fix that would change the JavaScript');
  });

  it("lays out its edits with the workspace's ESLint, and applies no other rule [slow]", async () => {
    const source = (names, parameter = 'user') =>
      `import { ${names} } from './user';\n// eslint-disable-next-line no-var\nlet show = (${parameter}) => user.name;\nshow(Api.load());\n`;
    const workspace = withEslint(
      `{ 'sort-imports': 'error', '@typescript-eslint/array-type': ['error', { default: 'generic' }], 'prefer-const': 'error', 'no-var': 'error' }`,
      {
        'src/user.ts':
          'export interface User { name: string }\nexport declare const Api: { load(): User }, Zone: 1;',
        'src/tidy.ts': source('Api, Zone'),
        'src/untidy.ts': source('Zone, Api'),
        'src/list.ts': "const count = (all) => all.length;\nexport const one = count(['a']);",
      },
    );
    await fix(workspace);
    expect(workspace.read('src/tidy.ts')).toBe(source('Api, User, Zone', 'user: User'));
    expect(workspace.read('src/untidy.ts')).toBe(source('User, Zone, Api', 'user: User'));
    expect(workspace.read('src/list.ts')).toContain('(all: Array<string>)');
  });

  for (const [rules, access] of Object.entries({
    "{ 'dot-notation': 'warn' }": 'map.a',
    "{ '@typescript-eslint/dot-notation': 'error' }": 'map.a',
    "{ '@typescript-eslint/dot-notation': [2, { allowIndexSignaturePropertyAccess: true }] }":
      "map['a']",
    "{ 'dot-notation': 'off' }": "map['a']",
  })) {
    it(`leaves ${access} where ESLint has the rules ${rules}`, async () => {
      const start = 'export const read = (map: Record<string, string>) => ';
      const workspace = withEslint(rules, { 'src/a.ts': `${start}map.a;` });
      const output = await fix(workspace);
      expect(workspace.read('src/a.ts')).toBe(`${start}${access};`);
      expect(output.includes('Left out the fixes for TS4111')).toBe(access === 'map.a');
    });
  }

  it('says why each fix was left out, and that Prettier could not run', async () => {
    const output = await fix(
      withPrettier({
        '.prettierrc': '{ "plugins": ["missing-plugin"] }',
        'src/a.ts': `export class A { free: string; read: string; m() { return this.read.length; } }
export function toggle(event) { return event.target.checked; }
toggle(new Event('change'));`,
      }),
      { verbose: true },
    );
    expect(output).toMatch(
      /src\/a.ts:1:32 TS2564: the code at src\/a.ts:1 relies on A.read not being undefined\./,
    );
    expect(output).toMatch(
      /src\/a.ts:2:24 TS7006: it would cause TS\d+ at src\/a.ts:2 \(tsconfig.json\): /,
    );
    expect(output).toMatch(/Prettier failed.*missing-plugin/);
  });

  it('writes patches that git applies in order, each of which leaves the check green [slow]', async () => {
    const source =
      "import { Base } from '../base';\nexport class A extends Base { m() {} name: string; old: string = null; size = this.old.length; }\n";
    const project = new Project({
      ...CONFIGS,
      'src/base.ts': 'export class Base { m() {} }',
      ...Object.fromEntries(
        Array.from({ length: 30 }, (_, i) => [`src/${i < 26 ? 'one' : 'two'}/f${i}.ts`, source]),
      ),
      'src/two/crlf and bom.ts': `\uFEFF${source.replaceAll('\n', '\r\n').trimEnd()}`,
      'src/two/typed.ts': 'export function twice(n) { return n * 2; }\n',
    }).record();
    const before = project.commitAll().snapshot();
    const settings = { baseline: 'baseline.txt', cache: false };
    expect(await fix(project, { ...settings, fixPatches: 'out' })).toContain(
      'git am --keep-cr out/*.patch',
    );
    const names = readdirSync(project.path('out'));
    expect(names.map((name) => name.replace(/(?<=^.{13}).*(?=-in-)/, ''))).toEqual([
      '0001-add-over-in-src-one.patch',
      '0002-add-over-in-src-two.patch',
      '0003-declare--in-src-one.patch',
      '0004-declare--in-src-two.patch',
      '0005-write-th-in-src-two.patch',
    ]);
    expect(project.git('status', '--short')).toBe('?? out/\n');
    await expectAsync(fix(project, { ...settings, fixPatches: 'out' })).toBeRejectedWithError(
      /has patches already/,
    );
    for (const name of names) {
      project.git('am', '--keep-cr', `out/${name}`);
      expect(project.judge({ failOnStaleBaseline: true }).success)
        .withContext(name)
        .toBeTrue();
    }
    expect(project.git('log', '-1', '--format=%B', 'HEAD~4')).toMatch(
      /^Add `override` in src\/one\n\nThese members[^]*26 +TS4114/,
    );
    const patched = project.write({ out: null }).snapshot();
    project.git('reset', '--hard', `HEAD~${names.length}`);
    expect(project.snapshot()).toEqual(before);
    await fix(project, settings);
    expect(project.snapshot()).toEqual(patched);
  });
});
