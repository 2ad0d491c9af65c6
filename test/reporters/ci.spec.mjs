import { readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { formatGithub } from '../../dist/src/reporters/github.js';
import { formatSarif } from '../../dist/src/reporters/sarif.js';
import { Project } from '../support/compile.mjs';
import { STRICT } from '../support/fixtures.mjs';

const sarifSchema = JSON.parse(
  readFileSync('node_modules/@microsoft/sarif-multitool-ts/assets/sarif-2.1.0.schema.json', 'utf8'),
);
const bad = (name) => `export const ${name}: string = null;\n`;
const CHECK = 'ng-strict check -p tsconfig.json --baseline baseline.txt';

/** One accepted finding and one new one, in a file whose name needs escaping. */
const project = () =>
  new Project({ 'src/a, b#.ts': bad('old') }).record().append('src/a, b#.ts', bad('added'));
const many = (length, severity = 'error') => ({
  findings: Array.from({ length }, (_, i) => ({
    code: 'TS1',
    severity,
    file: 'a.ts',
    line: i + 1,
    column: 1,
    endLine: i + 1,
    endColumn: 2,
    message: 'm',
    related: [],
    baselined: i < length - 20,
  })),
  incomplete: [],
  failures: [],
});

describe('the SARIF report', () => {
  it('is valid, and has the new findings with fingerprints that survive moved lines', async () => {
    const workspace = project();
    const report = async () => JSON.parse((await workspace.run(`${CHECK} --format sarif`)).stdout);
    const log = await report();
    const ajv = addFormats(new Ajv({ strict: false, unicodeRegExp: false }));
    expect(log.runs[0].automationDetails.id).toMatch(/^ng-strict\/.*tsconfig.*\.json\/$/);
    expect(ajv.validate(sarifSchema, log)).withContext(ajv.errorsText()).toBeTrue();
    const { results } = log.runs[0];
    expect(results.map((result) => result.locations[0].physicalLocation.region.startLine)).toEqual([
      2,
    ]);
    expect(results[0].locations[0].physicalLocation.artifactLocation.uri).toBe(
      'src/a%2C%20b%23.ts',
    );

    workspace.replace('src/a, b#.ts', 'export', '\n\n  export');
    const prints = (list) =>
      list.map((result) => result.partialFingerprints.primaryLocationLineHash);
    expect(prints((await report()).runs[0].results)).toEqual(prints(results));
    expect(prints(results)).toEqual([jasmine.stringMatching(/^\w{32}$/)]);
  });

  const runOf = (verdict) =>
    JSON.parse(formatSarif(verdict, 'tsconfig.ci.json', (file) => file)).runs[0];

  it('has room for the new findings, however large the baseline', () => {
    expect(runOf(many(30_000)).results).toHaveSize(20);
  });

  it('ends at the 5,000 results that GitHub keeps, errors first, and says what it left out', () => {
    const findings = [...many(5099, 'warning').findings, ...many(1).findings].map((item) => ({
      ...item,
      baselined: false,
    }));
    const run = runOf({ ...many(0), findings });
    expect([run.results.length, run.results[0].level]).toEqual([5000, 'error']);
    expect(run.invocations[0].toolExecutionNotifications[0].message.text).toContain('100 findings');
  });

  it("takes nothing in users' text for a placeholder or a link", () => {
    const findings = [{ ...many(1).findings[0], message: '{0} { a } [b](1)' }];
    expect(runOf({ ...many(0), findings }).results[0].message.text).toBe(
      '{{0}} {{ a }} \\[b\\](1)',
    );
  });
});

describe('GitHub annotations', () => {
  it('come by themselves in Actions, for new findings, beside the text', async () => {
    const { stdout } = await project().run(CHECK, { GITHUB_ACTIONS: 'true' });
    expect(stdout.split('\n').filter((line) => line.startsWith('::'))).toEqual([
      "::error file=src/a%2C b#.ts,line=2,endLine=2,col=14,endColumn=18,title=TS2322::Type 'null' is not assignable to type 'string'.",
    ]);
    expect(stdout).toContain('Strict check failed');
  });

  it("never take users' text for a command", async () => {
    const workspace = new Project({
      'src/a.ts': "export const a: '100%' = '##[error]x\\n::error::y';",
    });
    const { stdout } = await workspace.run('ng-strict check -p tsconfig.json --format github');
    const commands = stdout.split('\n').filter((line) => /^\s*::|##\[/.test(line));
    expect(commands).toEqual([jasmine.stringMatching(/^::error file=src\/a.ts.*100%25/)]);
  });

  it('stop at the ten that GitHub shows', () => {
    const lines = formatGithub(many(20), (file) => file).split('\n');
    expect(lines.filter((line) => line.startsWith('::error'))).toHaveSize(10);
    expect(lines.at(-1)).toMatch(/^::notice .*10 more findings/);
  });
});

describe('the GitLab report', () => {
  it('lists new findings, with paths from the root of the repository', async () => {
    const workspace = new Project({ 'web/tsconfig.json': STRICT, 'web/src/a.ts': bad('a') });
    workspace.git('init', '-q');
    workspace.root = workspace.path('web');
    const { stdout } = await workspace.run([
      process.execPath,
      '../node_modules/ng-strict/dist/src/cli/main.js',
      'check',
      '-p',
      '.',
      '--format',
      'gitlab',
    ]);
    expect(JSON.parse(stdout)).toEqual([
      {
        description: jasmine.stringContaining('TS2322'),
        check_name: 'TS2322',
        fingerprint: jasmine.stringMatching(/^\w{32}$/),
        severity: 'major',
        location: { path: 'web/src/a.ts', lines: { begin: 1, end: 1 } },
      },
    ]);
    expect(JSON.parse((await project().run(`${CHECK} --format gitlab`)).stdout)).toHaveSize(1);
  });
});
