import { chmodSync } from 'node:fs';
import { app } from '../support/fixtures.mjs';
import { generate } from '../support/schematics.mjs';

const node = (code) => ['ng-strict', 'stock', '--', process.execPath, '-e', code];
const READ = "const fs = require('fs'), text = fs.readFileSync('angular.json', 'utf8');";
const WAIT = "console.log('ready'); setInterval(() => {}, 1000);";
const buildOf = (workspace) => workspace.json('angular.json').projects.app.architect.build;

async function added() {
  const workspace = app();
  await generate(workspace, 'ng-add', { skipBaseline: true });
  return workspace.replace('angular.json', '"wraps"', '/* mine */ "wraps"');
}

describe('ng-strict stock', () => {
  it('shows the stock builders, passes the exit code on, and restores every byte', async () => {
    const workspace = await added();
    const before = workspace.snapshot();
    const { status, stdout } = await workspace.run(
      node(`${READ} console.log(text); process.exit(7)`),
    );
    expect(status).toBe(7);
    expect(stdout).toContain('"builder": "@angular/build:application"');
    expect(stdout).not.toMatch(/ng-strict:(build|serve)|wraps/);
    expect((await workspace.run('ng-strict stock -- no-such-command')).stderr).toMatch(
      /^no-such-command: this command cannot be started/,
    );
    expect(workspace.snapshot()).toEqual(before);
  });

  it('keeps what the command changed, a new builder included', async () => {
    const workspace = await added();
    await workspace.ok(
      node(
        `${READ} fs.writeFileSync('angular.json', text.replace('@angular/build:application', 'other:application').replace('"all"', '"none"'))`,
      ),
    );
    const { builder, options, configurations } = buildOf(workspace);
    expect([
      builder,
      options.wraps,
      configurations.production.outputHashing,
      configurations.ci.basedOn,
    ]).toEqual(['ng-strict:application', 'other:application', 'none', 'production']);
  });

  it('wraps again after Ctrl-C', async () => {
    const workspace = await added();
    const before = workspace.snapshot();
    const stock = workspace.start(node(WAIT));
    await stock.until(/ready/);
    expect((await stock.stop()).status).toBe(130);
    expect(workspace.snapshot()).toEqual(before);
  });

  it('leaves no false green after a kill, and recovers', async () => {
    const workspace = await added();
    const before = workspace.json('angular.json');
    const stock = workspace.start(node(WAIT));
    await stock.until(/ready/);
    await stock.stop('SIGKILL');
    expect((await workspace.run('ng build -c ci')).status).toBe(1);
    expect((await workspace.run('ng run app:check')).output).toContain(
      '`ng-strict stock` was cut short',
    );
    await workspace.ok('ng-strict stock');
    expect(workspace.json('angular.json')).toEqual(before);
  });

  it("lets ng update past its own edit, but not past the user's", async () => {
    const workspace = (await added()).write({
      '.gitignore': 'node_modules',
      'node_modules/.bin/ng': '#!/bin/sh\necho "$@"\n',
    });
    chmodSync(workspace.path('node_modules/.bin/ng'), 0o755);
    workspace.git('init', '-q');
    workspace.git('add', '.');
    workspace.git('commit', '-qm', 'base');
    expect((await workspace.ok('ng-strict stock -- ng update x')).stdout).toBe(
      'update x --allow-dirty\n',
    );
    expect(
      (await workspace.append('src/main.ts', '//').ok('ng-strict stock -- ng update x')).stdout,
    ).toBe('update x\n');
  });
});
