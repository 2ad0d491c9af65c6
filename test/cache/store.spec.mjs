import { cpSync } from 'node:fs';
import { SnapshotStore } from '../../dist/src/cache/store.js';
import { CompilerSession } from '../../dist/src/engine/session.js';
import { loadToolchain } from '../../dist/src/ngtsc/toolchain.js';
import { resolveCacheFolder } from '../../dist/src/workspace/cache-folder.js';
import { createProgramRequest } from '../../dist/src/workspace/program-request.js';
import { STRICT } from '../support/fixtures.mjs';
import { Workspace } from '../support/workspace.mjs';

const CHECK = 'ng-strict check -p . --format json';
/** A plugin is loaded with the compiler, so this one tells when that happens. */
const FILES = {
  'tsconfig.json': { ...STRICT, ngStrictOptions: { plugins: ['./spy.cjs'] } },
  'spy.cjs':
    "require('fs').writeSync(2, 'compiler loaded');\nmodule.exports = { name: 'spy', checks: [] };",
  'node_modules/dep/index.d.ts': 'export declare const a: string;',
  'src/a.ts': "import { a } from 'dep';\nexport const b: number = a;",
};

async function check(workspace, flags = '', env = {}) {
  const { stdout, stderr } = await workspace.run(CHECK + flags, env);
  return [
    JSON.parse(stdout).findings.length,
    stderr.includes('compiler loaded') ? 'compiled' : 'cached',
  ];
}

describe('the cache', () => {
  it('answers without a compiler, in another checkout too, until an input changes', async () => {
    const first = new Workspace(FILES);
    expect(await Promise.all([check(first), check(first)])).toEqual([
      [1, jasmine.any(String)],
      [1, jasmine.any(String)],
    ]);
    const second = new Workspace(FILES);
    cpSync(first.path('.angular'), second.path('.angular'), { recursive: true });
    expect(await check(second)).toEqual([1, 'cached']);
    expect(await check(second, ' --no-cache')).toEqual([1, 'compiled']);
    expect(await check(second.append('spy.cjs', '//'))).toEqual([1, 'compiled']);
    expect(await check(second.replace('node_modules/dep/index.d.ts', 'string', 'number'))).toEqual([
      0,
      'compiled',
    ]);
  });

  it("rewrites its paths in another folder, and none of the user's text", () => {
    const [first, second] = ['home/dev/shop', 'builds/team/shop'].map((folder) => {
      const workspace = new Workspace();
      return { workspace, folder, root: workspace.path(folder) };
    });
    const link = first.workspace.path('home/cart');
    const files = {
      'tsconfig.json': STRICT,
      'src/a.ts': `import { Directive } from '@angular/core';
@Directive({ selector: '[href="${link}"]' }) export class Link {}
export class Cart extends Link {}
export const url: 1 = "${link}" as const;`,
    };
    const [saved, cold] = [first, second].map(({ workspace, folder, root }) => {
      Object.entries(files).forEach(([name, text]) =>
        workspace.write({ [`${folder}/${name}`]: text }),
      );
      const request = createProgramRequest(root, 'tsconfig.json');
      const store = new SnapshotStore(first.workspace.path('cache'), request);
      const session = new CompilerSession(loadToolchain(root), request, { willRunAgain: true });
      session.run();
      return { store, snapshot: session.snapshot };
    });
    saved.store.save(saved.snapshot);
    const getRecord = ({ files }) => JSON.parse(JSON.stringify(files[`${second.root}/src/a.ts`]));
    const restored = getRecord(cold.store.load());
    expect(restored.findings.at(-1).message).toContain(`"${link}"`);
    expect(restored.findings.at(-1)).toEqual(getRecord(cold.snapshot).findings.at(-1));
    expect(restored.facts).toEqual(getRecord(cold.snapshot).facts);
  });

  const damages = {
    'a finding is altered': (text) => text.replace('"severity":"error"', '"severity":"warning"'),
    'its states are gone': (text) => text.replace(/\n.*\n/, '\n{}\n'),
    'it ends after its states': (text) => text.slice(0, text.lastIndexOf('\n')),
  };
  for (const [name, damage] of Object.entries(damages)) {
    it(`costs only time when ${name}`, async () => {
      const workspace = new Workspace(FILES);
      await check(workspace);
      const file = `.angular/cache/${Object.keys(workspace.snapshot('.angular/cache'))[0]}`;
      workspace.write({ [file]: damage(workspace.read(file)) });
      expect(await check(workspace)).toEqual([1, 'compiled']);
    });
  }

  it('follows cli.cache, unless the option says otherwise', () => {
    const folderFor = (cache, wanted, env) => {
      const { root } = new Workspace({ 'angular.json': { cli: { cache } } }, { modules: null });
      return resolveCacheFolder(root, wanted, env)?.slice(root.length);
    };
    expect(folderFor({}, undefined, {})).toBe('/.angular/cache/ng-strict');
    expect(folderFor({}, undefined, { CI: 'true' })).toBeUndefined();
    expect(folderFor({ enabled: false }, undefined, {})).toBeUndefined();
    expect(folderFor({ environment: 'all', path: 'c' }, undefined, { CI: '1' })).toBe(
      '/c/ng-strict',
    );
    expect(folderFor({}, true, { CI: 'true' })).toBe('/.angular/cache/ng-strict');
  });
});
