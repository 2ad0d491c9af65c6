import { randomBytes } from 'node:crypto';
import { app } from '../../support/fixtures.mjs';

const BUDGETS = 'ng generate ng-strict:strict-config --flags none --no-side-effects';
const production = (json) => json.projects.app.architect.build.configurations.production;
const budgetsOf = (workspace) => production(workspace.json('angular.json')).budgets;
const heavy = (kB) => ({
  'node_modules/heavy/index.js': `console.log('${randomBytes(kB * 500).toString('hex')}');`,
});

describe('strict-config budgets', () => {
  it('[slow] holds a large app to its size, names the cause, and tightens later', async () => {
    const workspace = app(heavy(1500)).append('src/main.ts', "import 'heavy';\n");
    const { output } = await workspace.ok(BUDGETS);
    expect(output).toMatch(/over the strict budget[^]*heavy +150\dkB/);
    expect(workspace.exists('dist') || workspace.exists('.angular')).toBeFalse();
    const [initial, styles] = budgetsOf(workspace);
    expect(initial.maximumError).toMatch(/^16\d\dkB$/);
    expect(styles).toEqual({
      type: 'anyComponentStyle',
      maximumWarning: '2kB',
      maximumError: '4kB',
    });
    expect((await workspace.ok('ng build')).output).not.toContain('budget');
    expect((await workspace.write(heavy(1560)).run('ng build')).status).toBe(1);

    await workspace.ok(BUDGETS);
    expect(budgetsOf(workspace)[0]).toEqual(initial);
    await workspace.write(heavy(1)).ok(BUDGETS);
    expect(budgetsOf(workspace)[0]).toEqual({
      type: 'initial',
      maximumWarning: '500kB',
      maximumError: '1MB',
    });
  });

  it('never loosens a budget or drops another', async () => {
    const other = { type: 'anyScript', maximumError: '5mb' };
    const workspace = app().editJson(
      'angular.json',
      (json) =>
        (production(json).budgets = [
          other,
          { type: 'initial', maximumWarning: '300kb', maximumError: '5mb' },
        ]),
    );
    await workspace.ok(`${BUDGETS} --budgets strict`);
    expect(budgetsOf(workspace).slice(0, 2)).toEqual([
      other,
      { type: 'initial', maximumWarning: '300kb', maximumError: '1MB' },
    ]);
  });

  it('leaves budgets alone when the build fails [slow]', async () => {
    const workspace = app().append('src/main.ts', "import './gone.js';\n");
    expect((await workspace.ok(BUDGETS)).output).toMatch(/left alone +the build fails: .*gone.js/);
    expect(budgetsOf(workspace)).toBeUndefined();
  });
});
