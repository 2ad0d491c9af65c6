import { component, STRICT } from '../support/fixtures.mjs';
import { Workspace } from '../support/workspace.mjs';

const CHECK = 'ng-strict check -p . --baseline baseline.txt --no-cache';
const BAD =
  'export function load(id: number) {\n  const name: string = null;\n  return name + id;\n}\n';
const COPY = 'export const copy = (all?: string[]) => [...all];';
const FILES = {
  'tsconfig.json': STRICT,
  'src/a/first.ts': BAD,
  ...Object.fromEntries(
    ['b', 'c', 'd', 'e'].flatMap((name) => [
      [`src/${name}/view.ts`, component('view.html', 'n = 1; late: string;')],
      [`src/${name}/view.html`, '{{ n == 1 }} {{ gone }}'],
    ]),
  ),
  'src/z/last.ts': 'export {};\n',
  // TypeScript reports only the first of these.
  'src/a/copy.ts': COPY,
  'src/z/copy.ts': COPY,
};

describe('a check that is divided', () => {
  let workspace;
  const shard = (name) =>
    workspace.run(`${CHECK} --shard ${name}/2 --format json --output-file ${name}.json`);
  const statuses = async () =>
    (await Promise.all([shard(1), shard(2)])).map(({ status }) => status);
  const merge = (files = '1.json 2.json') => workspace.run(`ng-strict merge ${files}`);
  beforeAll(async () => {
    workspace = new Workspace(FILES);
    await workspace.ok(`${CHECK} --update-baseline`);
  });
  afterEach(() => workspace.write(FILES));

  it('has the same findings for any number of workers or shards [slow]', async () => {
    const [one, three] = await Promise.all(
      [1, 3].map((count) => workspace.ok(`${CHECK} --format json --workers ${count}`)),
    );
    expect(three.stdout).toBe(one.stdout);
    expect(await statuses()).toEqual([0, 0]);
    expect(['1.json', '2.json'].map((file) => workspace.json(file).findings.length)).toEqual([
      jasmine.truthy(),
      jasmine.truthy(),
    ]);
    expect((await merge('2.json 1.json --format json')).stdout).toBe(one.stdout);

    expect(await merge('1.json')).toEqual(
      jasmine.objectContaining({
        status: 1,
        stdout: jasmine.stringContaining('Shard 2/2 is missing'),
      }),
    );
    expect((await merge('1.json 1.json 2.json')).status).toBe(1);
    workspace.append('src/z/last.ts', '// later');
    await shard(2);
    expect((await merge()).stdout).toContain('not all checked the same code');
    workspace.editJson('2.json', (json) => json.shard.report.result.findings.pop());
    expect(await merge()).toEqual(
      jasmine.objectContaining({
        status: 2,
        stderr: jasmine.stringContaining('2.json: it is not the report of a shard'),
      }),
    );
  });

  it('fails for a copy of an accepted error in another shard, and not for one that has moved there', async () => {
    workspace.write({ 'src/z/last.ts': BAD });
    expect(await statuses()).toEqual([0, 1]);
    expect((await merge()).status).toBe(1);
    workspace.write({ 'src/a/first.ts': 'export {};' });
    expect(await statuses()).toEqual([0, 0]);
    expect((await merge()).status).toBe(0);
  });

  it('refuses what it cannot do', async () => {
    for (const flags of ['--shard 3/2', '--shard 1/2 --update-baseline', '--workers 0']) {
      expect((await workspace.run(`${CHECK} ${flags}`)).status)
        .withContext(flags)
        .toBe(2);
    }
  });
});
