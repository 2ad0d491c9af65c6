import { chmodSync, globSync, readFileSync } from 'node:fs';
import * as path from 'node:path';
import { exampleWithNgStrict } from './support/schematics.mjs';
import { Workspace } from './support/workspace.mjs';

const readBlocks = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/```(\w+)\n([^]*?)```/g)].map(([, language, code]) => ({
    language,
    code,
  }));

/** Runs a shell script in which `ng`, `npx` and a git identity work without an install. */
function runScript(workspace, script) {
  const run = (file) => `#!/bin/sh\nexec '${process.execPath}' node_modules/${file} "$@"\n`;
  const programs = new Workspace({
    ng: run('@angular/cli/bin/ng.js'),
    'ng-strict': run('ng-strict/dist/src/cli/main.js'),
    npx: '#!/bin/sh\nexec "$@"\n',
  });
  ['ng', 'ng-strict', 'npx'].forEach((name) => chmodSync(programs.path(name), 0o755));
  const identity = ['AUTHOR', 'COMMITTER'].flatMap((role) => [
    [`GIT_${role}_NAME`, 'test'],
    [`GIT_${role}_EMAIL`, 'test@example.invalid'],
  ]);
  return workspace.run(['sh', '-c', `exec 2>&1\n${script}`], {
    ...Object.fromEntries(identity),
    PATH: programs.root + path.delimiter + process.env.PATH,
  });
}

/** Leaves out what differs between runs: times, dates, and the CLI's indentation. */
const normalize = (text) =>
  text
    .replace(/[\d.]+ seconds|\d{4}-\d\d-\d\d/g, '?')
    .replace(/^ +| +$/gm, '')
    .trim();

describe('[slow] docs/getting-started.md', () => {
  it('shows the real output of its commands', async () => {
    const workspace = Workspace.example().commitAll().append('.git/info/exclude', 'dist\n');
    // The `bash` block installs the example, which the workspace has done in its own way.
    const blocks = readBlocks('docs/getting-started.md').filter(
      ({ language }) => language !== 'bash',
    );
    let output;
    for (const { language, code } of blocks) {
      if (language === 'sh') {
        output = normalize((await runScript(workspace, code)).output);
      } else {
        for (const part of code.split(/^…$/m).map(normalize).filter(Boolean)) {
          expect(output).toContain(part);
          output = output.slice(output.indexOf(part) + 1);
        }
      }
    }
    expect(workspace.read('tsconfig.json')).toContain('"strict": true');
  }, 600_000);
});

describe('[slow] the hook in docs/ci.md', () => {
  const SERVICE = 'src/app/cart/cart.service.ts';
  const readHook = (name) =>
    readBlocks('docs/ci.md')
      .find(({ code }) => code.includes(`# ${name}\n`))
      .code.replace('my-app', 'shop');

  it('for commits refuses a new error, and lets other commits through', async () => {
    const workspace = (await exampleWithNgStrict())
      .commitAll()
      .write({ '.git/hooks/pre-commit': readHook('pre-commit') });
    chmodSync(workspace.path('.git/hooks/pre-commit'), 0o755);
    const commit = () => runScript(workspace, 'git add --all && git commit -qm Change');
    workspace.write({ 'notes.md': 'Notes\n' });
    expect(await commit()).toEqual(jasmine.objectContaining({ status: 0, output: '' }));
    workspace.append(SERVICE, 'export function added(a) {}\n');
    expect(await commit()).toEqual(
      jasmine.objectContaining({ status: 1, output: jasmine.stringContaining('error TS7006') }),
    );
    workspace.replace(SERVICE, 'added(a)', 'added(a: string)');
    expect((await commit()).status).toBe(0);
  });

  it('for agents accepts a change of types, and refuses a change of behaviour', async () => {
    const workspace = (await exampleWithNgStrict()).commitAll();
    workspace.append(SERVICE, 'export type Id = number;\n');
    expect((await runScript(workspace, readHook('after-edit'))).status).toBe(0);
    workspace.append(SERVICE, 'export const limit = 1;\n');
    const { status, output } = await runScript(workspace, readHook('after-edit'));
    expect(status).toBe(2);
    expect(output.trimEnd().split('\n').at(-1)).toMatch(/^Strict check failed: .*cart.service.ts/);
  });
});

describe('docs/troubleshooting.md', () => {
  it('quotes only messages that the source has', () => {
    const source = globSync('{src,schematics}/**/*.ts')
      .map((file) => readFileSync(file, 'utf8'))
      .join('');
    const headings = readFileSync('docs/troubleshooting.md', 'utf8')
      .match(/^### .*/gm)
      .join('\n');
    const quotes = [...headings.matchAll(/"([^"]+)"/g)].map(([, text]) => text);
    expect(quotes.length).toBeGreaterThan(20);
    expect(quotes.filter((text) => !source.includes(text))).toEqual([]);
  });
});
