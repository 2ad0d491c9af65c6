import { readFileSync } from 'node:fs';
import { CHECKS } from '../../dist/src/checks/registry.js';
import { runExplainCommand } from '../../dist/src/cli/explain.js';
import { runCheck } from '../../dist/src/index.js';
import { ERROR_KINDS } from '../../dist/src/reporters/error-kinds.js';
import { formatHelp } from '../../dist/src/reporters/help.js';
import { component, tsconfig } from '../support/fixtures.mjs';
import { Workspace } from '../support/workspace.mjs';

const FLAGS = {
  strict: true,
  noImplicitReturns: true,
  noImplicitOverride: true,
  noFallthroughCasesInSwitch: true,
  noPropertyAccessFromIndexSignature: true,
};
const IMPORTS = `import { Component, Input } from '@angular/core';
import { FormControl, FormGroup, FormsModule } from '@angular/forms';
import { ActivatedRoute, Params, Router, RouterOutlet } from '@angular/router';
`;

async function check(files, options = {}, angularOptions = {}) {
  const { root } = new Workspace({
    'tsconfig.json': tsconfig(
      { ...FLAGS, ...options },
      { strictTemplates: true, ...angularOptions },
    ),
    ...files,
  });
  const { findings } = await runCheck({ workspaceRoot: root, tsConfig: 'tsconfig.json' });
  return findings.filter(({ code }) => /^(TS|NG)\d/.test(code));
}

function explain(...args) {
  const lines = [];
  runExplainCommand(args, { info: (line) => lines.push(line) });
  return lines.join('\n');
}

describe('docs/errors.md', () => {
  const sections = readFileSync('docs/errors.md', 'utf8')
    .split(/^## /m)
    .slice(1)
    .map((text) => ({
      codes: text.split(':')[0].split(', '),
      examples: [...text.matchAll(/```ts\n([^]*?)```/g)].map(([, code]) => code),
    }));
  const filesOf = (side) => ({
    'src/chart.js': 'export function draw() {}\n',
    ...Object.fromEntries(
      sections.map(({ codes, examples }) => [`src/${codes[0]}.ts`, IMPORTS + examples[side]]),
    ),
  });
  let wrong;
  beforeAll(async () => (wrong = await check(filesOf(0))));

  it('has a section for each code that has a help line', () => {
    expect(sections.flatMap(({ codes }) => codes).sort()).toEqual(
      ERROR_KINDS.flatMap(({ codes }) => codes).sort(),
    );
  });

  it('has wrong examples that raise the codes of their headings, and no others', () => {
    // These need other settings, or an Angular before 22.3.
    const elsewhere = ['TS7011', 'TS7017', 'TS7024', 'NG8102', 'NG8107'];
    const isRaisedHere = (code) => !elsewhere.includes(code);
    for (const { codes } of sections) {
      const raised = wrong
        .filter(({ file }) => file === `src/${codes[0]}.ts`)
        .map(({ code }) => code);
      expect([...new Set(raised)].filter(isRaisedHere).sort()).toEqual(
        codes.filter(isRaisedHere).sort(),
      );
    }
  });

  it('has right examples that compile', async () => {
    expect(await check(filesOf(1))).toEqual([]);
  });

  for (const flag of ['strictNullChecks', 'noImplicitAny']) {
    it(`has errors that go without ${flag}, where their help names it`, async () => {
      const place = ({ file, line, column, code }) => `${file}:${line}:${column} ${code}`;
      const named = wrong.filter((finding) => formatHelp(finding)?.includes(`aised by ${flag}.`));
      const without = (await check(filesOf(0), { [flag]: false })).map(place);
      expect(named.length).toBeGreaterThan(10);
      expect(named.map(place).filter((item) => without.includes(item))).toEqual([]);
    });
  }
});

describe('the help line', () => {
  it("names the user's value where the compiler says only Object", async () => {
    const members = `user?: { tags?: string[]; age?: number; greet?: () => string };
  users: ({ name: string } | null)[] = [];
  form = new FormGroup({ name: new FormControl('') });
  read() {
    return this.form
      .get('name').value;
  }
  take(value: unknown) {}`;
    const findings = await check({
      'src/a.ts': component('a.html', members, {
        head: "import { FormControl, FormGroup } from '@angular/forms';",
      }),
      'src/a.html': [
        '{{ user.age }}',
        '{{ user!.tags[0] }}',
        '{{ user!.age > 1 }}',
        '{{ user!.greet() }}',
        "{{ form.get('name').valid }}",
        '@for (one of users; track $index) { {{ one.name }} }',
        '<p (click)="take($event.currentTarget.addEventListener)"></p>',
      ].join('\r\n'),
      'src/b.ts': component('{{ users[0].name }}', members.split('\n')[1], { name: 'B' }),
    });
    expect(findings.map((finding) => /`(.*)`/.exec(formatHelp(finding))?.[1])).toEqual([
      'user',
      'user!.tags',
      'user!.age',
      'user!.greet',
      "form.get('name')",
      'one',
      '$event.currentTarget',
      "this.form.get('name')",
      'users[0]',
    ]);
    expect(formatHelp(findings[4])).toBe(
      "Raised by strictNullChecks. `form.get('name')` is possibly 'null'. Give the form a type, and write form.controls.a.",
    );
  });

  it('tells the flags of a template apart, and names none for a plain mistake', async () => {
    const child = `import { Component, Input } from '@angular/core';
@Component({ selector: 'x-bar', template: '' })
export class Bar { @Input() size = 0; }
export const plain: number = 'a';`;
    const findings = await check({
      'src/bar.ts': child,
      'src/a.ts': component(`<x-bar size="1" /><x-bar [size]="null" /><x-bar [size]="'a'" />`, '', {
        head: "import { Bar } from './bar';",
        meta: 'imports: [Bar]',
      }),
    });
    expect(
      findings.map((finding) => /^Probably raised by (\w+)/.exec(formatHelp(finding))?.[1]),
    ).toEqual(['strictAttributeTypes', 'strictNullInputTypes', 'strictInputTypes', undefined]);
  });
});

describe('ng-strict explain', () => {
  it('shows a wrong and a right example for each check and each common code', () => {
    for (const code of [
      ...CHECKS.map(({ name }) => name),
      ...ERROR_KINDS.flatMap(({ codes }) => codes),
    ]) {
      const text = explain(code);
      expect(text.split('\n')[0]).toContain(code);
      expect(text)
        .withContext(code)
        .toMatch(/\n(Wrong:|Reported)\n\n {4}[^]*\n(Right:|Instead)\n\n {4}/);
      expect(text).not.toMatch(/```|\.md[)#]/);
    }
  });

  it('takes a code in any spelling, and a flag', () => {
    expect([explain('2564'), explain('ts2564')]).toEqual([explain('TS2564'), explain('TS2564')]);
    expect(explain('strictNullChecks')).toContain('Reading from null or undefined throws');
    expect(explain()).toContain('uncalledSignal');
  });

  it('refuses an unknown code with exit code 2, and suggests a near one', async () => {
    const { status, stderr } = await new Workspace().run('ng-strict explain uncalledSignals');
    expect([status, stderr]).toEqual([
      2,
      jasmine.stringContaining("Did you mean 'uncalledSignal'?"),
    ]);
    expect(() => explain('../README')).toThrowError(/there is no explanation/);
  });
});
