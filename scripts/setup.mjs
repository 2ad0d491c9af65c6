// Installs the dev dependencies unless they match the lock file. One of them is Node.js 24, which
// Angular 22 needs and which npm then puts first on the path of every script.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const stamp = 'node_modules/.lock-hash';
const hash = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== hash) {
  // Under Node.js 20, npm would warn of each package that wants the newer one that it installs.
  console.log('Installing the dev dependencies…');
  execSync('npm ci --include=dev --loglevel=error --no-audit --no-fund', { stdio: 'inherit' });
  writeFileSync(stamp, hash);
}
