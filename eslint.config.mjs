import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist/', 'editors/vscode/dist/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts', 'schematics/**/*.ts', 'editors/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-restricted-properties': [
        'error',
        ...['toSorted', 'toSpliced', 'toReversed'].map((property) => ({
          property,
          message: 'Node.js 18 lacks it.',
        })),
      ],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      'no-console': 'error',
    },
  },
  {
    files: ['src/**/*.ts', 'schematics/**/*.ts'],
    ignores: ['src/ngtsc/private-api/compilation.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          // Everything that Angular does not publish hangs on this class.
          selector: 'Identifier[name=/^(NgtscProgram|NgCompiler)$/]',
          message: 'Ask a Compilation, from src/ngtsc/private-api/compilation.ts.',
        },
      ],
    },
  },
  {
    files: ['src/reporters/html/script.js', 'test/e2e/html.spec.mjs', 'test/editors/**'],
    languageOptions: { globals: globals.browser },
  },
  { files: ['test/**'], languageOptions: { globals: globals.jasmine } },
);
