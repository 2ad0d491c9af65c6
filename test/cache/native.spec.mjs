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
