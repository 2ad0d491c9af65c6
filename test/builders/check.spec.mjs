import { exampleWithNgStrict } from '../support/schematics.mjs';

const NEW_ERROR = '\nexport const added: string = null;\n';

describe('ng run app:check', () => {
  it('ratchets the baseline of the example app [slow]', async () => {
    const workspace = await exampleWithNgStrict();
    const recorded = workspace.read('strict-baseline.txt');
    workspace.replace('src/app/app.component.ts', 'search(query)', 'search(query: string)');
    expect((await workspace.ok('ng run shop:check')).output).toContain(
      '1 finding that is fixed. To lock that in: ng run shop:check --prune-baseline',
    );
    expect((await workspace.run('ng build -c ci --fail-on-stale-baseline')).status).toBe(1);
    expect(workspace.read('strict-baseline.txt')).toBe(recorded);

    const pruning = await workspace
      .append('src/main.ts', NEW_ERROR)
      .run('ng run shop:check --prune-baseline');
    expect(pruning.status).toBe(1);
    expect(pruning.output.match(/\[ERROR\]/g)).toHaveSize(1);
    expect(workspace.read('strict-baseline.txt')).toBe(recorded.replace(/.*TS7006.*\n/, ''));

    const { output } = await workspace.ok('ng run shop:check --update-baseline');
    expect(output).toMatch(
      /Added to the baseline:\n {2}src\/main.ts:6:14 TS2322: .*\n\nWrote strict-baseline.txt: added 1 finding/,
    );
    await workspace.ok('ng run shop:check --fail-on-stale-baseline');
  });

  it('[slow] watches sources and the baseline', async () => {
    const workspace = await exampleWithNgStrict();
    const check = workspace.start('ng run shop:check --watch');
    try {
      await check.until(/Strict check passed/);
      workspace.append('src/main.ts', NEW_ERROR);
      expect(await check.until(/1 new error/)).toContain('src/main.ts:6:14');
      await workspace.ok('ng run shop:check --update-baseline');
      await check.until(/Strict check passed/);
      const tsconfig = workspace.read('tsconfig.ci.json');
      workspace.write({ 'tsconfig.ci.json': '{' });
      await check.until(/not valid JSON/);
      workspace.write({ 'tsconfig.ci.json': tsconfig });
      await check.until(/Strict check passed/);
    } finally {
      await check.stop();
    }
  });

  it('names an unknown project or configuration', async () => {
    const workspace = await exampleWithNgStrict();
    const outputFor = async (target) =>
      (await workspace.run(`ng run shop:check --build-target ${target}`)).output;
    expect(await outputFor('gone:build:ci')).toMatch(/^angular.json: there is no project "gone"/);
    expect(await outputFor('shop:build:gone')).toMatch(
      /^angular.json: shop:build has no configuration "gone"/,
    );
    expect(await outputFor('shop:build:production')).toMatch(/has no "strictTsConfig"/);
  });
});
