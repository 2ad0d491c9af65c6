// Shows the gate at work on a scratch copy of examples/legacy-shop.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { styleText } from 'node:util';
import { linkModules, packageRoot } from './link-modules.mjs';

const app = mkdtempSync(path.join(tmpdir(), 'legacy-shop-'));
const cli = path.join(packageRoot, 'node_modules/@angular/cli/bin/ng.js');

function step(story, command, expected = 0) {
  console.log(`\n${styleText('bold', story)}\n$ ng ${command}`);
  const { status } = spawnSync(process.execPath, [cli, ...command.split(' ')], {
    cwd: app,
    stdio: 'inherit',
  });
  if (status !== expected) {
    throw new Error(`ng ${command} ended with ${status}, not ${expected}.`);
  }
}

try {
  cpSync(path.join(packageRoot, 'examples/legacy-shop'), app, { recursive: true });
  linkModules(app);
  step(
    '1. An old app, with no strict flag on, adds ng-strict.',
    'add ng-strict --skip-confirmation',
  );
  step('2. The strict build is green at once: the old errors are in the baseline.', 'build -c ci');
  const template = path.join(app, 'src/app/app.component.html');
  const original = readFileSync(template, 'utf8');
  const addLine = (line) => writeFileSync(template, `${original}${line}\n`);
  addLine('<p *ngIf="selected">{{ selected.maker.name }}</p>');
  step('3. Someone reads from a value that may be undefined. The ordinary build passes.', 'build');
  step('4. The strict build fails, and shows only the new error.', 'build -c ci', 1);
  addLine('<p *ngIf="selected">{{ selected.maker?.name }}</p>');
  step('5. With `maker?.name`, the strict build is green again.', 'build -c ci');
} finally {
  rmSync(app, { recursive: true, force: true });
}
