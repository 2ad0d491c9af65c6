import { app } from '../support/fixtures.mjs';
import { generate } from '../support/schematics.mjs';

const targetsIn = (workspace) => workspace.json('angular.json').projects.app.architect;
const edit = (workspace, change) =>
  workspace.editJson('angular.json', (json) => change(json.projects.app.architect));

describe('the stand-in of a wrapped build', () => {
  let workspace;
  beforeEach(async () => {
    workspace = app();
    await generate(workspace, 'ng-add', { skipBaseline: true });
  });

  it('shows schematics the stock builder, and what they add to it reaches the build', async () => {
    expect(targetsIn(workspace)['build-for-schematics']).toEqual({
      builder: '@angular/build:application',
      options: { browser: 'src/main.ts', tsConfig: 'tsconfig.app.json' },
    });
    edit(workspace, (targets) => (targets['build-for-schematics'].options.styles = ['a.css']));
    expect((await workspace.ok('ng run app:check')).output).toContain(
      'A schematic has set "styles"',
    );
    await workspace.ok('ng-strict stock');
    const targets = targetsIn(workspace);
    expect([targets.build.options.styles, targets['build-for-schematics'].options.styles]).toEqual([
      ['a.css'],
      undefined,
    ]);
  });

  it('is reported when it is out of date, and so is a package that could not be set up', async () => {
    workspace.write({
      'tsconfig.web.json': workspace.read('tsconfig.app.json'),
      'package.json': { name: 'app', dependencies: { '@angular/service-worker': '*' } },
    });
    edit(workspace, ({ build }) => (build.options.tsConfig = 'tsconfig.web.json'));
    const { output } = await workspace.ok('ng run app:check');
    expect(output).toContain('names other files than the build does');
    expect(output).toContain('Run: npx ng-strict stock -- ng generate service-worker');
  });
});
