import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { Tree } from '@angular-devkit/schematics';
import { SchematicTestRunner } from '@angular-devkit/schematics/testing';
import { STOCK_ONLY_COMMANDS } from '../../dist/schematics/ng-add/stock-commands.js';
import { generate } from '../support/schematics.mjs';
import { MODULES, Workspace } from '../support/workspace.mjs';

const COLLECTIONS = ['collection.json', 'migrations/migration-collection.json'].map(
  (file) => `${MODULES}/@schematics/angular/${file}`,
);

/** These make a workspace, so there is none to run them on. */
const NOT_FOR_A_WORKSPACE = ['ng-new', 'workspace'];

/** It works, but gives `ci` an environment too. The build then warns, and the docs say so. */
const WARNED_OF = ['environments'];

/** The options to run a schematic with, where it needs more than a project and a name. */
const OPTIONS = {
  config: [{ type: 'karma' }, { type: 'vitest' }, { type: 'browserslist' }],
  'ai-config': [{ tool: ['cursor'] }],
  'refactor-jasmine-vitest': [{ report: false }],
  'entry-point': [{ project: 'ui' }],
  'vitest-browser': [{ package: '@vitest/browser-playwright' }],
};

/** Runs one of Angular's schematics on some files, without its installs. Returns the files. */
async function runOn(files, collection, name, options) {
  const runner = new SchematicTestRunner('@schematics/angular', collection);
  const { properties = {} } =
    runner.engine.createCollection('@schematics/angular').createSchematic(name, true).description
      .schemaJson ?? {};
  const common = Object.entries({ project: 'app', name: 'extra' }).filter(
    ([key]) => properties[key],
  );
  const before = Tree.empty();
  Object.entries(files).forEach(([file, text]) => before.create(file, Buffer.from(text, 'latin1')));
  const tree = await runner.runSchematic(
    name,
    { ...Object.fromEntries(common), ...options },
    before,
  );
  return Object.fromEntries(
    tree.files.map((file) => [file.slice(1), tree.read(file).toString('latin1')]),
  );
}

/** Runs one of our schematics on some files. Returns the files. */
async function runOurs(files, name, options) {
  const workspace = new Workspace(
    Object.fromEntries(
      Object.entries(files).map(([file, text]) => [file, Buffer.from(text, 'latin1')]),
    ),
  );
  await generate(workspace, name, options);
  return workspace.snapshot();
}

/** A workspace as `ng new` makes it, one with Karma, and one with the builders of older versions. */
async function createWorkspaces() {
  const create = async (options) => {
    const [main] = COLLECTIONS;
    const empty = await runOn({}, main, 'workspace', {
      name: 'w',
      version: '22.0.0',
      newProjectRoot: 'projects',
    });
    const withApp = await runOn(empty, main, 'application', { name: 'app', ...options });
    return runOn(withApp, main, 'library', { name: 'ui' });
  };
  const karma = await create({ testRunner: 'karma' });
  const json = JSON.parse(karma['angular.json']);
  const { app, ui } = json.projects;
  const { browser, ...options } = app.architect.build.options;
  const withOldBuilder = (target, name) =>
    (target.builder = `@angular-devkit/build-angular:${name}`);
  app.architect.build.options = {
    ...options,
    main: browser,
    index: 'projects/app/src/index.html',
    outputPath: 'dist/app',
  };
  withOldBuilder(app.architect.build, 'browser');
  withOldBuilder(app.architect.serve, 'dev-server');
  app.architect.test.options = { tsConfig: 'projects/app/tsconfig.spec.json' };
  withOldBuilder(app.architect.test, 'karma');
  ui.architect.build.options = { project: 'projects/ui/ng-package.json' };
  ui.architect.build.configurations = { production: { tsConfig: 'projects/ui/tsconfig.lib.json' } };
  withOldBuilder(ui.architect.build, 'ng-packagr');
  const old = {
    ...karma,
    'angular.json': `${JSON.stringify(json, null, 2)}\n`,
    'projects/ui/ng-package.json':
      '{ "dest": "../../dist/ui", "lib": { "entryFile": "src/public-api.ts" } }\n',
  };
  const withKarmaBuilder = JSON.parse(karma['angular.json']);
  withKarmaBuilder.projects.app.architect.test = {
    ...app.architect.test,
    builder: '@angular/build:karma',
  };
  return [
    await create({}),
    karma,
    { ...karma, 'angular.json': `${JSON.stringify(withKarmaBuilder, null, 2)}\n` },
    old,
  ];
}

const parseWorkspace = (files) =>
  files && { ...files, 'angular.json': JSON.parse(files['angular.json']) };

describe("[slow] each of Angular's schematics and migrations", () => {
  it('does on our workspace what it does on a stock one, or is named in the docs', async () => {
    const pairs = [];
    for (const stock of await createWorkspaces()) {
      pairs.push([stock, await runOurs(stock, 'ng-add', { skipBaseline: true })]);
    }
    const [different, neverRan] = [new Set(), new Set()];
    for (const collection of COLLECTIONS) {
      const names = Object.keys(JSON.parse(readFileSync(collection, 'utf8')).schematics);
      for (const name of names.filter((name) => !NOT_FOR_A_WORKSPACE.includes(name))) {
        neverRan.add(name);
        for (const options of OPTIONS[name] ?? [{}]) {
          for (const [stock, ours] of pairs) {
            const run = (files) => runOn(files, collection, name, options).catch(() => undefined);
            const expected = await run(stock);
            if (expected) {
              neverRan.delete(name);
              const result = await run(ours);
              const actual = result && (await runOurs(result, 'remove'));
              if (!isDeepStrictEqual(parseWorkspace(actual), parseWorkspace(expected))) {
                different.add(name);
              }
            }
          }
        }
      }
    }
    expect([...neverRan]).toEqual([]);
    const listed = [...STOCK_ONLY_COMMANDS.flatMap(({ schematics }) => schematics), ...WARNED_OF];
    expect([...different].sort()).toEqual(listed.sort());
    const docs = readFileSync('docs/other-tools.md', 'utf8');
    expect(listed.filter((name) => !docs.includes(name))).toEqual([]);
    expect(STOCK_ONLY_COMMANDS.filter(({ command }) => !docs.includes(command))).toEqual([]);
  });
});
