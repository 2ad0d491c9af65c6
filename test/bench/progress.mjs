// Times `ng-strict progress` on 1,000 revisions of a baseline with 5,000 findings.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { packageRoot } from '../../scripts/link-modules.mjs';
import { writeHistory } from './baseline-history.mjs';

const folder = mkdtempSync(path.join(tmpdir(), 'ng-strict-progress-'));

function measure(title) {
  const seconds = Array.from({ length: 5 }, () => {
    const start = performance.now();
    execFileSync(process.execPath, [`${packageRoot}dist/src/cli/main.js`, 'progress'], {
      cwd: folder,
    });
    return (performance.now() - start) / 1000;
  });
  console.log(
    `${title}: ${seconds.sort((a, b) => a - b)[2].toFixed(1)} s, the median of five runs`,
  );
}

try {
  writeHistory(folder, { revisions: 1000, findings: 5000 });
  measure('As imported');
  execFileSync('git', ['repack', '-adfq'], { cwd: folder });
  measure('Packed as in a clone');
} finally {
  rmSync(folder, { recursive: true, force: true });
}
