import { runCheck } from '../../dist/src/index.js';
import { component, STRICT } from '../support/fixtures.mjs';
import { Workspace } from '../support/workspace.mjs';

const BAD = 'export const a: string = null;\n';
const project = (files) => new Workspace({ 'tsconfig.json': STRICT, 'src/a.ts': BAD, ...files });
const CHECK = 'ng-strict check -p tsconfig.json';

describe('ng-strict check', () => {
  it('prints a code frame and a summary, with no angular.json', async () => {
    const { status, stdout } = await project().run(CHECK);
    expect(status).toBe(1);
    expect(stdout)
      .toContain(`✘ [ERROR] TS2322: Type 'null' is not assignable to type 'string'. [ng-strict]

    src/a.ts:1:14:
      1 │ export const a: string = null;
        ╵              ~

  Help: Probably raised by strictNullChecks. Add '| null' or '| undefined' to the declared type, which --fix does where it can.

By code:
  1  TS2322  a value does not fit the declared type
To learn what a code means: npx ng-strict explain <code>

Strict check failed: 1 error.`);
  });

  it('stays short with thousands of findings, and writes them all to a file', async () => {
    const workspace = project({
      'src/a.ts': Array.from({ length: 3000 }, (_, i) => BAD.replace(' a', ` a${i}`)).join(''),
    });
    const { stdout } = await workspace.run(`${CHECK} --format json --output-file out/report.json`);
    expect(stdout.split('\n').length).toBeLessThan(450);
    expect(stdout).toContain('… and 2,950 more.');
    expect(workspace.json('out/report.json').findings).toHaveSize(3000);
  });

  it('uses colour only where it is wanted', async () => {
    const workspace = project();
    const isColoured = async (env) => (await workspace.run(CHECK, env)).stdout.includes('\x1b[');
    expect(await isColoured({ NO_COLOR: '' })).toBeFalse();
    expect(await isColoured({ NO_COLOR: '', FORCE_COLOR: '1' })).toBeTrue();
    expect(await isColoured({ NO_COLOR: '1', FORCE_COLOR: '1' })).toBeFalse();
  });

  it('runs the default engine for `native`, and says so in one line', async () => {
    const workspace = project();
    const [native, own] = await Promise.all(
      ['native', 'typescript'].map((name) =>
        workspace.run(`${CHECK} --format json --engine ${name}`),
      ),
    );
    const [first, ...rest] = native.stderr.split('\n');
    expect([native.status, native.stdout]).toEqual([1, own.stdout]);
    expect(first).toContain('"native" runs the default engine');
    expect(rest.join() + own.stderr).not.toContain('engine');
  });

  it('fails above maxWarnings', async () => {
    const workspace = project({ 'src/a.ts': component('@let unused = 1;') });
    expect((await workspace.run(`${CHECK} --max-warnings 1`)).status).toBe(0);
    expect((await workspace.run(`${CHECK} --max-warnings 0`)).status).toBe(1);
  });

  it('[slow] fails and keeps the baseline when the compiler runs out of memory', async () => {
    const workspace = project();
    await workspace.ok(`${CHECK} --baseline b.txt --update-baseline`);
    const before = workspace.append('src/a.ts', component('')).snapshot();
    const { status, output } = await workspace.run(`${CHECK} --baseline b.txt --update-baseline`, {
      NODE_OPTIONS: '--max-old-space-size=48',
    });
    expect(status).toBe(1);
    expect(output).toMatch(/stopped early[^]*ran out of memory/);
    expect(workspace.snapshot()).toEqual(before);
  });

  it('ends with 130 on Ctrl-C', async () => {
    const check = project().start(`${CHECK} --watch`);
    await check.until(/Strict check failed/);
    expect((await check.stop()).status).toBe(130);
  });

  const faults = {
    'ng-strict check': /no tsconfig was given/,
    'ng-strict chek': /"chek" is not a command/,
    'ng-strict check -p gone.json': /gone.json: there is no such tsconfig/,
    [`${CHECK} --nope`]: /Unknown option '--nope'/,
    [`${CHECK} --format xml`]: /"xml" is not a format/,
    [`${CHECK} --max-warnings many`]: /not a count/,
    [`${CHECK} --update-baseline`]: /no baseline is named/,
    [`${CHECK} --output-file tsconfig.json`]: /would overwrite tsconfig.json/,
  };
  for (const [line, message] of Object.entries(faults)) {
    it(`refuses \`${line}\``, async () => {
      const { status, stderr } = await project().run(line);
      expect(status).toBe(2);
      expect(stderr).toMatch(message);
      expect(stderr).not.toMatch(/^\s+at /m);
    });
  }

  it('refuses an Angular that is too old', async () => {
    const workspace = project({
      'old/tsconfig.json': STRICT,
      'old/node_modules/@angular/compiler-cli/package.json': { version: '14.3.0' },
    });
    const { status, stderr } = await workspace.run('ng-strict check -p old');
    expect(status).toBe(2);
    expect(stderr).toMatch(
      /Angular 14.3.0 is installed, and ng-strict needs 15 or later.\nUpgrade/,
    );
  });
});

describe('runCheck', () => {
  it('gives the verdict to code', async () => {
    const verdict = await runCheck({ workspaceRoot: project().root, tsConfig: 'tsconfig.json' });
    expect(verdict.success).toBeFalse();
    expect(verdict.findings).toEqual([
      jasmine.objectContaining({ code: 'TS2322', file: 'src/a.ts', line: 1 }),
    ]);
  });
});
