import { app, component, STRICT } from '../support/fixtures.mjs';
import { generate } from '../support/schematics.mjs';

async function added(files) {
  const workspace = app(files);
  await generate(workspace, 'ng-add', { skipBaseline: true });
  return workspace;
}
const editBuild = (workspace, edit) =>
  workspace.editJson('angular.json', (json) => edit(json.projects.app.architect.build));

describe('ng build -c ci', () => {
  it('[slow] writes the bytes of the stock production build, and takes its flags', async () => {
    const workspace = app();
    await workspace.ok('ng build -c production --base-href /x/');
    const stock = workspace.snapshot('dist');
    await workspace.write({ dist: null }).ok('ng generate ng-strict:ng-add');
    const { output } = await workspace.ok('ng build -c ci --base-href /x/');
    expect(output).toContain('Strict check passed');
    expect(workspace.snapshot('dist')).toEqual(stock);
    expect(stock['app/browser/index.html']).toMatch(/<base href="\/x\/">[^]*main-\w+\.js/);
  });

  it('fails on the budgets of the configuration that it is based on [slow]', async () => {
    const workspace = editBuild(
      await added(),
      (build) =>
        (build.configurations.production.budgets = [{ type: 'initial', maximumError: '1kB' }]),
    );
    const { status, output } = await workspace.run('ng build -c ci');
    expect(status).toBe(1);
    expect(output).toMatch(/exceeded maximum budget[^]*The build itself failed/);
  });

  it('fails on three strict errors that the ordinary build passes', async () => {
    const workspace = await added({
      'src/app/app.ts': component('app.html', '  title: string;\n  user?: { name: string };'),
      'src/app/app.html': '<p>{{ user.name }}</p>\n<input ([value])="title" />\n',
    });
    expect((await workspace.ok('ng build -c development')).output).not.toContain('Strict check');
    const { status, stdout } = await workspace.run('ng build -c ci --format json');
    expect(status).toBe(1);
    const finding = (code, file, line, column, endColumn) => ({
      code,
      severity: 'error',
      file,
      line,
      column,
      endLine: line,
      endColumn,
      message: jasmine.any(String),
      help: jasmine.stringMatching(/^Raised by \w+\. /),
      baselined: false,
    });
    expect(JSON.parse(stdout)).toEqual({
      version: 1,
      findings: [
        finding('TS2532', 'src/app/app.html', 1, 12, 16),
        { ...finding('NG8101', 'src/app/app.html', 2, 8, 25), likelyBug: true },
        finding('TS2564', 'src/app/app.ts', 5, 3, 8),
      ],
    });
  });

  it('follows edits in watch mode, and ends on Ctrl-C [slow]', async () => {
    const workspace = editBuild(
      await added(),
      (build) => (build.configurations.ci.basedOn = 'development'),
    );
    const build = workspace.start('ng build -c ci --watch');
    try {
      await build.until(/Strict check passed/);
      workspace.append('src/main.ts', 'export const a: string = null;');
      expect(await build.until(/Strict check failed/)).toContain('TS2322');
      workspace.replace('src/main.ts', 'null', "''");
      await build.until(/Strict check passed/);
    } finally {
      await build.stop();
    }
    expect(build.output).not.toMatch(/^\s+at /m);
  });

  const faults = {
    'a missing tsconfig': [
      (w) => w.write({ 'tsconfig.ci.json': null }),
      /tsconfig.ci.json: there is no such tsconfig/,
    ],
    'a malformed tsconfig': [
      (w) => w.write({ 'tsconfig.ci.json': '{ "a": }' }),
      /tsconfig.ci.json:1:8: this is not valid JSON/,
    ],
    'a tsconfig without files': [
      (w) => w.write({ 'tsconfig.ci.json': { ...STRICT, include: ['none'] } }),
      /selects no source files/,
    ],
    'a basedOn cycle': [
      (w) => editBuild(w, (b) => (b.configurations.production.basedOn = 'ci')),
      /angular.json: .*ci → production → ci/,
    ],
    'an unknown basedOn': [
      (w) => editBuild(w, (b) => (b.configurations.ci.basedOn = 'prod')),
      /no configuration "prod"[^]*"production"/,
    ],
    'a missing baseline': [
      (w) => editBuild(w, (b) => (b.configurations.ci.baseline = 'gone.txt')),
      /gone.txt: the baseline does not exist[^]*ng run app:check --update-baseline/,
    ],
    'an unknown wrapped builder': [
      (w) => editBuild(w, (b) => (b.options.wraps = 'gone:build')),
      /needs the builder gone:build/,
    ],
    'an option that the wrapped builder rejects': [
      (w) => editBuild(w, (b) => (b.options.basehref = '/')),
      /Schema validation failed[^]*basehref/,
    ],
  };
  for (const [fault, [spoil, message]] of Object.entries(faults)) {
    it(`gives one message and writes nothing for ${fault}`, async () => {
      const workspace = spoil(await added());
      const { status, output } = await workspace.run('ng build -c ci');
      expect(status).toBe(1);
      expect(output).toMatch(message);
      expect(output).not.toMatch(/unhandled|^\s+at /m);
      expect(workspace.exists('dist')).toBeFalse();
    });
  }
});
