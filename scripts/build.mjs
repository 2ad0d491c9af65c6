import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  cpSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import * as path from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeSchemas } from './schemas.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const tsc = createRequire(import.meta.url).resolve('typescript/lib/tsc.js');

rmSync(path.join(root, 'dist'), { recursive: true, force: true });
try {
  execFileSync(process.execPath, [tsc, '-p', root], { stdio: 'inherit' });
} catch {
  process.exit(1);
}
writeSchemas(root);
cpSync(path.join(root, 'schematics'), path.join(root, 'dist/schematics'), {
  recursive: true,
  filter: (file) => statSync(file).isDirectory() || file.endsWith('.json'),
});
for (const asset of ['script.js', 'style.css'].map((name) => `src/reporters/html/${name}`)) {
  cpSync(path.join(root, asset), path.join(root, 'dist', asset));
}
// The language server shows these on hover.
cpSync(path.join(root, 'docs/checks'), path.join(root, 'dist/docs/checks'), { recursive: true });
const hash = createHash('sha1');
for (const file of readdirSync(path.join(root, 'dist'), { recursive: true }).sort()) {
  hash.update(file.endsWith('.js') ? readFileSync(path.join(root, 'dist', file)) : '');
}
writeFileSync(path.join(root, 'dist/build-id.txt'), hash.digest('hex'));
chmodSync(path.join(root, 'dist/src/cli/main.js'), 0o755);
