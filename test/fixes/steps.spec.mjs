import { CompilerSession } from '../../dist/src/engine/session.js';
import { loadToolchain } from '../../dist/src/ngtsc/toolchain.js';
import { places, Project } from '../support/compile.mjs';
import { component } from '../support/fixtures.mjs';

const FILES = {
  'src/model.ts': 'export class Model { name = ""; }',
  'src/user.ts': "import { Model } from './model';\nexport const size = new Model().name.length;",
  'src/view.ts': component('view.html', 'model = new Model();', {
    head: "import { Model } from './model';",
  }),
  'src/view.html': '{{ model.name.length }}',
  'src/other.ts': 'export const old: string = null;',
};

/** The error in a file that the edit does not reach. */
const OLD = 'src/other.ts:1:14 TS2322';

for (const skipsTemplates of [false, true]) {
  describe(`a step of --fix ${skipsTemplates ? 'without' : 'with'} templates`, () => {
    const REACHED = [
      'src/user.ts:2:21 TS2532',
      ...(skipsTemplates ? [] : ['src/view.html:1:15 TS2532']),
    ];
    let open, step;
    beforeEach(() => {
      const project = new Project(FILES);
      const request = { ...project.request, skipsTemplates };
      const overlay = { [project.path('src/model.ts')]: 'export class Model { name?: string; }' };
      open = (earlier) =>
        new CompilerSession(loadToolchain(project.root), request, { willRunAgain: true, earlier });
      step = (session, isEdited, only) =>
        places(session.run({ kind: 'fix', by: 'compile', only }, isEdited ? overlay : {}));
    });

    it('builds on what an earlier worker has left, and checks only what the edit reaches', () => {
      const first = open();
      expect(step(first, false)).toEqual([OLD]);
      const second = open(structuredClone(first.snapshot));
      expect(step(second, true, ['src/user.ts'])).toEqual(REACHED.slice(0, 1));
      expect(step(second, true)).toEqual([OLD, ...REACHED]);
      expect(second.wasPartial).toBeTrue();
      expect(step(open(), true)).toEqual(REACHED);
    });

    it('never takes a check of some files for one of all', () => {
      const session = open();
      expect(step(session, true, ['src/user.ts'])).toEqual(REACHED.slice(0, 1));
      expect(step(session, true)).toEqual(REACHED);
    });
  });
}
