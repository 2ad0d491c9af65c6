import { Project } from '../support/compile.mjs';

const FIX = 'ng-strict check -p . --baseline baseline.txt --fix';
const source = (mark) => `export class A { name${mark}: string; }`;
const files = (mark) =>
  Object.fromEntries([0, 1, 2, 3, 4].map((n) => [`src/a${n}.ts`, source(mark)]));

/** Runs `--fix`, and makes something happen as the third source is put in place. */
async function fixWith(mishap) {
  const project = new Project({
    ...files(''),
    'mishap.cjs': `const fs = require('node:fs');
const rename = fs.renameSync;
fs.renameSync = (from, to) => {
  if (to.endsWith('a2.ts')) { ${mishap} }
  rename(from, to);
};`,
  }).record();
  const before = project.snapshot();
  const result = await project.run(FIX, { NODE_OPTIONS: '--require ./mishap.cjs' });
  return { project, before, ...result };
}

describe('while --fix writes,', () => {
  for (const signal of ['SIGINT', 'SIGTERM']) {
    it(`${signal} waits until every file is new`, async () => {
      const { project, before, status } = await fixWith(`process.kill(process.pid, '${signal}');`);
      expect(status).not.toBe(0);
      expect(project.snapshot()).toEqual({
        ...before,
        ...files('?'),
        'baseline.txt': jasmine.stringMatching(/^(#.*\n)+$/),
      });
    });
  }

  it('a write that fails leaves every file old', async () => {
    const { project, before, output } = await fixWith("throw new Error('The disk is full');");
    expect(output).toMatch(/src\/a2.ts: cannot be written[^]*Every file is as it was/);
    expect(project.snapshot()).toEqual(before);
  });

  it('a kill is undone by the next run, which keeps an edit made since', async () => {
    const { project, before } = await fixWith("process.kill(process.pid, 'SIGKILL');");
    expect(project.read('src/a0.ts')).toBe(source('?'));
    const { output } = await project
      .write({ 'src/a1.ts': 'export {};' })
      .ok(FIX.replace(' --fix', ''));
    expect(output).toMatch(/edits are undone[^]*src\/a1.ts has changed since/);
    expect(project.snapshot()).toEqual({ ...before, 'src/a1.ts': 'export {};' });
  });
});
