import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * Returns a program that runs Windows' Node.js. On another system it is a script that starts
 * conda-forge's build for Windows under Wine, which must be installed.
 */
export function getWindowsNode() {
  if (process.platform === 'win32') {
    return process.execPath;
  }
  const folder = path.join(tmpdir(), 'ng-strict-windows');
  const script = path.join(folder, 'node.sh');
  if (!existsSync(script)) {
    mkdirSync(folder, { recursive: true });
    const prefix = path.join(folder, 'node');
    const flags = '-y -q --platform win-64 -c conda-forge --no-deps nodejs=22';
    execFileSync('micromamba', ['create', '-p', prefix, ...flags.split(' ')]);
    const env = { ...process.env, WINEPREFIX: path.join(folder, 'wine'), WINEDEBUG: '-all' };
    execFileSync('wine', ['winecfg', '-v', 'win10'], { env, stdio: 'ignore' });
  }
  const relay = fileURLToPath(new URL('relay.mjs', import.meta.url));
  // `cat` stands between, because the tests pass sockets and Wine needs pipes.
  writeFileSync(
    script,
    `#!/bin/bash
export WINEPREFIX='${folder}/wine' WINEDEBUG=-all
unset NODE_COMPILE_CACHE
set -o pipefail
{ wine '${folder}/node/node.exe' '${relay}' "$@" < <(cat 2>/dev/null) 2>&1 >&3 | cat >&2; } 3>&1 | cat
`,
    { mode: 0o755 },
  );
  return script;
}
