// Builds dist/, unless it is already the build of today's sources.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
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

const INPUTS = [
  'src',
  'schematics',
  'scripts',
  'tsconfig.json',
  'package.json',
  'package-lock.json',
];
const stampFile = path.join(root, 'node_modules/.cache/ng-strict-build');

/** Hashes the names and contents of some files and folders. */
function hashFiles(names) {
  const hash = createHash('sha1');
  const add = (name) => {
    const file = path.join(root, name);
    const stats = statSync(file, { throwIfNoEntry: false });
    if (stats?.isDirectory()) {
      readdirSync(file)
        .sort()
        .forEach((child) => add(`${name}/${child}`));
    } else if (stats) {
      hash.update(`${name} ${stats.size}\n`).update(readFileSync(file));
    }
  };
  names.forEach(add);
  return hash.digest('hex');
}

// The stamp covers dist/ too, so that an edited or deleted output is built again.
const inputsHash = hashFiles(INPUTS);
const makeStamp = () => `${inputsHash} ${hashFiles(['dist'])}`;
if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === makeStamp()) {
  process.exit(0);
}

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
const hash = createHash('sha1');
for (const file of readdirSync(path.join(root, 'dist'), { recursive: true }).sort()) {
  hash.update(file.endsWith('.js') ? readFileSync(path.join(root, 'dist', file)) : '');
}
writeFileSync(path.join(root, 'dist/build-id.txt'), hash.digest('hex'));
chmodSync(path.join(root, 'dist/src/cli/main.js'), 0o755);
mkdirSync(path.dirname(stampFile), { recursive: true });
writeFileSync(stampFile, makeStamp());
