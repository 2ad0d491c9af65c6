import { cpSync } from 'node:fs';
import { Workspace } from './support/workspace.mjs';

describe('the lint of the layout', () => {
  it('fails on an import that points up or sideways, even one of a type', async () => {
    const workspace = new Workspace({
      'src/util/low.ts': 'export type Low = 1;',
      'src/cache/fine.ts': "export type { Low } from '../util/low';",
      'src/util/up.ts': "export type { Low } from '../cache/fine';",
      'src/checks/sideways.ts': "export * from '../cache/fine';",
      'src/gate/compiler.ts': "export type { AST } from '@angular/compiler';",
      'src/stray/new.ts': "export * from '../util/low';",
    });
    cpSync('.dependency-cruiser.mjs', workspace.path('.dependency-cruiser.mjs'));
    const lint = [process.execPath, `${process.cwd()}/node_modules/.bin/depcruise`, 'src'];
    const { status, output } = await workspace.run(lint);
    expect(status).toBeGreaterThan(0);
    expect(
      [...output.matchAll(/error [\w-]+: src\/(\S+)/g)].map(([, file]) => file).sort(),
    ).toEqual(['checks/sideways.ts', 'gate/compiler.ts', 'stray/new.ts', 'util/up.ts']);
  });
});
