import { execFileSync } from 'node:child_process';
import * as path from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import semver from 'semver';
import { packageRoot } from '../../scripts/link-modules.mjs';
import { angularPackages, bareApp, packed } from '../e2e/installed.mjs';
import { Editor } from '../support/editor.mjs';
import { Workspace } from '../support/workspace.mjs';

const BAD = 'export const added: string = null;\n';

describe('the package', () => {
  let unpacked, files;
  beforeAll(async () => {
    unpacked = new Workspace({}, { modules: null });
    await unpacked.ok(['tar', 'xzf', packed(), '--strip-components=1']);
    files = Object.keys(unpacked.snapshot());
  });

  it('holds only what runs, and the manual', () => {
    const expected =
      /^(dist\/(src|schematics)\/.*\.(js|json|css|d\.ts)|docs\/.*\.(md|png)|dist\/build-id\.txt|[a-z]+\.json|[A-Z]+\.md|LICENSE)$/;
    expect(files.filter((file) => !expected.test(file))).toEqual([]);
  });

  it('holds every file and heading that its pages link to', () => {
    const anchorsOf = (page) =>
      [...unpacked.read(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w\- ]/g, '')
          .replaceAll(' ', '-'),
      );
    const links = files
      .filter((file) => file.endsWith('.md'))
      .flatMap((page) =>
        [
          ...unpacked
            .read(page)
            .replace(/```[^]*?```|`[^`\n]*`/g, '')
            .matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g),
        ].map(([, target, anchor]) => ({
          page,
          file: target ? path.join(path.dirname(page), target) : page,
          anchor,
        })),
      );
    expect(links.length).toBeGreaterThan(100);
    expect(
      links.filter(
        ({ file, anchor }) =>
          !files.includes(file) || (anchor && !anchorsOf(file).includes(anchor)),
      ),
    ).toEqual([]);
  });

  for (const tool of ['publint --strict', 'attw --profile node16']) {
    it(`passes ${tool}`, async () => {
      const [name, ...flags] = tool.split(' ');
      const { status, output } = await unpacked.run([
        `${packageRoot}node_modules/.bin/${name}`,
        packed(),
        ...flags,
      ]);
      expect(status).withContext(output).toBe(0);
    });
  }

  it("accepts the prereleases of Angular's next minor and next major", () => {
    const { peerDependencies, devDependencies } = unpacked.json('package.json');
    const { major, minor } = semver.minVersion(devDependencies['@angular/compiler-cli']);
    for (const [a, b] of [
      [major, minor + 1],
      [major + 1, 0],
    ]) {
      const accepts = (name, version) => semver.satisfies(version, peerDependencies[name]);
      expect([
        accepts('@angular/compiler-cli', `${a}.${b}.0-next.1`),
        accepts('@angular-devkit/schematics', `${a}.${b}.0-rc.0`),
        accepts('@angular-devkit/architect', `0.${a * 100 + b}.0-next.1`),
      ]).toEqual([true, true, true]);
    }
  });

  it('installs from a git URL', async () => {
    const source = new Workspace({}, { modules: null });
    execFileSync('git', ['clone', '-q', packageRoot, source.root]);
    const workspace = bareApp(angularPackages(22));
    await workspace.ok('npm install --ignore-scripts');
    await workspace.ok(['npm', 'install', '--save-dev', `git+${pathToFileURL(source.root)}`]);
    await workspace.ok('ng add ng-strict --skip-confirmation');
    expect((await workspace.ok('ng run app:check')).output).toContain('Strict check passed');
  });

  it('says in one line that Node.js 16 is too old', async () => {
    const name = `node-${process.platform}-${process.arch}`;
    const workspace = bareApp({
      ...angularPackages(15),
      [name]: '^16',
      'ng-strict': `file:${packed()}`,
    });
    await workspace.ok('npm install --ignore-scripts');
    await workspace.ok('ng generate ng-strict:ng-add --skip-baseline');
    workspace.node = workspace.path(`node_modules/${name}/bin/node`);
    for (const command of [
      'ng-strict --version',
      'ng generate strict-config',
      'ng run app:check',
    ]) {
      const { status, output } = await workspace.run(command);
      expect([status, output]).toEqual([
        2,
        jasmine.stringMatching(/^ng-strict needs Node.js 18.19 .*\n$/),
      ]);
    }
  });
});

describe('the package manager', () => {
  /** Installs a package manager, and returns the environment that has it on its path. */
  async function install(packages, bin = 'node_modules/.bin') {
    const tools = bareApp(packages);
    await tools.ok('npm install --ignore-scripts');
    const registry = (await tools.ok('npm config get registry')).stdout.trim();
    return {
      PATH: `${tools.path(bin)}:${process.env.PATH}`,
      YARN_NPM_REGISTRY_SERVER: registry,
      YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
      YARN_ENABLE_TELEMETRY: '0',
      BUN_CONFIG_REGISTRY: registry,
    };
  }

  async function expectGate(workspace, ng, env) {
    await workspace.ok(`${ng} build -c ci`, env);
    expect(
      (await workspace.append('src/main.ts', BAD).run(`${ng} build -c ci`, env)).output,
    ).toContain('1 error');
  }

  it('can be pnpm, without hoisting', async () => {
    const env = await install({ pnpm: '^10.0.0' });
    const workspace = bareApp(angularPackages(20), { '.npmrc': 'hoist=false\n' });
    await workspace.ok('pnpm install', env);
    await workspace.ok(['ng', 'add', packed(), '--skip-confirmation'], env);
    await expectGate(workspace, 'ng', env);
  });

  it('can be Bun', async () => {
    const name = `@oven/bun-${process.platform}-${process.arch.replace('arm64', 'aarch64')}`;
    const env = await install({ [name]: '^1.2.0' }, `node_modules/${name}/bin`);
    const workspace = bareApp(angularPackages(22));
    await workspace.ok('bun install --ignore-scripts', env);
    await workspace.ok(['bun', 'add', '--dev', '--ignore-scripts', packed()], env);
    await workspace.ok('ng add ng-strict --skip-confirmation', env);
    await expectGate(workspace, 'ng', env);
  });

  it("can be Yarn with Plug'n'Play, for strict-config and the editor too", async () => {
    const env = await install({ '@yarnpkg/cli-dist': '^4.0.0' });
    const workspace = bareApp(
      { ...angularPackages(21), 'ng-strict': `file:${packed()}` },
      { 'yarn.lock': '' },
    );
    await workspace.ok('yarn install', env);
    await workspace.ok('yarn ng generate ng-strict:ng-add', env);
    const { output } = await workspace.ok('yarn ng generate strict-config', env);
    expect(workspace.read('angular.json')).withContext(output).toContain('"budgets"');
    expect(JSON.stringify(workspace.snapshot()))
      .withContext(output)
      .toContain('\\"sideEffects\\": false');
    await expectGate(workspace, 'yarn ng', env);

    const outfile = new Workspace({}, { modules: null }).path('arguments.cjs');
    const entryPoints = [`${packageRoot}editors/vscode/src/server-arguments.ts`];
    await build({ entryPoints, outfile, bundle: true, platform: 'node', format: 'cjs' });
    const { findServerArguments } = (await import(outfile)).default;
    const editor = await Editor.start(workspace.root, {
      args: findServerArguments(workspace.root),
    });
    editor.open('src/main.ts');
    await editor
      .until(() => editor.status?.newCount === 1, 60_000)
      .finally(() => editor.child.kill());
  });
});
