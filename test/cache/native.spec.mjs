import { rmSync } from 'node:fs';
import { SNIPPETS } from '../config/flag-snippets.mjs';
import { places } from '../support/compile.mjs';
import { component, STRICT } from '../support/fixtures.mjs';
import { Workspace } from '../support/workspace.mjs';

const CHECK = 'ng-strict check -p tsconfig.ci.json --format json --no-cache';

describe('the native engine', () => {
  it('gives the findings of the default one', async () => {
    const snippets = Object.entries(SNIPPETS).filter(([name]) => name !== 'alwaysStrict');
    const workspace = Workspace.example();
    await workspace.ok('ng generate ng-strict:ng-add --preset strictest --skip-baseline');
    workspace
      .write(Object.fromEntries(snippets.map(([name, code]) => [`src/flags/${name}.ts`, code])))
      .write({
        'src/local.ts': `${component('{{ missing }}').replace('export class', 'class')}\nexport const used = [App];`,
        'src/base.ts': "export { first } from 'src/first';",
        'src/first.ts': 'export const first = 1;',
        // With little clean code, every file would be checked and nothing sieved.
        'src/clean.ts': Array.from(
          { length: 5000 },
          (_, n) => `export const clean${n} = ${n};\n`,
        ).join(''),
      })
      .editJson(
        'tsconfig.ci.json',
        (json) =>
          Object.assign(json, { include: ['src'] }).compilerOptions &&
          Object.assign(json.compilerOptions, { baseUrl: '.', ignoreDeprecations: '6.0' }),
      );
    const [own, native] = await Promise.all([
      workspace.run(CHECK),
      workspace.run(`${CHECK} --engine native`),
    ]);
    expect(JSON.parse(own.stdout).findings.length).toBeGreaterThan(snippets.length);
    expect(places(JSON.parse(native.stdout))).toEqual(places(JSON.parse(own.stdout)));
    expect(native.stdout).toBe(own.stdout);
    expect(native.stderr).not.toContain('default engine');
  });

  it('words unions as the default one does, where much of the code has errors', async () => {
    const workspace = new Workspace({
      'tsconfig.ci.json': STRICT,
      'src/a.ts': "export const first: 'late' = 'late';",
      'src/b.ts': "export const v: 'early' | 'late' = 1;",
    });
    const { stdout } = await workspace.run(`${CHECK} --engine native`);
    expect(JSON.parse(stdout).findings[0].message).toContain('"late" | "early"');
  });

  it('says so, and still finds the errors, where it cannot run', async () => {
    const workspace = new Workspace({
      'tsconfig.ci.json': STRICT,
      'src/a.ts': 'export const a: string = null;',
    });
    rmSync(workspace.path('node_modules/typescript-native'));
    const { status, stderr } = await workspace.run(`${CHECK} --engine native`);
    expect([status, stderr]).toEqual([
      1,
      jasmine.stringContaining(
        'The default engine was used, because typescript-native is not installed',
      ),
    ]);
  });
});
