// A module's declaration is its source file, which is the only node that has no parent.
import { CompilerSession } from '../../dist/src/engine/session.js';
import { loadToolchain } from '../../dist/src/ngtsc/toolchain.js';
import { Project } from '../support/compile.mjs';
import { component, tsconfig } from '../support/fixtures.mjs';

const FILES = {
  'tsconfig.json': tsconfig(
    { strict: true, resolveJsonModule: true, esModuleInterop: true },
    { strictTemplates: true },
  ),
  'src/data.json': { size: 1 },
  'src/lib.ts': "export let name: string = null;\nexport const title = 'a';",
  'src/barrel.ts': `import * as lib from './lib';
import * as core from '@angular/core';
import data from './data.json';
export { lib, core, data };
export * as star from './lib';`,
  'src/lazy.ts': `export const lib = import('./barrel').then((m) => m.lib);
export const size = import('./barrel').then(({ star, data }) => star.name.length + data.size);
export const core = import('./barrel').then((m) => m['core']);`,
  'src/whole.ts': `import * as barrel from './barrel';
export const shape: { lib: { title: string }; star: object; data: object } = barrel;
export const byName: Record<string, object> = { ...barrel };
export let picked: (typeof barrel)['lib'] = null;
export const missing = barrel.star.gone;
export const wrong: number = barrel.lib;`,
  'src/page.ts': component('{{ all.lib.title }} {{ all.star.absent }}', 'all = barrel;', {
    head: "import * as barrel from './barrel';",
  }),
};

describe('a module that is used as a value', () => {
  let project, session;
  const find = ({ findings }, file, code) =>
    findings.find((finding) => finding.file === file && finding.code === code);
  const expectNoFailure = (result) =>
    expect(result.findings.flatMap((finding) => finding.failures ?? [])).toEqual([]);
  beforeAll(() => {
    project = new Project(FILES);
    session = new CompilerSession(loadToolchain(project.root), project.request);
  });

  it('is followed by fixes, and by the search for the fix behind an error', () => {
    const overlay = { [project.path('src/lib.ts')]: FILES['src/lib.ts'] };
    const result = session.run({ kind: 'fix', by: 'check', proposes: true }, overlay);
    expectNoFailure(result);
    expect(find(result, 'src/whole.ts', 'TS2322').fix.edits).toEqual([
      jasmine.objectContaining({ text: ' | null' }),
    ]);
    expect(find(result, 'src/whole.ts', 'TS2339').declarations).toContain({
      file: 'src/lib.ts',
      offset: 0,
    });
  });

  it('is named as the cause of a member that it lacks', () => {
    const result = new CompilerSession(loadToolchain(project.root), project.request).run({
      kind: 'explain',
    });
    expectNoFailure(result);
    for (const file of ['src/whole.ts', 'src/page.ts']) {
      expect(find(result, file, 'TS2339').causes).toEqual([
        { file: 'src/lib.ts', line: 1, name: 'lib.ts', problem: jasmine.stringMatching(/^lacks/) },
      ]);
    }
  });
});
