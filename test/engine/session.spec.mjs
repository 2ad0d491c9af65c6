import { symlinkSync } from 'node:fs';
import { codes, places, Project } from '../support/compile.mjs';
import { component, LOOSE, STRICT, tsconfig } from '../support/fixtures.mjs';
import { itSince } from '../support/workspace.mjs';

const BAD = 'export const a: string = null;';
const esbuild = (options) => ({ build: { builder: '@angular/build:application', options } });

describe('one run of the compiler', () => {
  itSince(20, 'reports sources, templates, host bindings and extended diagnostics together', () => {
    const result = new Project({
      'tsconfig.json': tsconfig(
        { strict: true },
        { strictTemplates: true, typeCheckHostBindings: true },
      ),
      'src/a.ts': BAD,
      'src/b.ts': component('b.html', '  n = 1;', { meta: "host: { '[id]': 'gone' }" }),
      'src/b.html': '<p>{{ n.missing }}</p>\n<p ([n])="n"></p>',
      'src/c.ts': component('{{ inline }}'),
    }).check();
    expect(places(result)).toEqual([
      'src/a.ts:1:14 TS2322',
      'src/b.html:1:9 TS2339',
      'src/b.html:2:4 NG8101',
      'src/b.ts:3:53 TS2339',
      'src/c.ts:3:50 TS2339',
    ]);
    expect(result.findings.map(({ severity }) => severity)).toEqual([
      'error',
      'error',
      'warning',
      'error',
      'error',
    ]);
    expect(result.incomplete).toEqual([]);
  });

  itSince(19, 'checks the template of a component that strictStandalone rejects', () => {
    const result = new Project({
      'tsconfig.json': tsconfig(
        { strict: true },
        { strictTemplates: true, strictStandalone: true },
      ),
      'src/a.ts': component('{{ missing }}', '', { meta: 'standalone: false' }),
    }).check();
    expect(codes(result)).toEqual(['NG2023', 'TS2339']);
    expect(result.findings[1].identity.scope).toBe('App');
    expect(result.incomplete).toEqual([]);
  });

  it('places a finding of a computed template in the source file', () => {
    const source = component('x', '', { head: "const VIEW = '{{ missing }}';" }).replace(
      '`x`',
      'VIEW',
    );
    expect(places(new Project({ 'src/a.ts': source }).check())).toEqual(['src/a.ts:2:18 TS2339']);
  });

  it('emits nothing and compiles no styles', () => {
    const project = new Project({
      'src/a.ts': component('', '', { meta: "styleUrls: ['./a.scss']" }),
      'src/a.scss': '} not $ass {',
    });
    const before = project.snapshot();
    expect(project.check().findings).toEqual([]);
    expect(project.snapshot()).toEqual(before);
  });

  itSince(20, 'checks although the tsconfig says noCheck', () => {
    const project = new Project({
      'tsconfig.json': tsconfig({ strict: true, noCheck: true }),
      'src/a.ts': BAD,
    });
    expect(codes(project.check())).toEqual(['TS2322']);
  });

  const aborts = {
    'a syntax error': [{ 'src/a.ts': 'const = ;' }, /syntax error/],
    'a template that does not parse': [{ 'src/a.ts': component('<p></div>') }, /syntax error/],
    'an unknown option': [
      { 'tsconfig.json': tsconfig({ strickt: true }), 'src/a.ts': '' },
      /configuration/,
    ],
    'a missing template': [
      { 'src/a.ts': component('gone.html') },
      /skipped the template of 1 component.*App/,
    ],
    'an import that is no directive': [
      { 'src/a.ts': component('', '', { head: 'class Plain {}', meta: 'imports: [Plain]' }) },
      /skipped the template/,
    ],
  };
  for (const [cause, [files, reason]] of Object.entries(aborts)) {
    it(`says that it stopped early after ${cause}`, () => {
      const result = new Project(files).check();
      expect(result.incomplete.join()).toMatch(reason);
      expect(result.findings.length).toBeGreaterThan(0);
    });
  }

  it('refuses a program without sources, and names the leaves of a solution tsconfig', () => {
    const project = new Project({
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
      'src/a.ts': BAD,
    });
    expect(() => project.check()).toThrowError(
      /tsconfig.json: it selects no source files[^]*tsconfig.app.json/,
    );
  });

  for (const text of ['', ' \r\n', '\uFEFF', '// strict\n']) {
    it(`refuses the blank tsconfig ${JSON.stringify(text)}, extended or not`, () => {
      const check = (files) => () => new Project({ ...files, 'src/a.ts': BAD }).check();
      expect(check({ 'tsconfig.json': text })).toThrowError(/^tsconfig.json: it is blank/);
      expect(
        check({ 'tsconfig.json': { extends: './base.json' }, 'base.json': text }),
      ).toThrowError(/^base.json: it is blank/);
    });
  }

  it('accepts a base that says it sets nothing', () => {
    const project = new Project({
      'tsconfig.json': { ...STRICT, extends: './base.json' },
      'base.json': '{}',
      'src/a.ts': BAD,
    });
    expect(project.check().findings.map(({ file }) => file)).toEqual(['src/a.ts']);
  });
});

