// Runs under Wine, where Node.js cannot use a Unix pipe as a standard stream, but can read and
// write it as a file. It starts Node.js again with Windows pipes, and copies between the two.
const { spawn } = require('node:child_process');
const fs = require('node:fs');

const child = spawn(process.execPath, process.argv.slice(2));
fs.createReadStream('', { fd: 0 })
  .on('error', () => child.stdin.end())
  .pipe(child.stdin)
  .on('error', () => {});
child.stdout.on('data', (data) => fs.writeFileSync(1, data));
child.stderr.on('data', (data) => fs.writeFileSync(2, data));
child.on('close', (status) => process.exit(status ?? 1));
