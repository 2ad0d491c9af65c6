import { cpSync } from 'node:fs';
import { fresh, Project } from '../support/compile.mjs';
import { component } from '../support/fixtures.mjs';
import { ANGULAR } from '../support/workspace.mjs';

/** "Possibly undefined", which has two codes from TypeScript 4.9 on. */
const [UNDEFINED, SIBLING] = ANGULAR >= 16 ? ['TS18048', 'TS2532'] : ['TS2532', 'TS18048'];

const SOURCE = `export class Account {
  name: string;

  rename(next?: string) {
    console.log('start');
    next.trim();
    console.log('end');
  }

  other(next?: string) {
    return next;
  }
}
`;
const VIEW = '<section>\n  <h1>{{ user.name }}</h1>\n  <p [title]="user.name"></p>\n</section>\n';
const FILES = {
  'src/a.ts': SOURCE,
  'src/view.ts': component('view.html', 'user?: { name: string };'),
  'src/view.html': VIEW,
};
const recorded = (files) => new Project({ ...FILES, ...files }).record();
const entriesIn = (project) =>
  project
    .read('baseline.txt')
    .split(/\r?\n/)
    .filter((line) => line.includes('\t'));

describe('the baseline file', () => {
  it('is sorted text without positions', () => {
    const project = recorded();
    expect(project.read('baseline.txt')).toMatch(/^# ng-strict baseline, format 3\n/);
    expect(
      entriesIn(project).map((line) =>
        line.replace(/\t[\da-f]{4}\.[\da-f]{4}|\t([\da-f]{6}|-)$/g, ''),
      ),
    ).toEqual([
      `src/a.ts\t${UNDEFINED}\tAccount > rename\t«next».trim\tnext.trim();`,
      'src/a.ts\tTS2564\tAccount > name\t«name»\tname: string;',
      'src/view.html\tTS2532\tApp > section > h1\tuser.«name»\tuser.name',
      'src/view.html\tTS2532\tApp > section > p [title]\tuser.«name»\tuser.name',
    ]);
  });

  it('of format 1 still opens whole', () => {
    const project = new Project(FILES);
    cpSync(new URL('format-1.txt', import.meta.url), project.path('baseline.txt'));
    const verdict = project.judge();
    expect([verdict.success, verdict.findings.length, verdict.staleCount]).toEqual([true, 4, 0]);
  });

  it('gives the same verdict with CRLF, a BOM, UTF-16, backslashes and a stray byte', () => {
    const project = recorded();
    const text = project.read('baseline.txt');
    const windows = `\uFEFF${text.replaceAll('\n', '\r\n').replaceAll('src/', 'src\\')}`;
    for (const content of [
      windows,
      Buffer.from(windows, 'utf16le'),
      Buffer.concat([Buffer.from(`${text}# `), Buffer.from([0xff])]),
    ]) {
      const verdict = project.write({ 'baseline.txt': content }).judge();
      expect([verdict.success, verdict.staleCount]).toEqual([true, 0]);
    }
  });

  it('is the same in another checkout with CRLF sources, though a message holds a path', () => {
    const files = {
      ...FILES,
      'src/b.ts':
        "import * as a from './a';\nexport const b = a.missing;\nimport { c } from '../c.js';\n",
      'c.js': '',
    };
    const crlf = Object.fromEntries(
      Object.entries(files).map(([name, text]) => [name, text.replaceAll('\n', '\r\n')]),
    );
    const [first, second] = [recorded(files), recorded(crlf)];
    expect(second.read('baseline.txt')).toBe(first.read('baseline.txt'));
    expect(JSON.stringify(first.check())).not.toContain(first.root);
  });

  const faults = {
    'is missing': [() => null, /baseline.txt: the baseline does not exist/],
    'is empty': [() => '', /this is not a baseline/],
    'has conflict markers': [
      (text) => `${text}<<<<<<< HEAD\n=======\n>>>>>>> b\n`,
      /baseline.txt:14: .*conflict markers/,
    ],
    'is newer': [
      (text) => text.replace('format 3', 'format 99'),
      /has format 99[^]*Update ng-strict/,
    ],
    'has a broken line': [(text) => `${text}src/a.ts\tTS1\n`, /baseline.txt:14: /],
  };
  for (const [fault, [spoil, message]] of Object.entries(faults)) {
    it(`is refused when it ${fault}`, () => {
      const project = recorded();
      project.write({ 'baseline.txt': spoil(project.read('baseline.txt')) });
      expect(() => project.judge()).toThrowError(message);
      expect(() => project.judge({ pruneBaseline: true })).toThrowError(message);
    });
  }

  it('merges cleanly in git when two branches fix neighbouring findings', () => {
    const project = recorded({ '.gitignore': 'node_modules' });
    const fixOn = (branch, file, from, to) => {
      project.git('checkout', '-qb', branch, 'base');
      project.replace(file, from, to).judge({ pruneBaseline: true });
      project.git('commit', '-qam', branch);
    };
    project.git('init', '-qb', 'base');
    project.git('add', '.');
    project.git('commit', '-qm', 'base');
    fixOn('one', 'src/a.ts', 'name: string', 'name?: string');
    fixOn('two', 'src/view.html', 'user.name', 'user?.name');
    project.git('merge', '-q', 'one');
    expect(entriesIn(project)).toHaveSize(2);
    expect(project.judge({ failOnStaleBaseline: true }).success).toBeTrue();
  });
});

describe('an old finding stays accepted', () => {
  const edits = {
    'lines move and code is re-indented': (p) =>
      p.write({
        'src/a.ts': `\n\n// head\n${SOURCE.replace(/^ */gm, '\t')}`,
        'src/view.html': `\n${VIEW.replace(/\s*\n\s*/g, '')}`,
      }),
    'its file is renamed': (p) => p.move('src/a.ts', 'src/account.ts'),
    'its folder is renamed': (p) =>
      ['a.ts', 'view.ts', 'view.html'].forEach((file) =>
        p.move(`src/${file}`, `src/moved/${file}`),
      ),
    'its element is wrapped in a block': (p) =>
      p.replace(
        'src/view.html',
        '<h1>{{ user.name }}</h1>',
        ANGULAR >= 17
          ? '@if (true) {<div><h1 id="a">{{ user.name }}</h1></div>}'
          : '<ng-container><div><h1 id="a">{{ user.name }}</h1></div></ng-container>',
      ),
    'its neighbours change': (p) => p.replace('src/a.ts', "console.log('start');", 'const n = 1;'),
    'its neighbour changes, and a longer statement has its names too': (p) =>
      p
        .replace('src/a.ts', "console.log('start');", 'void 0;')
        .replace('src/a.ts', "'end'", 'next?.trim()'),
    'it is wrapped in a test that has its names too': (p) =>
      p.replace(
        'src/a.ts',
        'next.trim();',
        'if (this.other(next?.trim())?.length !== 1) { next.trim(); }',
      ),
    'the compiler picks a sibling code': (p) => p.replace('baseline.txt', UNDEFINED, SIBLING),
  };
  for (const [name, edit] of Object.entries(edits)) {
    it(`when ${name}`, () => {
      const project = recorded();
      edit(project);
      const verdict = project.judge();
      expect([fresh(verdict), verdict.staleCount, verdict.findings.length]).toEqual([[], 0, 4]);
    });
  }
});

describe('an error that TypeScript reports only for the first place', () => {
  const spread = 'export const copy = (tags?: string[]) => [...tags];';
  const pattern = 'export function first(tags?: string[]) { const [tag] = tags; return tag; }';
  const mended = { 'src/b.ts': spread.replace('tags?', 'tags') };

  it('stays accepted at the second place when the first is fixed', () => {
    const project = recorded({ 'src/b.ts': spread, 'src/c.ts': pattern });
    expect(project.judge({ failOnStaleBaseline: true }).success).toBeTrue();
    const verdict = project.write(mended).judge();
    expect(verdict.findings.map(({ file }) => file)).toContain('src/c.ts');
    expect([fresh(verdict), verdict.staleCount]).toEqual([[], 1]);
  });

  it('is red at a place that was added later', () => {
    const project = recorded({ 'src/b.ts': spread }).write({ 'src/c.ts': pattern });
    project.judge({ pruneBaseline: true });
    expect(fresh(project.write(mended).judge())).toEqual([jasmine.stringContaining('src/c.ts')]);
  });
});

describe('a new finding is red', () => {
  it('when one of its code was just fixed in that file', () => {
    const verdict = recorded()
      .replace('src/a.ts', 'name: string', 'title: string; name?: string')
      .judge();
    expect([fresh(verdict), verdict.staleCount]).toEqual([['src/a.ts:2:3 TS2564'], 1]);
  });

  it('when an identical one was just fixed in another method', () => {
    const project = recorded()
      .replace('src/a.ts', 'next.trim()', 'next?.trim()')
      .replace('src/a.ts', 'return next', 'next.trim()');
    expect(fresh(project.judge())).toEqual([`src/a.ts:11:5 ${UNDEFINED}`]);
  });

  it('in a copy of a file, even when the original is fixed', () => {
    const project = recorded().write({
      'src/copy.ts': SOURCE,
      'src/a.ts': SOURCE.replace('name:', 'name?:').replace('next.', 'next?.'),
    });
    expect(fresh(project.judge())).toEqual([
      'src/copy.ts:2:3 TS2564',
      `src/copy.ts:6:5 ${UNDEFINED}`,
    ]);
  });

  it('in a file that was renamed too', () => {
    const project = recorded()
      .move('src/a.ts', 'src/b.ts')
      .replace('src/b.ts', 'return next', 'next.trim()');
    expect(fresh(project.judge())).toEqual([`src/b.ts:11:5 ${UNDEFINED}`]);
  });

  it('and is the one pointed at among identical ones', () => {
    const before = recorded().replace(
      'src/a.ts',
      "console.log('start');",
      "next.trim();\n    console.log('start');",
    );
    expect(fresh(before.judge())).toEqual([`src/a.ts:5:5 ${UNDEFINED}`]);
    const after = recorded().replace(
      'src/a.ts',
      "console.log('end');",
      "console.log('end');\n    next.trim();",
    );
    expect(fresh(after.judge())).toEqual([`src/a.ts:8:5 ${UNDEFINED}`]);
  });

  it('and names its twins where it cannot be told from them', () => {
    const project = recorded({ 'src/view.html': '<b></b><i>{{ user.name }}</i>' }).append(
      'src/view.html',
      '<b></b><i>{{ user.name }}</i>',
    );
    const [finding] = project.judge().findings.filter(({ baselined }) => !baselined);
    expect(finding.related.at(-1).message).toContain('may be the new one');
  });
});

describe('the ratchet', () => {
  it('prunes a deleted file, and moves the entries of a renamed one', () => {
    const project = recorded().write({ 'src/view.ts': null }).move('src/a.ts', 'src/b.ts');
    expect(project.judge()).toEqual(jasmine.objectContaining({ success: true, staleCount: 2 }));
    expect(project.judge({ failOnStaleBaseline: true }).success).toBeFalse();
    project.judge({ pruneBaseline: true });
    expect(entriesIn(project).map((line) => line.split('\t')[0])).toEqual(['src/b.ts', 'src/b.ts']);
  });

  it('does not fail an older baseline for a false alarm that an upgrade has dropped', () => {
    const project = recorded().append(
      'baseline.txt',
      'src/view.html\tunknownEvent\tApp\t«x»\t0000.0000\n',
    );
    const passes = () => project.judge({ failOnStaleBaseline: true }).success;
    expect(passes()).toBeFalse();
    project.replace('baseline.txt', 'format 3', 'format 2');
    expect(passes()).toBeTrue();
  });

  it('counts only new warnings against maxWarnings', () => {
    const project = recorded({ 'src/view.html': "{{ 'a' ?? 1 }}" });
    expect(project.judge({ maxWarnings: 0 }).success).toBeTrue();
    expect(
      project.append('src/view.html', "{{ 'b' ?? 2 }}").judge({ maxWarnings: 0 }).success,
    ).toBeFalse();
  });

  const aborts = {
    'a syntax error': { 'src/a.ts': 'const = ;' },
    'a config error': { 'tsconfig.json': { compilerOptions: { nope: true } } },
    NG3004: {
      'src/hidden.ts': `import { Directive, Input, NgModule } from '@angular/core';
@Directive({ selector: 'p', standalone: false }) class Hidden { @Input() title = ''; }
@NgModule({ declarations: [Hidden], exports: [Hidden] }) export class HiddenModule {}`,
      'src/view.ts': component('view.html', 'user?: { name: string };', {
        head: "import { HiddenModule } from './hidden';",
        meta: 'imports: [HiddenModule]',
      }),
    },
  };
  for (const [cause, files] of Object.entries(aborts)) {
    it(`is red and writes nothing after ${cause}`, () => {
      const project = recorded();
      const before = project.write(files).snapshot();
      for (const settings of [{}, { pruneBaseline: true }, { updateBaseline: true }]) {
        expect(project.judge(settings)).toEqual(
          jasmine.objectContaining({ success: false, staleCount: 0 }),
        );
      }
      expect(project.snapshot()).toEqual(before);
    });
  }
});
