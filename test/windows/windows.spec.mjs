import { angularPackages, bareApp, MAJORS, packed } from '../e2e/installed.mjs';
import { Editor } from '../support/editor.mjs';
import { component } from '../support/fixtures.mjs';
import { getWindowsNode } from './windows-node.mjs';

const [APP, CART] = ['src/app/app.ts', 'src/app/cart.service.ts'];
const IS_WINE = process.platform !== 'win32';
const BAD = 'export const added: string = null;\r\n';

describe("on Windows' Node.js", () => {
  let workspace, original;
  const check = (flags = '') => workspace.run(`ng run app:check ${flags}`.trim());
  const expectPass = async (flags) => {
    const { status, output } = await check(flags);
    expect(status).withContext(output).toBe(0);
    return output;
  };

  beforeAll(async () => {
    // The esbuild.exe of a later Angular needs a library of Windows that Wine 8 lacks.
    workspace = bareApp(
      { ...angularPackages(17), 'zone.js': MAJORS[17]['zone.js'], 'ng-strict': `file:${packed()}` },
      {
        [CART]: 'export class Cart {\r\n  owner: string = null;\r\n}\r\n',
        [APP]: component('app.html', '  title = new Cart().owner;', {
          head: "import { Cart } from './cart.service';",
          meta: 'standalone: true',
        }),
      },
    );
    workspace
      .editJson('tsconfig.json', ({ compilerOptions }) =>
        Object.assign(compilerOptions, { module: 'ES2022', moduleResolution: 'bundler' }),
      )
      .editJson('angular.json', ({ projects }) => {
        const { build, serve } = projects.app.architect;
        [build, serve].forEach(
          (target) =>
            (target.builder = target.builder.replace(
              '@angular/build',
              '@angular-devkit/build-angular',
            )),
        );
        Object.assign(build.options, { index: 'src/index.html', outputPath: 'dist' });
      });
    await workspace.ok('npm install --ignore-scripts --os=win32 --cpu=x64');
    workspace.node = getWindowsNode();
    expect((await workspace.ok([workspace.node, '-p', 'process.platform'])).stdout.trim()).toBe(
      'win32',
    );
    await workspace.ok('ng generate ng-strict:ng-add');
    original = workspace.snapshot();
  });

  afterEach(() => {
    const added = Object.keys(workspace.snapshot()).filter((file) => !(file in original));
    workspace.write(Object.fromEntries(added.map((file) => [file, null])));
    Object.entries(original).forEach(([file, text]) =>
      workspace.write({ [file]: Buffer.from(text, 'latin1') }),
    );
  });

  it('the set-up writes a baseline that any system can read', () => {
    expect(workspace.read('strict-baseline.txt')).toContain(CART);
  });

  it('the build passes, and fails on a new error', async () => {
    expect((await workspace.ok('ng build -c ci')).output).toContain('Strict check passed');
    const { status, output } = await workspace.append(CART, BAD).run('ng build -c ci');
    expect([status, output]).toEqual([1, jasmine.stringContaining(`${CART}:4:14`)]);
  });

  it('a run with the cache equals one without', async () => {
    await expectPass('--cache');
    expect(workspace.exists('.angular/cache/ng-strict')).toBeTrue();
    workspace.replace(CART, 'owner', 'holder');
    const cached = await check('--cache --format json');
    expect(cached.stdout).toContain('TS2339');
    expect(cached.stdout).toBe((await check('--no-cache --format json')).stdout);
  });

  it('the baseline follows a file whose name changes only in case', async () => {
    workspace.move(CART, 'src/app/Cart.service.ts').replace(APP, './cart', './Cart');
    expect(await expectPass()).toContain('1 finding in the baseline');
  });

  it('merge expands a pattern itself', async () => {
    for (const index of [1, 2]) {
      await expectPass(`--shard ${index}/2 --format json --output-file shard-${index}.json`);
    }
    expect((await workspace.ok('ng-strict merge shard-*.json')).output).toContain(
      'Strict check passed',
    );
  });

  it('--fix keeps the line ends, and empties the baseline', async () => {
    await expectPass('--fix');
    expect(workspace.read(CART)).toBe(
      'export class Cart {\r\n  owner: string | null = null;\r\n}\r\n',
    );
    expect(workspace.read('strict-baseline.txt')).not.toContain(CART);
  });

  it('strict-config turns on the flags that are free', async () => {
    await workspace.ok('ng generate strict-config --budgets none --no-side-effects');
    expect(workspace.read('tsconfig.json')).toContain('"noImplicitAny": true');
  });

  it('strict-config builds in a scratch copy', async () => {
    if (IS_WINE) {
      pending('The scratch copy needs junctions, which Wine 8 does not have.');
    }
    const { output } = await workspace.ok('ng generate strict-config');
    expect(workspace.read('angular.json')).withContext(output).toContain('"budgets"');
  });

  it('the language server shows a new error as it is typed', async () => {
    // Wine shows the root folder as drive Z. VS Code writes a drive as `z%3A`.
    const drive = IS_WINE ? 'z%3A' : undefined;
    const editor = await Editor.start(workspace.root, {
      node: workspace.node,
      processId: null,
      drive,
    });
    try {
      expect(await editor.open(CART).checked(CART)).toEqual(['hint TS2322 owner']);
      expect(await editor.type(CART, editor.textOf(CART) + BAD).checked(CART)).toEqual([
        'hint TS2322 owner',
        'error TS2322 added',
      ]);
    } finally {
      editor.child.stdin.end();
    }
  });
});
