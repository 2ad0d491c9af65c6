// Runs under Wine, where Node.js cannot use a Unix pipe as a standard stream, but can read and
// write it as a file. It starts Node.js again with Windows pipes, and copies between the two.
// An `import` of a built-in module would open `process.stdout` too early.
const { spawn } = process.getBuiltinModule('node:child_process');
const fs = process.getBuiltinModule('node:fs');

// Node.js opens these two when any stream is piped or closed, which would fail here.
['stdout', 'stderr'].forEach((name) => Object.defineProperty(process, name, { value: {} }));

const child = spawn(process.execPath, process.argv.slice(2));
child.stdin.on('error', () => {});
fs.createReadStream('', { fd: 0 })
  .on('data', (data) => child.stdin.write(data))
  .on('error', () => {})
  .on('close', () => child.stdin.end());
child.stdout.on('data', (data) => fs.writeFileSync(1, data));
child.stderr.on('data', (data) => fs.writeFileSync(2, data));
child.on('close', (status) => process.exit(status ?? 1));
