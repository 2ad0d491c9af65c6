import { fileURLToPath } from 'node:url';

// A limit for a test that hangs. No test measures time.
jasmine.DEFAULT_TIMEOUT_INTERVAL = 600_000;

// The tests must not take the CI service that they run on for the user's.
for (const name of ['CI', 'GITHUB_ACTIONS', 'GITHUB_WORKSPACE', 'CI_PROJECT_DIR', 'FORCE_COLOR']) {
  delete process.env[name];
}
process.env.NO_COLOR = '1';
process.env.NG_CLI_ANALYTICS = 'false';
// Hundreds of processes load the same compilers.
process.env.NODE_COMPILE_CACHE ??= fileURLToPath(
  new URL('../../node_modules/.cache/node', import.meta.url),
);
