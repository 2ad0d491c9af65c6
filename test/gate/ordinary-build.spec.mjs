import { CompilerClient } from '../../dist/src/engine/client.js';
import { Gate } from '../../dist/src/gate/gate.js';
import { normalizeGateOptions } from '../../dist/src/gate/options.js';
import { createProgramRequest } from '../../dist/src/workspace/program-request.js';
import { app, component, tsconfig } from '../support/fixtures.mjs';
import { generate } from '../support/schematics.mjs';
import { Workspace } from '../support/workspace.mjs';

const STRICT_ONLY = 'export const name: string = null;\n';

describe('errors that the ordinary tsconfig has too', () => {
  const strict = (base) => ({ extends: base, compilerOptions: { strict: true } });
  const create = (files) =>
    new Workspace({
      'loose.json': tsconfig({ strict: false, lib: ['es2022'] }),
      'strict.json': strict('./loose.json'),
      ...files,
    });
  const update = async (workspace, settings) => {
    const options = normalizeGateOptions(createProgramRequest(workspace.root, 'strict.json'), {
      baseline: 'baseline.txt',
      updateBaseline: true,
      cache: false,
      ...settings,
    });
    const gate = new Gate(options, console);
    const { verdict } = await gate.check().finally(() => gate.close());
    return verdict.notes.join('\n');
  };
  let run;
  const listCompiledFiles = () => run.calls.allArgs().flatMap(([job]) => job.only ?? []);
  beforeEach(() => (run = spyOn(CompilerClient.prototype, 'run').and.callThrough()));

  it('are named by cause when an update adds them, and only then', async () => {
    const workspace = create({
      'src/api.ts': 'export const version = { major: 1 };',
      'src/a.ts': `import { version, ${[...'ABCDEFG']} } from './api';
import { Client } from './generated';
import { pad } from 'not-installed';
export const minor = version.minor;
export const size: number = 'a';
${STRICT_ONLY}`,
      'src/unset.ts': 'export class Unset { name: string; }',
      'specs/a.ts': `describe('a', () => {});\n${STRICT_ONLY}`,
      'specs.json': { extends: './loose.json', include: ['specs'] },
      'strict-specs.json': strict('./specs.json'),
    });
    const specs = { specTsConfigs: ['strict-specs.json'], specBaseline: 'specs.txt' };
    const notes = await update(workspace, specs);
    const warnings = notes.slice(notes.indexOf('Warning:')).split('\n');
    expect(warnings).toEqual(
      [
        /^Warning: the baseline now accepts 11 errors that loose.json has too/,
        /^ {2}An export is missing. A generated client/,
        ...Array(5).fill(/src\/a.ts:1:\d+ TS2305/),
        /… and 2 more/,
        /^ {2}A file is missing/,
        /src\/a.ts:2:24 TS2307/,
        /^ {2}A package is not installed/,
        /src\/a.ts:3:21 TS2307/,
        /^ {2}A member is missing/,
        /src\/a.ts:4:30 TS2339/,
        /no common cause/,
        /src\/a.ts:5:14 TS2322/,
        /--update-baseline/,
        /accepts 1 error that specs.json has too/,
        /^ {2}Global types are missing/,
        /specs\/a.ts:1:1 TS25/,
        /--update-baseline/,
      ].map(jasmine.stringMatching),
    );
    expect(listCompiledFiles()).toEqual(['src/a.ts', 'specs/a.ts']);

    run.calls.reset();
    workspace.write({ 'src/b.ts': STRICT_ONLY });
    expect(await update(workspace)).toMatch(/added 1 finding\.$/);
    expect(listCompiledFiles()).toEqual(['src/b.ts']);
  });

  it('are not ruled out if that tsconfig cannot be compiled', async () => {
    const workspace = create({
      'loose.json': tsconfig({ strict: false, lib: ['es2022'], types: ['gone'] }),
      'strict.json': { extends: './loose.json', compilerOptions: { strict: true, types: [] } },
      'src/a.ts': STRICT_ONLY,
    });
    expect(await update(workspace)).toContain('Could not tell whether loose.json has');
  });

  it('are named by ng add, in templates, replaced files and specs too', async () => {
    const workspace = app({
      'src/app/app.ts': component('app.html', 'key = env.key; name: string = null;', {
        head: "import { env } from '../env';",
      }),
      'src/app/app.html': '<not-declared></not-declared>',
      'src/env.ts': "export const env = { key: '' };",
      'src/env.prod.ts': 'export const env = {};',
      'src/a.spec.ts': `import { mock } from './mock';\n${STRICT_ONLY}`,
      'tsconfig.spec.json': { extends: './tsconfig.json', include: ['src/**/*.spec.ts'] },
    }).editJson('angular.json', ({ projects }) => {
      projects.app.architect.build.configurations.production.fileReplacements = [
        { replace: 'src/env.ts', with: 'src/env.prod.ts' },
      ];
    });
    const { output } = await generate(workspace, 'ng-add', { specs: true });
    const [setup] = output.split('Next:');
    expect(setup.match(/\d+ errors? that \S+|src\S+(?=:\d+:\d+ [TN])/g)).toEqual([
      '2 errors that tsconfig.app.json',
      'src/app/app.html',
      'src/app/app.ts',
      '1 error that tsconfig.spec.json',
      'src/a.spec.ts',
    ]);
  });
});
