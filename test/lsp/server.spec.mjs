import { spawn } from 'node:child_process';
import { Editor } from '../support/editor.mjs';
import { app, component, LOOSE, tsconfig } from '../support/fixtures.mjs';
import { generate } from '../support/schematics.mjs';
import { Workspace } from '../support/workspace.mjs';

const [APP, VIEW, USER] = ['src/app/app.ts', 'src/app/app.html', 'src/app/user.ts'];

describe('ng-strict lsp', () => {
  let editor;
  afterEach(() => editor?.child.kill());

  it('shows what would fail CI as it is typed, and mends it', async () => {
    const workspace = app({
      [USER]: 'export interface User { name: string }\n',
      [APP]: component(
        'app.html',
        "  user: User = { name: '' };\n  old: string = null;\n  size = this.old.length;",
        { head: "import { User } from './user';" },
      ),
      [VIEW]: '<h1>{{ user.name.length }}</h1>\n',
    });
    await generate(workspace, 'ng-add');
    const before = workspace.snapshot();
    editor = (await Editor.start(workspace.root)).open(APP).open(VIEW).open(USER);
    expect(await editor.checked(APP)).toEqual(['hint TS2322 old']);
    expect(editor.status).toEqual({ state: 'ready', newCount: 0, acceptedCount: 1, message: '' });

    // The editor's own tsconfig reports the second.
    editor.replace(APP, '  size', "  fresh: string = null;\n  wrong: number = 'a';\n  size");
    expect(await editor.checked(APP)).toEqual(['hint TS2322 old', 'error TS2322 fresh']);
    expect(editor.status.newCount).toBe(2);

    editor.replace(APP, "wrong: number = 'a';", 'wrong(');
    await editor.until(() => editor.status.message.includes('syntax error'));
    expect(editor.diagnosticsOf(APP)).toHaveSize(2);
    expect(await editor.actions(APP, 'fresh')).toEqual([]);

    await editor
      .replace(APP, 'wrong(', 'late: string; more = (map: Record<string, 1>) => map.a;')
      .checked(APP);
    await editor.apply(APP, 'fresh', /^Fix TS2322$/);
    expect(await editor.checked(APP)).toEqual([
      'hint TS2322 old',
      'error TS2564 late',
      'error TS4111 a',
    ]);
    await editor.apply(APP, 'import', /^Fix all in this file \(2 findings/, ['source.fixAll']);
    expect(await editor.checked(APP)).toEqual(['hint TS2322 old']);
    expect(editor.textOf(APP)).toContain(
      "fresh: string | null = null;\n  late?: string; more = (map: Record<string, 1>) => map['a'];",
    );

    await editor.replace(USER, 'name:', 'name?:').checked(USER);
    expect(editor.marks(VIEW)).toEqual(['error TS2532 length']);
    expect(workspace.snapshot()).toEqual(before);
    expect(workspace.exists('.angular/cache/ng-strict')).toBeFalse();

    workspace.write({ [APP]: editor.textOf(APP), [USER]: editor.textOf(USER) });
    const { findings } = JSON.parse((await workspace.run('ng run app:check --format json')).stdout);
    expect(
      findings
        .filter(({ baselined }) => !baselined)
        .map(({ code, line, column }) => [code, line, column]),
    ).toEqual(
      editor
        .diagnosticsOf(VIEW)
        .map(({ code, range: { start } }) => [code, start.line + 1, start.character + 1]),
    );

    await workspace.ok('ng run app:check --update-baseline');
    await editor.until(() => editor.marks(VIEW)[0].startsWith('hint'));
    for (const [baselined, marks] of [
      ['warning', 'warning TS2532 length'],
      ['off', ''],
    ]) {
      editor.connection.sendNotification('workspace/didChangeConfiguration', {
        settings: { 'ng-strict': { baselined } },
      });
      await editor.until(() => editor.marks(VIEW).join() === marks);
    }
    expect(editor.messages).toEqual([]);
    expect(await editor.stop()).toBe(0);
  });

  /** Two projects whose check targets name a tsconfig, as in Nx. */
  const projects = (files) => {
    const strict = (name) => ({
      [`${name}/tsconfig.json`]: LOOSE,
      [`${name}/tsconfig.ci.json`]: tsconfig(
        { strict: true },
        { strictTemplates: true },
        { ngStrictOptions: { checks: { looseEquality: 'error', nonNullAssertion: 'error' } } },
      ),
      [`${name}/project.json`]: {
        name,
        targets: {
          check: { executor: 'ng-strict:check', options: { tsConfig: `${name}/tsconfig.ci.json` } },
        },
      },
    });
    return new Workspace({ 'nx.json': {}, ...strict('one'), ...strict('two'), ...files });
  };

  it('places findings right, explains our checks, and ignores them [slow]', async () => {
    const [inline, page, source] = ['one/src/inline.ts', 'two/src/page.html', 'two/src/page.ts'];
    const workspace = projects({
      [inline]:
        `\uFEFF${component('<b>😀</b>\n  <p>😀 {{ n == 1 }}</p>', 'n = 1;\n  /* 😀 \u2028 */ a: string = null;\n  b = this.a!;')}`.replaceAll(
          '\n',
          '\r\n',
        ),
      [source]: component('page.html', 'n = 1;'),
      [page]: '\uFEFF<div>\r\n  <p\r\n    title="😀" [hidden]="n == 2"></p>\r\n</div>',
    });
    editor = (await Editor.start(workspace.root))
      .open(inline)
      .open(page, workspace.read(page).slice(1));
    expect(await editor.checked(inline)).toEqual([
      'error looseEquality ==',
      'error TS2322 a',
      'error nonNullAssertion this.a!',
    ]);
    expect(await editor.checked(page)).toEqual(['error looseEquality ==']);
    expect((await editor.request('hover', page, '==')).contents.value).toMatch(
      /^\*\*looseEquality\*\*[^]*To turn it off/,
    );
    expect(await editor.request('hover', page, 'div')).toBeNull();
    expect((await editor.actions(page, '==')).map(({ title }) => title)).toEqual([
      'Fix looseEquality (unsafe: it can change what the app does)',
      'Ignore looseEquality on this line',
    ]);

    await editor.apply(page, '==', /^Ignore/);
    expect(await editor.checked(page)).toEqual([]);
    expect(editor.textOf(page)).toContain(
      '<div>\r\n  <!-- ng-strict-ignore looseEquality -->\r\n  <p\r\n',
    );
    for (const [at, title] of [
      ['==', /^Ignore/],
      ['this.a!', /^Ignore/],
      ['a: string', /^Fix TS2322/],
    ]) {
      await editor.apply(inline, at, title);
      await editor.checked(inline);
    }
    expect(editor.marks(inline)).toEqual([]);
    expect(editor.textOf(inline)).toContain(
      'a: string | null = null;\r\n  // ng-strict-ignore nonNullAssertion\r\n  b =',
    );
  });

  it('follows the disk, says once what is broken, and recovers', async () => {
    const [file, other] = ['one/src/a.ts', 'one/src/b.ts'];
    const workspace = projects({
      [file]: "import { b } from './b';\nexport const a: string = b;",
      [other]: "export const b = '';",
    });
    editor = (await Editor.start(workspace.root)).open(file);
    expect(await editor.checked(file)).toEqual([]);
    workspace.write({ [other]: 'export declare const b: string | null;' });
    await editor.until(() => editor.marks(file).join() === 'error TS2322 a');

    // A keystroke at the same moment does not hide it.
    for (const [type, marks] of [
      ['string', ''],
      ['string | null', 'error TS2322 a'],
    ]) {
      workspace.write({ [other]: `export declare const b: ${type};` });
      editor.replace(file, 'export', ' export');
      await editor.until(() => editor.marks(file).join() === marks);
    }

    for (const config of ['one/tsconfig.ci.json', 'one/project.json']) {
      const text = workspace.read(config);
      editor.messages.length = 0;
      workspace.write({ [config]: '{ "a": ' });
      await editor.until(() => editor.status.state === 'stuck');
      editor.replace(file, 'export', ' export');
      await editor.until(() => editor.status.state === 'checking');
      await editor.until(() => editor.status.state === 'stuck');
      expect(editor.messages).toEqual([jasmine.stringContaining(config)]);
      workspace.write({ [config]: text });
      expect(await editor.checked(file)).toEqual(['error TS2322 a']);
    }
    workspace.replace('one/tsconfig.ci.json', '"strict": true', '"strict": false');
    await editor.until(() => editor.marks(file).length === 0);
  });

  it("leaves a flag's error to the editor only where its own tsconfig has the flag [slow]", async () => {
    const files = ['one/src/a.ts', 'two/src/a.ts'];
    const workspace = projects(
      Object.fromEntries(files.map((file) => [file, 'export const n: number = "";'])),
    );
    workspace.editJson(
      'two/tsconfig.json',
      (json) => (json.compilerOptions.strictNullChecks = true),
    );
    editor = await Editor.start(workspace.root);
    const marks = [];
    for (const file of files) {
      expect(await editor.open(file).checked(file)).toEqual([]);
      editor.replace(file, ';', ';\nexport const size = (a?: string) => a.length;');
      marks.push(await editor.checked(file));
    }
    expect(marks).toEqual([['error TS18048 a'], []]);
    expect(editor.status.newCount).toBe(4);
  });

  it('offers no fix that changes the emitted code, or edits a generated file [slow]', async () => {
    const [page, api, made] = ['one/src/page.html', 'one/src/api.ts', 'one/src/made.ts'];
    const workspace = projects({
      'one/src/page.ts': component('page.html', 'm: Record<string, string> = {};'),
      [page]: '<p i18n>{{ m.user }}</p><p>{{ m.other }}</p>',
      [api]: `import { Injectable } from '@angular/core';
@Injectable() export class Dep {}
@Injectable() export class Api { free: string; constructor(dep: Dep) {} }
export const api = new Api(undefined);`,
      [made]: '// DO NOT EDIT\nexport class Made { name: string; size = this.name!; }',
    }).editJson(
      'one/tsconfig.ci.json',
      (json) => (json.compilerOptions.noPropertyAccessFromIndexSignature = true),
    );
    editor = (await Editor.start(workspace.root)).open(page).open(api).open(made);
    expect(await editor.checked(page)).toHaveSize(2);
    expect((await editor.actions(page, 'user')).map(({ title }) => title)).toEqual([
      'Fix all in this file (1 finding)',
    ]);
    await editor.apply(page, 'other', /^Fix all/, ['source.fixAll']);
    await editor.checked(page);
    expect(editor.textOf(page)).toBe("<p i18n>{{ m.user }}</p><p>{{ m['other'] }}</p>");
    const kinds = (await editor.actions(api, 'free', ['quickfix', 'source'])).map(
      ({ kind }) => kind,
    );
    expect(kinds).toEqual(['quickfix', 'quickfix', 'source.fixAll.ng-strict']);
    await editor.apply(api, 'free', /^Fix all/, ['source.fixAll']);
    expect(await editor.checked(api)).toEqual(['error TS2345 undefined']);
    expect(editor.marks(made)).toContain('error nonNullAssertion this.name!');
    expect([await editor.actions(made, 'name:'), await editor.actions(made, 'this')]).toEqual([
      [],
      [],
    ]);
  });

  it('checks a file that was never saved, in a folder that does not exist yet', async () => {
    const file = 'one/src/new/deep/a.ts';
    const workspace = projects({ 'one/src/old.ts': 'export {};' });
    editor = (await Editor.start(workspace.root)).open('one/src/old.ts');
    await editor.checked('one/src/old.ts');
    editor.open(file, 'export const a: string = null;');
    expect(await editor.checked(file)).toEqual(['error TS2322 a']);
  });

  it('sees a changed package by the next save', async () => {
    const [file, types] = ['one/src/a.ts', 'one/node_modules/lib/index.d.ts'];
    const workspace = projects({
      [file]: "import { b } from 'lib';\nexport const a: string = b;",
      [types]: 'export declare const b: string;',
    });
    editor = (await Editor.start(workspace.root)).open(file);
    expect(await editor.checked(file)).toEqual([]);
    workspace.write({ [types]: 'export declare const b: string | null;' });
    await editor.replace(file, 'export', ' export').checked(file);
    workspace.write({ [file]: editor.textOf(file) });
    await editor.until(() => editor.marks(file).length > 0);
    expect(editor.marks(file)).toEqual(['error TS2322 a']);
  });

  it('ends with its client', async () => {
    const workspace = projects({});
    editor = await Editor.start(workspace.root);
    editor.child.stdin.end();
    expect(await editor.exited).toBe(1);
    const client = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
    editor = await Editor.start(workspace.root, { processId: client.pid });
    client.kill();
    expect(await editor.exited).toBe(1);
    expect((await workspace.run('ng-strict lsp')).stderr).toContain('ng-strict lsp --stdio');
  });
});
