import { symlinkSync } from 'node:fs';
import * as fc from 'fast-check';
import { Project } from '../support/compile.mjs';
import { CONFIGS, expectFix, expectNothingLeft, FIX, side, sides } from '../support/fixing.mjs';
import { app, component } from '../support/fixtures.mjs';
import { generate } from '../support/schematics.mjs';
import { Workspace } from '../support/workspace.mjs';

describe('--fix', () => {
  it('makes the edits that keep behaviour, and a second run makes none', async () => {
    const workspace = await expectFix({
      'src/override.ts': `class A { constructor(public p: 1) {} x = 1; get g() { return 1; } async m() {} static s() {} }
export class B extends A { constructor(public «¦override »readonly p: 1) { super(p); } «¦override »x = 2; «¦override »get g() { return 2; } public «¦override »async m() {} static «¦override »s() {} }`,
      'src/index.ts':
        "export const f = (a: Record<string, 1>, b?: Record<string, 1>) => [a«.x¦['x']», b?.«y¦['y']»];",
      'src/optional.ts':
        'export class C { free«¦?»: string; read: string; passed: string; m() { const v = this.passed; return [this.read.length, v.length, this.free?.length]; } }\nexport class D { far: string; shape: string«¦ | undefined»; }',
      'src/user.ts':
        "import { D } from './optional';\nexport const f = (d: D) => d.far.length;\nexport const g = (d: D): { shape: string«¦ | undefined» } => d;",
      'src/infer.ts':
        'function twice(n«¦: number», shape) { return n * shape.size; }\ntwice(1, JSON.parse(""));\nexport function unknown(a) { return a; }',
      'src/view.ts': component(
        "{{ map«.a¦['a']» }} {{ n == 1 }} {{ loose == 1 }} {{ rows[0]?.name ?? 'x' }} {{ late?.length }} <p [id]='map«.b¦[\"b\"]»'></p>",
        "map: Record<string, string> = {}; n = 1; loose: any; rows: { name: string }[] = []; late = '';",
        {
          head: "import { NgIf, JsonPipe } from '@angular/common';\nexport const pipe = JsonPipe;",
          meta: 'imports: [NgIf]',
        },
      ),
      'src/quoted.ts': component('x', 'map: Record<string, string> = {};', {
        name: 'Quoted',
      }).replace('`x`', `'{{ map«.a¦["a"]» }}'`),
    });
    await expectNothingLeft(workspace);
  });

  it('leaves a second run nothing where parameters hand their values on', async () => {
    const workspace = await expectFix({
      'src/down.ts':
        "function inner(b«¦: string») { return b; }\nfunction outer(a«¦: string») { const c = a; return inner(c); }\nexport const x = outer('a');",
      'src/up.ts':
        'function inner(b«¦: number») { return b * 2; }\nexport function outer(a«¦: number») { return inner(a); }',
      'src/apart.ts':
        'function inner(b«¦: number») { return b; }\nfunction outer(a«¦: number») { return a * inner(1); }\nexport const x = outer(1);',
    });
    await expectNothingLeft(workspace);
  });

  it('withdraws the type of a parameter, and not a property of the same name', async () => {
    const workspace = await expectFix({
      'src/model.ts': 'export class Model { target«¦?»: string; }',
      'src/handler.ts':
        "export class Handler { label«¦?»: string; toggle(event) { return event.target.checked; } }\nnew Handler().toggle(new Event('change'));",
    });
    await expectNothingLeft(workspace);
  });

  it('follows the escapes of an inline template, and those that it adds', async () => {
    const template = String.raw`'<p [id]="map«.a¦[\'a\']» + s + map«.b¦[\'b\']»" *ngIf="\'x\' == map«.c¦[\'c\']»" [title]=\'map«.d¦["d"]»\'>\u00a0{{ \'\n\' != text }}</p><p title="{{ map«.e¦[\'e\']» }} {{ s }} {{ text == loose }}"></p>'`;
    const workspace = await expectFix({
      'src/a.ts': component(
        'x',
        "map: Record<string, string> = {}; text = ''; loose: any; s = signal(1);",
        {
          head: "import { signal } from '@angular/core';\nimport { NgIf } from '@angular/common';",
          meta: 'imports: [NgIf]',
        },
      ).replace('`x`', () => template),
    });
    const { findings } = JSON.parse(
      (await workspace.run('ng-strict check -p . --format json')).stdout,
    );
    const { line, column, message } = findings.findLast(({ code }) => code === 'looseEquality');
    const lines = workspace.read('src/a.ts').split('\n');
    expect(lines[line - 1].slice(column - 1)).toMatch(/^== loose/);
    expect(message).toContain("Write 'text === loose'");
  });

  it('withdraws a fix that only the ordinary config objects to', async () => {
    const files = {
      'src/a.ts':
        'export class A { x: string; y«¦?»: string; }\ntype Loose = null extends string ? { x: string } : unknown;\nexport const b: Loose = new A();',
    };
    await expectFix(files);
  });

  it('leaves what changes behaviour to --fix-unsafe', async () => {
    const head =
      "import { Directive, Input, ViewChild, signal } from '@angular/core';«¦\nimport { RouterLink } from '@angular/router';»\n@Directive({ selector: '[mark]' }) export class Mark { @Input() v = 1; }";
    const files = {
      'src/a.ts': component(
        'a.html',
        "@ViewChild('x') box«¦!»: string; s = signal(1); m() { return this.box.length; }",
        { head, meta: 'imports: [«¦RouterLink, Mark»]' },
      ),
      'src/a.html': '<p mark>{{ s«¦()» }}</p><a «href¦routerLink»="/a"></a>',
      'src/routes.ts':
        "import { provideRouter } from '@angular/router';\nprovideRouter([{ path: 'a', redirectTo: '' }]);",
      'src/c.ts': component(
        'c.html',
        'n = 1; size = 1; @Input() width = 1; control = new FormControl(1); copy = 1; read() { this.copy = this.control.value!; } @Input({ required: true }) id«¦!»: string;',
        {
          head: "import { «NgIf, ¦»JsonPipe } from '@angular/common';\nimport { Input } from '@angular/core';\nimport { FormControl, FormsModule } from '@angular/forms';\nexport const pipe = JsonPipe;",
          meta: 'imports: [«NgIf, ¦»FormsModule]',
        },
      ),
      'src/c.html':
        '{{ n «==¦===» 1 }} <select [(ngModel)]="size"></select> {{ size == 10 }} {{ width == 10 }} {{ control.value == 1 }} {{ copy == 1 }}',
      'src/b.ts': component('<x-c «([v])¦[(v)]»="n" />', 'n = 1;', {
        meta: 'imports: [C]',
        head: "import { model } from '@angular/core';\n@Component({ selector: 'x-c', template: '' }) export class C { v = model(1); }",
      }),
    };
    await expectFix(sides(files, 1));
    const { output } = await expectFix(files, { fixUnsafe: true });
    expect(output).toMatch(/Review these[^]*looseEquality +'===' is false where/);
  });

  it('keeps encodings, edits a shared template once, and never edits a linked file', async () => {
    const source = '// é\r\nexport class A {\r\n  x«¦?»: string;\r\n}\r\n';
    const encodings = {
      bom: (text) => Buffer.from(`\uFEFF${text}`),
      utf16: (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    };
    const encoded = (index) =>
      Object.fromEntries(
        Object.entries(encodings).map(([name, encode]) => [
          `src/${name}.ts`,
          encode(side(source, index)),
        ]),
      );
    const outside = new Workspace({ 'a.ts': side(source, 1) }, { modules: null });
    const user = component('shared.html', 'map: Record<string, 1> = {};');
    const workspace = new Workspace({
      ...CONFIGS,
      ...encoded(1),
      'src/one.ts': user,
      'src/two.ts': user,
      'src/shared.html': '\uFEFF<p>\r\n{{ map.a }}</p>',
      'src/latin1.ts': Buffer.from(side(source, 1), 'latin1'),
    });
    symlinkSync(outside.path('a.ts'), workspace.path('src/linked.ts'));
    expect((await workspace.run(FIX)).output).toMatch(
      /Skipped src\/latin1.ts: its encoding[^]*Skipped src\/linked.ts/,
    );
    expect(workspace.snapshot()['src/latin1.ts']).toBe(side(source, 1));
    Object.entries(encoded(2)).forEach(([file, bytes]) =>
      expect(workspace.snapshot()[file]).toBe(bytes.toString('latin1')),
    );
    expect(workspace.read('src/shared.html')).toBe("\uFEFF<p>\r\n{{ map['a'] }}</p>");
    expect(outside.read('a.ts')).toBe(side(source, 1));
  });

  it('can be previewed and narrowed, and prunes the baseline [slow]', async () => {
    const source =
      'class A { m() {} }\nexport class B extends A { m() {} x: string; }\nexport const c: string = null;\n';
    const workspace = app({ 'src/app/a/a.ts': source, 'src/app/b/b.ts': source }).append(
      'src/main.ts',
      "export * as a from './app/a/a';\nexport * as b from './app/b/b';\n",
    );
    await generate(workspace, 'ng-add');
    const [before, recorded] = [workspace.snapshot(), workspace.read('strict-baseline.txt')];
    expect((await workspace.ok('ng run app:check --fix-dry-run')).output).toContain(
      '+export class B extends A { override m() {} x?: string; }',
    );
    expect(workspace.snapshot()).toEqual(before);
    await workspace.ok(
      'ng run app:check --fix --fix-only TS4114 --fix-path src/app/a --fail-on-stale-baseline',
    );
    expect([workspace.read('src/app/a/a.ts'), workspace.read('src/app/b/b.ts')]).toEqual([
      source.replace('A { m() {} x', 'A { override m() {} x'),
      source,
    ]);
    expect(workspace.read('strict-baseline.txt')).toBe(recorded.replace(/.*a\.ts\tTS4114.*\n/, ''));
  });

  it('[slow] never increases the findings of random code', async () => {
    const uses = [
      'this.P.length',
      'this.P?.length',
      '[this.P].map((v) => v.length)',
      'take(this.P)',
      '(({ P }) => P.length)(this)',
      'this.map.P',
      'Object.values<string>({ ...{ P: this.P } })',
      'this.P == "a"',
    ];
    const members = fc.array(fc.tuple(fc.constantFrom(...uses), fc.constantFrom('a', 'b', 'c')), {
      minLength: 1,
      maxLength: 3,
    });
    const property = fc.asyncProperty(
      fc.array(members, { minLength: 8, maxLength: 12 }),
      async (classes) => {
        const fileOf = (list) =>
          `declare function take(v: string): void;\nexport class K { a: string; b: string; c: string; map: Record<string, string> = {};\n${list.map(([use, name], i) => `m${i}() { return ${use.replaceAll('P', name)}; }`).join('\n')}\n}`;
        const project = new Project({
          ...CONFIGS,
          ...Object.fromEntries(classes.map((list, i) => [`src/k${i}.ts`, fileOf(list)])),
        }).record();
        const before = project.check().findings.length;
        await project.ok(`${FIX} --baseline baseline.txt`);
        const after = project.judge({ failOnStaleBaseline: true });
        expect([after.success, after.findings.length < before]).toEqual([true, true]);
      },
    );
    await fc.assert(property, { seed: 11, numRuns: 2 });
  });
});
