import { readdirSync } from 'node:fs';
import { linkModules, packageRoot } from '../../scripts/link-modules.mjs';
import { appFiles } from '../support/fixtures.mjs';
import { Workspace } from '../support/workspace.mjs';

/** A check that misbehaves as FAULT says. It stands in for a bug of ours. */
const PLUGIN = `import { readFileSync } from 'node:fs';
const element = (node, context) => {
  if (process.env.FAULT === 'crash') throw new TypeError('The check is broken.');
  const readsUnrecordedFile = process.env.FAULT === 'stale' &&
    readFileSync(context.component.getSourceFile().fileName.replace('app/app.ts', 'other.ts'), 'utf8').includes('2');
  if (process.env.FAULT === 'finding' || readsUnrecordedFile) context.report({ at: node.startTag, message: 'Found.' });
};
export default { name: 'test', checks: [{ name: 'faulty', docs: { description: 'Faulty.' }, isLocal: true, visitor: { element } }] };
`;

describe('the corpus', () => {
  let repository, results;
  const runCorpus = (options, env) =>
    results.run(
      [process.execPath, `${packageRoot}/test/corpus/run.mjs`, '--results', results.root].concat(
        options,
        repository.path('web'),
      ),
      env,
    );

  beforeAll(() => {
    const files = {
      ...appFiles(),
      'plugin.mjs': PLUGIN,
      'tsconfig.app.json': {
        extends: './tsconfig.json',
        include: ['src'],
        ngStrictOptions: { plugins: ['./plugin.mjs'] },
      },
      '.gitignore': 'node_modules\ngenerated.ts\n',
      'src/generated.ts': 'export const version = 1;\n',
      'src/row.ts': `export { version } from './generated';\nexport class Row {\n  label: string;\n  data?: any;\n}\n`,
      'src/other.ts': 'export const other = 1;\n',
    };
    const entries = Object.entries(files).map(([file, text]) => [`web/${file}`, text]);
    repository = new Workspace(Object.fromEntries(entries), { modules: null });
    results = new Workspace({}, { modules: null });
    linkModules(repository.path('web'));
    repository.git('init', '-q');
    repository.git('add', '.');
    repository.git('commit', '-qm', 'First');
    repository.replace('web/src/other.ts', '1', '2').git('commit', '-qam', 'Second');
  });

  it('refuses an unknown step', async () => {
    const { status, output } = await runCorpus(['--steps', 'chek']);
    expect([status, output.split('\n')[0]]).toEqual([2, 'There is no step "chek".']);
  });

  it('leaves the workspace as it is, and names a finding that came since the last run [slow]', async () => {
    const readState = () => [repository.snapshot(), readdirSync(repository.path('web'))];
    const before = readState();
    const first = await runCorpus([]);
    expect(first.status).withContext(first.output).toBe(0);
    // TS2564, and explicitAny, which `ng add` leaves off. The ignored file is not missed.
    expect(first.output).toMatch(
      /add: .*\n.*check app: .*, 2 findings\n.*causes app.*\n.*fix app: .*Would fix 1.*\n.*fills the cache\n.*cold/,
    );
    expect(readState()).toEqual(before);

    const { status, output } = await runCorpus(['--steps', 'check'], { FAULT: 'finding' });
    expect(output).toMatch(/1 change in the .*\n +\+ src\/app\/app.html:1:1 test\/faulty: Found\./);
    expect(status).toBe(0);
  });

  it('fails on a crash, and goes on to the next step [slow]', async () => {
    const { status, output } = await runCorpus(['--steps', 'check,commits'], { FAULT: 'crash' });
    expect(output).toMatch(/check app: .*CRASH\n.*The check is broken[^]*commits app .*CRASH/);
    expect(status).toBe(1);
  });

  it('fails where the cache and a cold check differ [slow]', async () => {
    const { status, output } = await runCorpus(['--steps', 'commits'], { FAULT: 'stale' });
    expect(output).toMatch(/commits app .*DIFFERENCE\n +- .*test\/faulty/);
    expect(status).toBe(1);
  });
});
