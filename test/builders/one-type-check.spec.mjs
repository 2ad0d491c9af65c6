import { reportsSameErrors } from '../../dist/src/config/same-errors.js';
import { readTsConfigChain } from '../../dist/src/config/tsconfig-chain.js';
import { readInstalledVersions } from '../../dist/src/config/versions.js';
import { app, component } from '../support/fixtures.mjs';
import { generate } from '../support/schematics.mjs';

/** An app whose ordinary tsconfig has every flag of the strict one. */
async function strictApp() {
  const workspace = app();
  await generate(workspace, 'ng-add');
  await generate(workspace, 'strict-config', { flags: 'all', budgets: 'none', sideEffects: false });
  return workspace;
}
const BUNDLER_ERROR = /\[plugin angular-compiler\]/;
const withTemplate = (template, body = '', options = {}) => ({
  'src/app/app.ts': component(template, body, options),
});

describe('the one type check of a strict app', () => {
  it('is used only if both tsconfigs have the same files and options', async () => {
    const workspace = await strictApp();
    const original = workspace.snapshot();
    const isUsedWith = (file, edit) => {
      workspace.write({ [file]: original[file] }).editJson(file, edit);
      const [strict, ordinary] = ['tsconfig.ci.json', 'tsconfig.app.json'].map((name) =>
        readTsConfigChain(workspace.root, name),
      );
      workspace.write({ [file]: original[file] });
      return reportsSameErrors(strict, ordinary, readInstalledVersions(workspace.root));
    };
    const checksOf = (json) => json.angularCompilerOptions.extendedDiagnostics.checks;
    expect(isUsedWith('tsconfig.json', () => {})).toBeTrue();
    expect(
      isUsedWith('tsconfig.json', (json) => (checksOf(json).invalidBananaInBox = 'warning')),
    ).toBeTrue();
    for (const [file, edit] of [
      ['tsconfig.json', (json) => (json.compilerOptions.strictNullChecks = false)],
      ['tsconfig.json', (json) => (json.compilerOptions.noImplicitReturns = false)],
      ['tsconfig.json', (json) => (json.angularCompilerOptions.strictInputTypes = false)],
      [
        'tsconfig.json',
        (json) => (json.angularCompilerOptions.extendedDiagnostics.defaultCategory = 'error'),
      ],
      ['tsconfig.ci.json', (json) => (checksOf(json).invalidBananaInBox = 'warning')],
      ['tsconfig.ci.json', (json) => (json.compilerOptions.types = ['node'])],
      ['tsconfig.ci.json', (json) => (json.include = ['src/**/*.ts'])],
      ['tsconfig.ci.json', (json) => (json.extends = './tsconfig.json')],
    ]) {
      expect(isUsedWith(file, edit)).withContext(String(edit)).toBeFalse();
    }
  });

  it('[slow] gives the same bundle, and only the strict check reports a type error', async () => {
    const workspace = await strictApp();
    await workspace.ok('ng build');
    const stock = workspace.snapshot('dist');
    await workspace.write({ dist: null }).ok('ng build -c ci');
    expect(workspace.snapshot('dist')).toEqual(stock);
    const { status, output } = await workspace
      .append('src/main.ts', 'export const a: string = 1;\n')
      .run('ng build -c ci');
    expect([status, output.includes('TS2322'), BUNDLER_ERROR.test(output)]).toEqual([
      1,
      true,
      false,
    ]);
  });

  /** Each fails `ng build`. The baseline is updated, so that it accepts whatever it can. */
  const BROKEN = {
    'a type error': withTemplate('', 'a: string = 1;'),
    'an unknown element': withTemplate('<no-such></no-such>'),
    'an unused @ts-expect-error': withTemplate('', '// @ts-expect-error\na = 1;'),
    'a missing stylesheet': withTemplate('', '', { meta: "styleUrl: './none.css'" }),
    'a bad decorator': withTemplate('', '', { meta: 'imports: [Plain]', head: 'class Plain {}' }),
    'an ignored diagnostic that the build makes an error': withTemplate(
      '<!-- ng-strict-ignore invalidBananaInBox: old -->\n<input ([value])="a" />',
      'a = 1;',
    ),
  };
  for (const [name, files] of Object.entries(BROKEN)) {
    it(`[slow] fails as ng build does on ${name}`, async () => {
      const workspace = (await strictApp()).write(files);
      await workspace.run('ng run app:check --update-baseline');
      const [stock, ci] = await Promise.all([
        workspace.run('ng build'),
        workspace.run('ng build -c ci --output-path ci'),
      ]);
      expect([stock.status, ci.status]).toEqual([1, 1]);
      expect(ci.output).not.toContain('Strict check passed');
    });
  }
});