describe('the program', () => {
  itSince(16, 'has the file replacements of the build', () => {
    const fileReplacements = [{ replace: 'src/env.ts', with: 'src/env.prod.ts' }];
    const files = {
      'tsconfig.json': { ...STRICT, include: ['src/main.ts'] },
      'src/main.ts': "import { url } from './env';\nurl.length;",
      'src/env.ts': "export const url = '';",
      'src/env.prod.ts': 'export let url: string | undefined;',
    };
    expect(codes(new Project(files, esbuild({})).check())).toEqual([]);
    expect(codes(new Project(files, esbuild({ fileReplacements })).check())).toEqual(['TS18048']);
  });

  itSince(17, 'has the export conditions of the build', () => {
    const files = {
      'package.json': {
        imports: { '#mode': { production: './lib/prod.ts', default: './lib/dev.ts' } },
      },
      'src/main.ts': "import { mode } from '#mode';\nexport const m: 'dev' = mode;",
      'lib/dev.ts': "export const mode = 'dev';",
      'lib/prod.ts': "export const mode = 'prod';",
    };
    expect(codes(new Project(files, esbuild({ optimization: false })).check())).toEqual([]);
    expect(codes(new Project(files, esbuild({})).check())).toEqual(['TS2322']);
    expect(codes(new Project(files, esbuild({ conditions: [] })).check())).toEqual([]);
  });

  it('follows symbolic links unless the build preserves them', () => {
    const found = (options) => {
      const project = new Project(
        { 'src/main.ts': "import { a } from 'linked';\nexport { a };", 'vendor/index.ts': BAD },
        esbuild(options),
      );
      symlinkSync(project.path('vendor'), project.path('node_modules/linked'), 'junction');
      return project.check().findings.map(({ file }) => file);
    };
    expect(found({})).toEqual(['vendor/index.ts']);
    expect(found({ preserveSymlinks: true })).toEqual(['node_modules/linked/index.ts']);
  });

  it('must hold the entry point of the build', () => {
    const project = new Project(
      { 'src/a.ts': '', 'main.ts': BAD },
      esbuild({ browser: 'main.ts' }),
    );
    expect(() => project.check()).toThrowError(/leaves out main.ts/);
  });
});

describe('a later run', () => {
  it('sees edits to sources, templates, the tsconfig and the set of files', () => {
    const project = new Project({
      'src/a.ts': component('a.html', 'n = 1;'),
      'src/a.html': '{{ n }}',
    });
    const after = (files) => codes(project.write(files).check());
    expect(after({})).toEqual([]);
    expect(after({ 'src/a.html': '{{ m }}' })).toEqual(['TS2339']);
    expect(after({ 'src/a.ts': component('a.html', 'm = 1;') })).toEqual([]);
    expect(after({ 'src/new/b.ts': BAD })).toEqual(['TS2322']);
    expect(after({ 'tsconfig.json': LOOSE })).toEqual([]);
    expect(after({ 'src/new/b.ts': "export { c } from '../../c';" })).toEqual(['TS2307']);
    expect(after({ 'c.ts': 'export const c = 1;' })).toEqual([]);
    expect(project.check()).toBe(project.check());
  });
});
