import { app } from '../support/fixtures.mjs';
import { generate } from '../support/schematics.mjs';

const bad = (name) => `export const ${name}: string = null;\n`;

describe('ng add --specs', () => {
  it('gates specs and workers of a workspace that is set up, with no finding twice [slow]', async () => {
    const workspace = app({
      'src/shared.ts': bad('shared'),
      'src/a.spec.ts': `import './shared';\n${bad('spec')}`,
      'src/a.worker.ts': `import './shared';\n${bad('worker')}`,
      'tsconfig.spec.json': { extends: './tsconfig.json', include: ['src/**/*.spec.ts'] },
      'tsconfig.worker.json': { extends: './tsconfig.json', include: ['src/**/*.worker.ts'] },
    })
      .append('src/main.ts', "import './shared';\n")
      .editJson(
        'angular.json',
        ({ projects }) =>
          (projects.app.architect.build.options.webWorkerTsConfig = 'tsconfig.worker.json'),
      );
    const before = workspace.snapshot();
    await generate(workspace, 'ng-add');
    await workspace.ok('ng generate ng-strict:ng-add --specs');

    const added = bad('added');
    const edited = ['src/a.spec.ts', 'src/shared.ts'];
    edited.forEach((file) => workspace.append(file, added));
    const { status, stdout } = await workspace.run('ng run app:check --format json');
    expect([
      status,
      ...JSON.parse(stdout).findings.map(
        ({ file, line, baselined }) => `${file}:${line} ${baselined}`,
      ),
    ]).toEqual([
      1,
      'src/a.spec.ts:2 true',
      'src/a.spec.ts:3 false',
      'src/a.worker.ts:2 true',
      'src/shared.ts:1 true',
      'src/shared.ts:2 false',
    ]);
    edited.forEach((file) => workspace.replace(file, added, ''));
    await workspace.ok('ng generate ng-strict:remove');
    expect(workspace.snapshot()).toEqual(before);
  });
});
