import { existsSync, globSync, readFileSync } from 'node:fs';
import * as path from 'node:path';
import { generatedPages } from '../scripts/docs.mjs';
import { Workspace } from './support/workspace.mjs';

describe('the docs', () => {
  it('have the tables that `npm run docs` writes', async () => {
    for (const [file, text] of await generatedPages()) {
      expect(readFileSync(file, 'utf8')).toBe(text);
    }
  });

  it('link only to files that exist', () => {
    const links = globSync(['*.md', 'docs/**/*.md']).flatMap((page) =>
      [...readFileSync(page, 'utf8').matchAll(/\]\(([\w./-]+)(?:#[\w-]+)?\)/g)].map(([, target]) =>
        path.join(path.dirname(page), target),
      ),
    );
    expect(links.length).toBeGreaterThan(30);
    expect(links.filter((file) => !existsSync(file))).toEqual([]);
  });

  it('show a check that passes the test that they show', async () => {
    const [check, test] = [
      ...readFileSync('docs/writing-checks.md', 'utf8').matchAll(/```js\n([^]*?)```/g),
    ].map(([, code]) => code);
    const { status, output } = await new Workspace({ 'check.mjs': check + test }).run([
      process.execPath,
      'check.mjs',
    ]);
    expect([status, output]).toEqual([0, '']);
  });
});
