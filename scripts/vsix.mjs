// Builds the VS Code extension, as editors/vscode/ng-strict.vsix.
import { fileURLToPath } from 'node:url';
import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';

const cwd = fileURLToPath(new URL('../editors/vscode/', import.meta.url));

await build({
  entryPoints: [`${cwd}src/extension.ts`],
  outfile: `${cwd}dist/extension.js`,
  bundle: true,
  minify: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
});
await createVSIX({
  cwd,
  packagePath: `${cwd}ng-strict.vsix`,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
