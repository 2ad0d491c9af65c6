import { readFileSync } from 'node:fs';
import { fresh, Project } from '../support/compile.mjs';
import { app, component } from '../support/fixtures.mjs';
import { generate } from '../support/schematics.mjs';

const SOURCE = `export class Account {
  name: string;

  rename(next?: string) {
    console.log('start');
    next.trim();
    console.log('end');
  }
}
`;
const FILES = {
  'src/a.ts': SOURCE,
  'src/view.ts': component('view.html', 'user?: { name: string };'),
  'src/view.html':
    '<section>\n  <h1>{{ user.name }}</h1>\n  <p [title]="user.name"></p>\n</section>\n',
};
const WRITERS = [{ pruneBaseline: true }, { updateBaseline: true }];
const linesOf = (project) => project.read('baseline.txt').split('\n');

describe('a prune or an update', () => {
  it('changes nothing for an edit beside a finding', () => {
    const project = new Project(FILES).record();
    const before = project.read('baseline.txt');
    project
      .replace('src/a.ts', 'next.trim();', 'const n = 1;\n  if (n) {\n next\n.trim() }')
      .replace('src/a.ts', 'name: string', 'id = 1;\n  readonly name: string')
      .replace(
        'src/view.html',
        '<h1>{{ user.name }}</h1>',
        '<hr><div><h1 class="a">Dear {{user.name}}</h1></div>',
      );
    for (const settings of WRITERS) {
      expect(project.judge(settings).notes).toEqual(['baseline.txt is up to date.']);
      expect(project.read('baseline.txt')).toBe(before);
    }
  });

  it('touches only the lines of the findings that came, went or moved', () => {
    const project = new Project(FILES).record();
    const before = linesOf(project);
    project.replace('src/a.ts', 'name: string', 'name?: string').judge({ pruneBaseline: true });
    expect(linesOf(project)).toEqual(before.filter((line) => !line.includes('TS2564')));
    const pruned = linesOf(project);
    project.write({ 'src/z.ts': 'export const z: string = null;' }).record();
    expect(linesOf(project)).toEqual([...pruned, jasmine.stringContaining('src/z.ts'), '']);
    const updated = linesOf(project);
    project.replace('src/a.ts', 'rename', 'relabel').judge({ pruneBaseline: true });
    expect(linesOf(project)).toEqual(updated.map((line) => line.replace('rename', 'relabel')));
  });

  it('lets git merge a branch that accepts with one that fixes and one that renames', () => {
    const project = new Project({ ...FILES, '.gitignore': 'node_modules' }).record();
    const commit = (branch, edit) => {
      project.git('checkout', '-qb', branch, ...(branch === 'base' ? [] : ['base']));
      edit().record().git('add', '.');
      project.git('commit', '-qm', branch);
    };
    project.git('init', '-q');
    // The field gets a value, or its safe read would be a finding of `unassignedField`.
    commit('base', () => project.replace('src/view.ts', 'string };', "string } = { name: '' };"));
    commit('accepts', () => project.write({ 'src/z.ts': 'export const z: string = null;' }));
    commit('fixes', () => project.replace('src/view.html', 'user.name', 'user?.name'));
    commit('renames', () => project.replace('src/a.ts', 'rename', 'relabel'));
    ['accepts', 'fixes'].forEach((branch) => project.git('merge', '-q', branch));
    expect(project.judge({ updateBaseline: true }).notes).toEqual(['baseline.txt is up to date.']);
  });

  it('leaves format 1 as it is until there is something to write, and then keeps it whole', () => {
    const older = readFileSync(new URL('format-1.txt', import.meta.url), 'utf8');
    const project = new Project({ ...FILES, 'baseline.txt': older });
    project
      .replace('src/a.ts', 'next.trim();', 'void 0; next.trim();')
      .judge({ pruneBaseline: true });
    expect(project.read('baseline.txt')).toBe(older);
    project
      .replace('src/a.ts', 'name: string', 'name?: string')
      .replace('src/view.ts', '{ selector', '{ jit: true, selector');
    expect(project.judge({ pruneBaseline: true }).hidden).toHaveSize(2);
    expect(project.read('baseline.txt')).toMatch(
      /^# ng-strict baseline, format 3\n[^]*\tnext\.trim\(\);\t/,
    );
    const verdict = project.replace('src/view.ts', 'jit: true, ', '').judge();
    expect([fresh(verdict), verdict.findings.length, verdict.staleCount]).toEqual([[], 3, 0]);
  });
});

describe('an update that accepts less than everything', () => {
  const MORE = {
    'src/old/x.ts': 'export const x: string = null;\nexport const f = (a) => a;',
    'src/y.ts': 'export const y: string = null;',
  };
  const leftBy = (settings) =>
    fresh(
      new Project(FILES)
        .record()
        .write(MORE)
        .judge({ updateBaseline: true, ...settings }),
    ).map((place) => place.replace(/:\d+:\d+/, ''));

  it('takes in some codes, some paths, or what has both', () => {
    expect(leftBy({ acceptOnly: ['TS2322'] })).toEqual(['src/old/x.ts TS7006']);
    expect(leftBy({ acceptOnly: ['TS2322,TS7006'] })).toEqual([]);
    expect(leftBy({ acceptPath: ['./src/old/'] })).toEqual(['src/y.ts TS2322']);
    expect(leftBy({ acceptPath: ['**/x.ts'], acceptOnly: ['TS7006'] })).toEqual([
      'src/old/x.ts TS2322',
      'src/y.ts TS2322',
    ]);
    expect(leftBy({ acceptPath: [''] })).toHaveSize(3);
  });

  it('gives up no hidden finding', () => {
    const project = new Project(FILES)
      .record()
      .write({ ...MORE, 'src/a.ts': `// @ts-nocheck\n${SOURCE}` });
    expect(project.judge({ updateBaseline: true, acceptOnly: ['TS2322'] }).hidden).toHaveSize(2);
  });

  it('is refused without the update', () => {
    expect(() => new Project(FILES).judge({ acceptOnly: ['TS2322'] })).toThrowError(
      /acceptOnly: .*[^]*--update-baseline/,
    );
  });

  it('works through ng and through the command [slow]', async () => {
    const workspace = app({
      'tsconfig.app.json': { extends: './tsconfig.json', include: ['src'] },
    });
    await generate(workspace, 'ng-add');
    const part = await workspace
      .write(MORE)
      .run('ng run app:check --update-baseline --accept-only TS2322 --accept-path src/old');
    expect([part.status, part.output]).toEqual([
      1,
      jasmine.stringMatching(/added 1 finding[^]*2 new errors/),
    ]);
    await workspace.ok(
      'ng-strict check -p tsconfig.ci.json --baseline strict-baseline.txt --update-baseline --accept-only TS2322 --accept-only TS7006',
    );
  });
});
