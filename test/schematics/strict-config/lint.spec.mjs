import ts from 'typescript';
import { setRule } from '../../../dist/schematics/strict-config/lint/config-edit.js';
import { app } from '../../support/fixtures.mjs';
import { generate } from '../../support/schematics.mjs';

const RULE = '@typescript-eslint/no-explicit-any';
const FLAT = `import tseslint from 'typescript-eslint';
export default [
  tseslint.configs.base,
  {
    files: ['**/*.ts'],
    rules: {
      eqeqeq: 'error', // ours
    },
  },
  { files: ['**/*.html'], rules: {} },
];
`;

describe('strict-config lint', () => {
  it('[slow] warns while the code has any, and is an error to the real ESLint once it has none', async () => {
    const run = 'ng generate ng-strict:strict-config --flags none --budgets none --no-side-effects';
    const workspace = app({
      'eslint.config.mjs': FLAT,
      'src/late.ts': 'export let b: any;',
    }).append('src/main.ts', 'export let a: any;');
    await workspace.ok(run);
    expect(workspace.read('eslint.config.mjs')).toBe(
      FLAT.replace('// ours\n', `// ours\n      '${RULE}': 'warn',\n`),
    );
    await workspace.replace('src/main.ts', 'any', 'unknown').ok(run);
    const { status, stdout } = await workspace.run([
      process.execPath,
      'node_modules/eslint/bin/eslint.js',
      'src/late.ts',
    ]);
    expect([status, stdout]).toEqual([1, jasmine.stringContaining(RULE)]);
  });

  it('prints the lines if ESLint says that the edited config does not work', async () => {
    const config = `import tseslint from 'typescript-eslint';
export default [{ ...tseslint.configs.base, files: ['e2e/*.ts'] }, { files: ['**/*.ts'], rules: {} }];
`;
    const workspace = app({ 'eslint.config.mjs': config });
    const before = workspace.snapshot();
    const { output } = await generate(workspace, 'strict-config', {
      flags: 'none',
      budgets: 'none',
      sideEffects: false,
    });
    expect(output).toMatch(
      /left alone +eslint\.config\.mjs would fail in ESLint[^]*rules: \{ '@typescript-eslint/,
    );
    expect(workspace.snapshot()).toEqual(before);
  });

  const legacy = (rules) =>
    `{\r\n\t"overrides": [\r\n\t\t{\r\n\t\t\t"files": ["*.ts"],\r\n\t\t\t"plugins": ["@typescript-eslint"]${rules}\r\n\t\t}\r\n\t]\r\n}`;
  const cases = [
    [
      'adds rules to a legacy override',
      '.eslintrc.json',
      legacy(''),
      { text: legacy(`,\r\n\t\t\t"rules": { "${RULE}": "warn" }`) },
    ],
    [
      'turns on a rule that is off',
      '.eslintrc',
      legacy(`, "rules": { "${RULE}": [0, {}] }`),
      { text: legacy(`, "rules": { "${RULE}": ["warn", {}] }`) },
    ],
    [
      'never loosens the rule',
      '.eslintrc.json',
      legacy(`, "rules": { "${RULE}": "error" }`),
      { kept: 'it is on' },
    ],
    [
      'never loosens a preset',
      'eslint.config.js',
      FLAT.replace('base', 'recommended'),
      { kept: 'a preset makes it an error' },
    ],
    [
      'refuses a config without the plugin',
      'eslint.config.js',
      FLAT.replace('tseslint.configs.base,', ''),
      { refused: jasmine.stringContaining('plugin') },
    ],
    [
      'refuses computed rules',
      'eslint.config.js',
      "module.exports = [tseslint.configs.base, { files: ['**/*.ts'], rules: make() }];",
      { refused: 'is too dynamic to edit' },
    ],
    [
      'refuses shorthand rules',
      'eslint.config.js',
      "module.exports = [tseslint.configs.base, { files: ['**/*.ts'], rules }];",
      { refused: 'is too dynamic to edit' },
    ],
  ];
  for (const [name, file, text, result] of cases) {
    it(name, () => expect(setRule(ts, file, text, 'warn')).toEqual(result));
  }
});
