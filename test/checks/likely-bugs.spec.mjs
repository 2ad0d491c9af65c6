import { Project } from '../support/compile.mjs';
import { app, component } from '../support/fixtures.mjs';

describe('a likely bug', () => {
  /** A template, the members beside it, and what will happen. */
  const CASES = [
    ['<p (click)="gone()"></p>', '', /no 'gone', so calling it throws/],
    ['{{ gone }}', '', /no 'gone', so it is always undefined/],
    ['{{ titel }}', "title = '';", /no 'titel'/],
    ['<x-gone></x-gone>', '', /empty tag/],
    ['<p [gone]="1"></p>', '', /does nothing/],
    ['{{ 1 | gone }}', '', /throws/],
    ['<p #a="gone"></p>', '', /throws/],
    ['{{ user.age }}', "user: { name: string } = { name: '' };", undefined],
    ['{{ user.name }}', 'user?: { name: string };', undefined],
    ['<p (click)="open = true">{{ open }}</p>', '', undefined],
    ['', 'save(value) {}', undefined],
  ];
  let findings;
  beforeAll(() => {
    const files = CASES.map(([template, members], index) => [
      `src/c${index}.ts`,
      component(template, members),
    ]);
    ({ findings } = new Project(Object.fromEntries(files)).check());
  });

  CASES.forEach(([template, members, effect], index) => {
    it(`${effect ? 'is' : 'is not'} in ${template} ${members}`, () => {
      const bugs = findings.filter(({ file }) => file === `src/c${index}.ts`).map(({ bug }) => bug);
      expect([...new Set(bugs)]).toEqual([effect && jasmine.stringMatching(effect)]);
    });
  });

  it('is not a member that a subclass may have', () => {
    const { findings: own } = new Project({
      'src/base.ts': component('{{ extra }}', '', { name: 'Base' }),
      'src/child.ts':
        "import { Base } from './base';\nexport class Child extends Base { extra = 1; }",
    }).check();
    expect(own.map(({ code, bug }) => [code, bug])).toEqual([['TS2339', undefined]]);
  });
});

describe('through the real ng, likely bugs', () => {
  it('end `ng add`, and are all that --bugs shows, with the same verdict [slow]', async () => {
    const reads = Array.from({ length: 11 }, (_, index) => `{{ gone${index} }}\n`);
    const workspace = app({
      'src/app/app.ts': component('app.html', 'name: string;'),
      'src/app/app.html': `${reads.join('')}<p (click)="save()"></p>`,
    }).editJson('tsconfig.json', (json) => (json.angularCompilerOptions.strictTemplates = false));
    const { output } = await workspace.ok('ng generate ng-strict:ng-add');
    expect(output).toMatch(
      /Mend 12 likely bugs.*, such as:\n +src\/app\/app.html:12:13 TS2339: .*calling it throws/,
    );
    const listedBugs = output.slice(output.indexOf('likely bugs'));
    expect(listedBugs.match(/app\.html:\d+:\d+/g)).toHaveSize(3);
    expect(output).toContain('ng run app:check --bugs');

    const listed = await workspace.ok('ng run app:check --bugs');
    expect(listed.output.match(/app\.\w+:\d+:\d+/g)).toHaveSize(12);

    workspace.append('src/main.ts', 'export const added: string = null;\n');
    const reportOf = async (flag) => {
      const { status, stdout } = await workspace.run(`ng run app:check --format json ${flag}`);
      return [status, JSON.parse(stdout).findings.map(({ likelyBug }) => likelyBug)];
    };
    const bugs = Array(12).fill(true);
    expect(await reportOf('--bugs')).toEqual([1, bugs]);
    expect(await reportOf('--no-bugs')).toEqual([1, [...bugs, undefined, undefined]]);
  });
});
