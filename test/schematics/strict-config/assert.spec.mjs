import { side, sides } from '../../support/fixing.mjs';
import { app, component, tsconfig } from '../../support/fixtures.mjs';
import { generate } from '../../support/schematics.mjs';
import { ANGULAR, forMajor, itSince, withEndTags } from '../../support/workspace.mjs';

const optionsOf = (workspace) => ({
  ...workspace.json('tsconfig.json').compilerOptions,
  ...workspace.json('tsconfig.json').angularCompilerOptions,
});
const rowOf = (output, name) =>
  new RegExp(`^\\s*${name}  +(.*)$`, 'm').exec(output)?.[1].replace(/ +/g, ' ');

/** A workspace after `ng add`. In the texts, `«a¦b»` is `a` before the command and `b` after it. */
async function setUp(files) {
  const workspace = app({
    'tsconfig.app.json': {
      extends: './tsconfig.json',
      include: ['src/**/*.ts'],
      exclude: ['**/*.spec.ts'],
    },
    ...sides(files, 1),
  });
  await generate(workspace, 'ng-add');
  return workspace;
}

async function expectAssertions(files, options = {}) {
  const workspace = await setUp(files);
  const { output } = await generate(workspace, 'strict-config', { assert: true, ...options });
  for (const [file, text] of Object.entries(sides(files, 2))) {
    expect(workspace.read(file).split('\n'))
      .withContext(file)
      .toEqual((file.endsWith('.ts') ? forMajor(text) : withEndTags(text)).split('\n'));
  }
  return Object.assign(workspace, { output });
}

const CHILD = `import { Input, Output, EventEmitter } from '@angular/core';
import { AsyncPipe, NgIf } from '@angular/common';
import { of } from 'rxjs';
@Component({ selector: 'x-child', template: '{{ n.toFixed() }}' }) export class Child { @Input() n = 0; @Output() nChange = new EventEmitter<number>(); }`;
const withChild = (template, body) =>
  component(template, body, { head: CHILD, meta: 'imports: [Child, AsyncPipe, NgIf]' });

describe('strict-config --assert', () => {
  it('writes the narrowest form in TypeScript', async () => {
    const workspace = await expectAssertions({
      'src/user.ts': `export interface User { name: string; age?: number; boss: User | null }
export declare function find(): User | undefined;
export declare function take(name: string, age: number): void;
export declare function show(user: User): void;
`,
      'src/null.ts': `import { find, show, take, User } from './user';
export class A {
  user«¦!»: User;
  read() { return this.user.boss«¦!».boss«¦!».name; }
  clear() { this.user = null«¦!»; }
}
export function once() {
  const user = find()«¦!»;
  return user.name + user.name.length;
}
export function tested() {
  const user = find();
  if (user) { show(user); }
  return user«¦!».name;
}
export function spread(a?: string[], b?: string[]) { return [...a«¦!», ...b«¦!»]; }
export function calls(user: User, flag: boolean, name?: string) {
  take(name«¦!», user.age«¦!»);
  show(flag ? user : null«¦!»);
  show({ name«¦: name!», boss: null });
  const { age } = find()«¦!»;
  return new Date(user.age«¦!»).getTime() + age«¦!»;
}
export async function later(load: () => Promise<User | null>) {
  let user«¦!»: User;
  [1].forEach(() => (user = find()«¦!»));
  show(«await load()¦(await load())!»);
  return user.name;
}
`,
      'src/ignored.ts': '// ng-strict-ignore explicitAny\nexport const old: any = 1;\n',
      'src/spread.ts': 'export const copy = (a?: string[]) => [...a«¦!»];\n',
      'src/casts.ts': `import { «¦Observable, »of } from 'rxjs';
import { User } from './user';
enum Color { Red = 'r', Blue = 'b' }
export const pick = (key: string) => Color[key«¦ as keyof typeof Color»];
export const names = (list: (string | null)[]) => new Intl.DateTimeFormat(list«¦ as string | string[]»);
«of<object>({})¦(of<object>({}) as Observable<User>)».subscribe((user: User) => user.name);
`,
      'src/any.ts': `import { User } from './user';
export function sum(a«¦: any», { b }«¦: any», ...rest«¦: any[]») { return a.x + b.y + rest[0].z; }
export class B {
  items«¦: any[]» = [];
  add(json: string) { this.items.push(JSON.parse(json)); return this.items[0].id; }
}
export function set(user: User, key: string) {
  let count = 1
  «user¦;(user as any)»[key] = count++
  try { count++ } catch (error«¦: any») { console.log(error.message + error.code) }
}
export const bound = function («¦this: any») { return this.x; };
`,
      'src/comment.ts': `export function f(n: number) {
  switch (n) {
«¦    // @ts-expect-error TS7029
»    case 1:
      n++;
    case 2:
      n++;
  }
}
`,
    });
    expect(optionsOf(workspace)).toEqual(
      jasmine.objectContaining({ strict: true, strictTemplates: true }),
    );
    expect(workspace.output).toMatch(/ 1 +\/\/ @ts-expect-error/);
    expect(workspace.json('tsconfig.ci.json').ngStrictOptions.checks.tsExpectError).toBe('error');
    expect(workspace.read('strict-baseline.txt')).toMatch(/ignored\.ts\tunexplainedSuppression/);
    expect(workspace.read('strict-baseline.txt')).not.toMatch(/\tTS\d/);

    const after = workspace.snapshot();
    await generate(workspace, 'strict-config', { assert: true });
    expect(workspace.snapshot()).toEqual(after);
  });

  it('writes the narrowest form in templates', async () => {
    await expectAssertions({
      'src/app/app.ts': withChild(
        'app.html',
        `user: { name: string; tags?: string[] } | null = null;
n$ = of(1);
text = '';
model = { text: '' };
size(text: string) { return text.length; }`,
      ),
      'src/app/app.html': `<p *ngIf="text">{{ user«¦!».name }} &amp; {{ user«¦!».tags«¦!».length }}</p>
<p *ngIf="1 &gt; 0 &amp;&amp; user«¦!».name">{{ «user¦$any(user)».other }}</p>
<x-child [n]="«n$ | async¦(n$ | async)!»"></x-child>
<x-child [n]="«text¦$any(text)»"></x-child>
<x-child [(n)]="«model¦$any(model)».text"></x-child>
<x-child [(n)]="«¦$any(this).»text"></x-child>
<div (input)="text = «$event.target¦$any($event.target)».value" (blur)="size(«$event¦$any($event)»)"></div>
`,
      'src/app/inline.ts': component(
        '<b>{{ a«¦!».length }}</b>{{ b«¦!».length }}',
        'a?: string; b?: string;',
        { name: 'Inline' },
      ),
    });
  });

  it('widens a declaration to what a template has always done with it', async () => {
    const { output } = await expectAssertions({
      'src/app/field.ts': `import { Directive, Input, Pipe } from '@angular/core';
export enum Side { Left = 'left', Right = 'right' }
@Directive() export abstract class Base { @Input() wide«¦: boolean | 'true'» = false; }
@Directive({ selector: '[field]', standalone: true }) export class Field extends Base {
  @Input() rows: number«¦ | \`\${number}\`» = 1;
  @Input() side: Side«¦ | 'right' | 'left'» = Side.Left;
  @Input() set open(value: boolean«¦ | 'true'») { console.log(value); }
  @Input() options: { sides: Side[] } = { sides: [] };
  height() { return «this.rows¦(this.rows as any)» * 2; }
}
@Pipe({ name: 'cut', standalone: true }) export class Cut {
  transform(text: string, size«¦?»: number, end«¦?»: string) { return text.slice(0, size) + end«¦!».trim(); }
}
`,
      'src/app/app.ts': component('app.html', '', {
        head: "import { Cut, Field } from './field';",
        meta: 'imports: [Cut, Field]',
      }),
      'src/app/app.html': `<p field wide="true" rows="3" side="left" open="true">{{ 'a' | cut }}</p>
<p field wide="true" rows="4" side="right">{{ 'a' | cut: 1 }}</p>
<p field [options]="{ sides: ${ANGULAR < 17 ? "[«'left'¦$any('left')»]" : "«['left']¦$any(['left'])»"} }"></p>
`,
    });
    expect(output).not.toContain('held back');
  });

  itSince(
    18,
    '[slow] widens a signal input, but not for text that acts as another value',
    async () => {
      const { output } = await expectAssertions({
        'src/app/field.ts': `import { Directive, input } from '@angular/core';
@Directive({ selector: '[field]', standalone: true }) export class Field {
  wide = input«¦<boolean | 'true'>»(false);
  rows = input.required<number«¦ | \`\${number}\`»>();
  open = input(true);
  gap = input(1);
}
`,
        'src/app/app.ts': component('app.html', '', {
          head: "import { Field } from './field';",
          meta: 'imports: [Field]',
        }),
        'src/app/app.html': '<p field wide="true" rows="3"\nopen="false"\ngap="0"></p>\n',
      });
      expect(output.match(/app\.html:\d/g)).toEqual(['app.html:2', 'app.html:3']);
    },
  );

  itSince(21, '[slow] asserts in host bindings', async () => {
    const { output } = await expectAssertions({
      'src/file.ts': `import { Component, Directive, HostListener } from '@angular/core';
@Directive({ selector: '[file]', host: { '(change)': 'pick(«$event.target¦$any($event.target)».files)', '[title]': 'file«¦!».name' } })
export class Picker {
  file?: File;
  pick(files: FileList) { this.file = files[0]; }
}
@Component({ selector: 'x-box', template: '{{ file«¦!».size }}', host: { '[title]': 'file«¦!».name' } })
export class Box {
  file?: File;
  «¦protected resize(..._ignored: unknown[]): Promise<void>;
  »@HostListener('window:resize', ['$event'])
  protected async resize() {}
  «¦scroll(event: Event, ..._ignored: unknown[]): boolean;
  »@HostListener('scroll', ['$event', '1']) scroll(event: Event): boolean { return event.bubbles; }
  @HostListener('input', ['«$event.target¦$any($event.target)».value']) type(text: string) { return text; }
}
`,
    });
    expect(output).not.toContain('held back');
  });

  itSince(
    20,
    '[slow] holds back only the host bindings for a listener that no signature can help',
    async () => {
      const workspace = await setUp({
        'tsconfig.json': JSON.stringify(
          tsconfig({ strict: false }, { strictTemplates: false, typeCheckHostBindings: false }),
        ),
        'src/app/app.ts': withChild(
          '<x-child n="a" />',
          "@HostListener('resize', ['$event', '1']) resize(event = 0) {}",
        ).replace('{ Input,', '{ HostListener, Input,'),
      });
      const { output } = await generate(workspace, 'strict-config', { assert: true });
      expect(output.match(/\w+(?= is held back)/g).sort()).toEqual([
        'strictAttributeTypes',
        'typeCheckHostBindings',
      ]);
    },
  );

  it('[slow] asserts a method that may be null, and traces an interpolation to strictInputTypes', async () => {
    const workspace = await setUp({
      'src/app/app.ts': withChild('app.html', 'size = 1;'),
      'src/app/app.html':
        '<p #box (click)="box.onclick($event)"></p><x-child n="{{ size }}"></x-child>\n',
    });
    const { output } = await generate(workspace, 'strict-config', { assert: true });
    expect(output.match(/\w+(?= is held back)/g)).toEqual(['strictInputTypes']);
    expect(output).toMatch(/app\.html:1.*\n +An interpolation is always a string/);
    expect(output).not.toContain('TS2721');
  });

  it('[slow] needs no comment for a cast of null, or for an index after a value that may be null', async () => {
    await expectAssertions({
      'src/a.ts': `interface User { name: string; links: { self: string; boss: string } }
export const nobody = null«¦!» as User;
export const unnamed = <User>{ name: null«¦!», links: { self: '', boss: '' } };
export const partial = «{ name: null }¦({ name: null } as unknown)» as User;
export const link = (page: { user?: User }, key: string) => «page.user.links¦(page.user!.links as any)»[key];
`,
    });
  });

  it('[slow] asserts in the arguments, if one error spans all of them', async () => {
    await expectAssertions({
      'src/a.ts': `declare function log(...args: [code: number, text: string] | [text: string]): void;
declare class Entry { constructor(...args: [code: number, text: string] | [text: string]); }
declare function never(...args: undefined extends string ? any[] : never): void;
log(null«¦!», 'a');
export const entry = (text: string | null) => new Entry(1, text«¦!»);
«never¦(never as any)»(1, 'a');
`,
    });
  });

  it('[slow] adds no assertion that an `any` in an earlier call makes needless', async () => {
    await expectAssertions({
      'src/a.ts': `declare function wrap<T extends (value: string | number | boolean | bigint | symbol | object, index: number) => void>(f: T): { call: T };
declare const show: (value: string) => void;
const call = wrap(show«¦ as any»).call;
call('a');
`,
    });
  });

  it('[slow] needs no comment for the result of a member that has no body', async () => {
    await expectAssertions({
      'src/a.ts': `export abstract class Monitor {
  abstract get path()«¦: any»;
  abstract set size(value«¦: any»);
}
export interface Factory { (name: string)«¦: any»; new (name: string)«¦: any»; get id()«¦: any»; }
`,
    });
  });

  it('holds back only the flag of an error that it cannot assert, and lists that error', async () => {
    const workspace = await expectAssertions({
      'src/app/app.ts': withChild('app.html', 'text?: string;'),
      'src/app/app.html': '<x-child n="a"></x-child>{{ text«¦!».length }}\n',
      'src/api.ts': `// Generated by a tool. DO NOT EDIT.
export function call(a) { return a.b; }
`,
    });
    const { output } = workspace;
    expect(rowOf(output, 'strictAttributeTypes')).toBe('CI only 1 error in 1 file');
    expect(rowOf(output, 'noImplicitAny')).toBe('CI only 1 error in 1 file');
    expect(output).toMatch(/strictAttributeTypes is held back.*\n.*app\.html:1:10.*TS2322/);
    expect(output).toMatch(/noImplicitAny is held back.*\n.*src\/api\.ts:2:22.*TS7006/);
    expect(output).toMatch(/TS7006.*\n +Mend what this file is made from, because it is generated/);
    expect(optionsOf(workspace)).toEqual(
      jasmine.objectContaining({
        strict: false,
        strictNullChecks: true,
        strictTemplates: true,
        strictAttributeTypes: false,
      }),
    );
  });

  it('[slow] leaves a likely bug, and the comments of its flag', async () => {
    const { output } = await expectAssertions(
      {
        'src/a.ts': `declare const http: { get(url: string): void };
function load(id: number) { http.get('/users/' + id); }
export function open(user: { id?: number }) { load(user.id); }
export function size(n: number): number { if (n) { return n; } return; }
export const a = size(1) + 1;
open({});
`,
      },
      { only: ['strictNullChecks'] },
    );
    expect(output).toMatch(
      /strictNullChecks is held back.*\n.*a\.ts:3.*\n +Likely bug: This may be undefined/,
    );
    expect(output).toMatch(/You need not mend 1 other error, which that run will mark/);
  });

  it('[slow] says that a comment is needed only while a flag is off, and then removes it', async () => {
    const workspace = await setUp({
      'src/a.ts': `declare const http: { get(url: string): void };
function load(id: number) { http.get('/users/' + id); }
export function open(user: { id?: number }) { load(user.id); }
export function size(n: number): number | undefined { if (n) { return n; } return; }
open({});
`,
    });
    const { output } = await generate(workspace, 'strict-config', { assert: true });
    expect(output).toContain('That run will remove 1 // @ts-expect-error comment that');
    expect(workspace.read('src/a.ts')).toContain('@ts-expect-error TS7030');
    await generate(
      workspace.replace('src/a.ts', 'load(user.id)', 'load(user.id ?? 0)'),
      'strict-config',
      { assert: true },
    );
    expect(optionsOf(workspace).strict).toBe(true);
    expect(workspace.read('src/a.ts')).not.toContain('@ts-expect-error');
  });

  it('[slow] lists an error that only two of the flags that are held back cause together', async () => {
    const { output } = await expectAssertions({
      'src/app/app.ts': withChild('app.html', ''),
      'src/app/app.html':
        '<x-child n="a" />\n<p *ngIf="true">{{ missing }}\n<x-child n="b" /></p>\n',
    });
    expect(output.match(/app\.html:\d/g).sort()).toEqual([
      'app.html:1',
      'app.html:2',
      'app.html:3',
    ]);
  });

  it('[slow] lists an error at its place after the comments above it', async () => {
    const workspace = await setUp({
      'src/a.ts': `export function f(n: number) { switch (n) { case 1: n++;
  case 2: return n; default: return 0; } }
declare const http: { get(url: string): void };
function load(id: number) { http.get('/users/' + id); }
export function open(user: { id?: number }) { load(user.id); }
open({});
`,
    });
    const { output } = await generate(workspace, 'strict-config', { assert: true });
    const lines = workspace.read('src/a.ts').split('\n');
    expect(lines[0]).toContain('@ts-expect-error');
    expect(output).toContain(`a.ts:6:${lines[5].indexOf('user.id') + 1} TS2345`);
  });

  describe('[slow] with scripts that a custom builder compiles under the same flags', () => {
    const files = {
      'tools/webpack.ts': `import { extend } from './extend';\nexport default extend;\n`,
      'tools/extend.ts': 'export const extend = (config«¦: any») => config.plugins;\n',
      'tools/sitemap.ts': 'export const list = (site«¦: any») => site.pages;\n',
      'tools/unchecked.ts': 'export const list = (site) => site.pages;\n',
    };

    /** The workspace has its own types for Node.js: an old compiler cannot read the newest. */
    async function assertWith(nodeTypes) {
      const workspace = await setUp(files);
      workspace
        .write({
          'types/node/index.d.ts': nodeTypes,
          'package.json': JSON.stringify({
            ...workspace.json('package.json'),
            scripts: {
              sitemap:
                'ts-node -T tools/unchecked.ts && ts-node -P tsconfig.app.json tools/sitemap.ts',
              gone: 'ts-node tools/gone.ts',
            },
          }),
        })
        .editJson('tsconfig.app.json', (json) => {
          json.compilerOptions = { typeRoots: ['./types'], types: [] };
        })
        .editJson('angular.json', ({ projects }) => {
          projects.app.architect.server = {
            builder: '@angular-builders/custom-webpack:server',
            options: {
              tsConfig: 'tsconfig.app.json',
              customWebpackConfig: { path: './tools/webpack.ts' },
            },
          };
        });
      const { output } = await generate(workspace, 'strict-config', { assert: true });
      return { output, workspace, script: workspace.read('tools/extend.ts') };
    }

    it('asserts in them', async () => {
      const { workspace } = await assertWith('declare const process: unknown;\n');
      for (const [file, text] of Object.entries(sides(files, 2))) {
        expect(workspace.read(file)).toBe(text);
      }
    });

    it('says so if the compiler cannot check them', async () => {
      const { script, output } = await assertWith('declare const process: ;\n');
      expect(script).toBe(sides(files, 1)['tools/extend.ts']);
      expect(output).toContain('tsconfig.app.build-scripts.json');
    });
  });

  describe("[slow] with errors in a package's types", () => {
    const run = async (skipLibCheck) => {
      const workspace = app({
        'tsconfig.json': tsconfig({ strict: false, skipLibCheck }, { strictTemplates: false }),
        'src/node_modules/charts/index.d.ts': 'export declare function draw(size): void;\n',
        'src/main.ts': "import { draw } from 'charts';\ndraw(1);\n",
      });
      await generate(workspace, 'ng-add');
      const options = { assert: true, only: ['noImplicitAny'] };
      return { ...(await generate(workspace, 'strict-config', options)), workspace };
    };

    it('sets skipLibCheck, and says so', async () => {
      const { output, workspace } = await run(undefined);
      expect(rowOf(output, 'skipLibCheck')).toMatch(/^turned on .*types of a package/);
      expect(optionsOf(workspace)).toEqual(
        jasmine.objectContaining({ noImplicitAny: true, skipLibCheck: true }),
      );
    });

    it('holds the flag back if skipLibCheck is set to false', async () => {
      const { output, workspace } = await run(false);
      expect(output).toMatch(/noImplicitAny is held back.*\n.*charts\/index\.d\.ts:1/);
      expect(optionsOf(workspace).skipLibCheck).toBeFalse();
    });
  });

  describe('[slow] with emitDecoratorMetadata', () => {
    const withModel = (members) => ({
      'tsconfig.json': JSON.stringify(
        tsconfig({ strict: false, emitDecoratorMetadata: true }, { strictTemplates: false }),
      ),
      'src/model.ts': `declare const stored: (...args: unknown[]) => void;
export class Model {
${members}
}
`,
    });

    it('asserts where a union would change the emitted type', async () => {
      const files = withModel(`  @stored name: string = null«¦!»;
  @stored size«¦?»: number;
  @stored tags: Array<string«¦ | null»> = [null];
  @stored rename(name: string) { return name; }
  plain: string«¦ | null» = null;
  reset() { this.rename(null«¦!»); }`);
      const workspace = await setUp(files);
      await generate(workspace, 'strict-config', { assert: true });
      expect(workspace.read('src/model.ts')).toBe(side(files['src/model.ts'], 2));
      expect(optionsOf(workspace).strict).toBeTrue();
    });

    it('refuses if the flag alone would change it', async () => {
      const workspace = await setUp(withModel('  @stored name: string | null = null;'));
      const before = workspace.snapshot();
      await expectAsync(
        generate(workspace, 'strict-config', { assert: true }),
      ).toBeRejectedWithError(/strictNullChecks would change the JavaScript.*\n +src\/model\.ts/);
      expect(workspace.snapshot()).toEqual(before);
    });
  });

  it('[slow] does one flag with --only, in the specs too', async () => {
    const workspace = await expectAssertions(
      {
        'tsconfig.spec.json': JSON.stringify({
          extends: './tsconfig.json',
          include: ['src/**/*.spec.ts'],
        }),
        'src/a.ts':
          'export const a: string = null;\nexport function f(b«¦: any») { return b.c; }\nexport const twice = (n«¦: any») => n.a + n.b;\n',
        'src/a.spec.ts': `import { f, twice } from './a';
export function g(d«¦: any») { return d.e + missing.f; }
let count«¦: number»;
export const before = () => { count = 1; };
export const run = () => f(count) + twice('1');
`,
      },
      { only: ['noImplicitAny'] },
    );
    expect(optionsOf(workspace).noImplicitAny).toBe(true);
    expect(optionsOf(workspace).strictNullChecks).toBeUndefined();
  });

  it('[slow] settles on an assertion that suits programs with different globals', async () => {
    await expectAssertions({
      'tsconfig.spec.json': JSON.stringify({
        extends: './tsconfig.json',
        include: ['src/**/*.spec.ts'],
      }),
      'src/api.ts': `declare global { interface Clock { start(): number } const clock: Clock; }
export const stop = (id: number) => id;
`,
      'src/a.ts': `import { stop } from './api';
export class A {
  id«¦?: number»;
  run() { this.id = clock.start()«¦ as unknown as number»; stop(this.id«¦!»); }
}
`,
      'src/a.spec.ts': `import './a';
declare global { interface Clock { start(): Date } }
`,
    });
  });

  it('[slow] keeps the message ids of a translated template', async () => {
    const { output } = await expectAssertions({
      'src/app/app.ts': component('app.html', 'text?: string;'),
      'src/app/app.html': '<p i18n>Size: {{ text.length }}</p><p>{{ text«¦!».length }}</p>\n',
    });
    expect(output).toMatch(
      /strictNullChecks is held back.*\n.*app\.html:1:2\d.*\n.*enableI18nLegacyMessageIdFormat/,
    );
  });

  it('[slow] asserts inside a message that has no legacy id', async () => {
    await expectAssertions({
      'tsconfig.app.json': JSON.stringify({
        extends: './tsconfig.json',
        files: ['src/main.ts'],
        angularCompilerOptions: { enableI18nLegacyMessageIdFormat: false },
      }),
      'src/app/app.ts': component('app.html', 'text?: string;'),
      'src/app/app.html': '<p i18n>Size: {{ text«¦!».length }}</p>\n',
    });
  });

  it('refuses bad input, and changes nothing', async () => {
    const run = (workspace, options) =>
      generate(workspace, 'strict-config', { assert: true, ...options });
    await expectAsync(run(app())).toBeRejectedWithError(
      /no strict check with a baseline[^]*ng add ng-strict/,
    );
    const workspace = await setUp({});
    workspace.append('src/main.ts', 'export const a: string = null;\n');
    const before = workspace.snapshot();
    await expectAsync(run(workspace, { only: ['strictNulChecks'] })).toBeRejectedWithError(
      /Did you mean 'strictNullChecks'/,
    );
    await expectAsync(
      run(workspace, { only: ['strictPropertyInitialization'] }),
    ).toBeRejectedWithError(/Add --only strictNullChecks/);
    await expectAsync(run(workspace, { assert: false, only: ['strict'] })).toBeRejectedWithError(
      /Add --assert/,
    );
    await expectAsync(run(workspace)).toBeRejectedWithError(/strict check fails[^]*main\.ts:4/);
    expect(workspace.snapshot()).toEqual(before);
  });

  it('[slow] refuses a build that fails without the flags', async () => {
    const workspace = await setUp({
      'src/a.ts': "import { b } from './client';\nexport const a: string = b ? null : '';\n",
    });
    const before = workspace.snapshot();
    await expectAsync(generate(workspace, 'strict-config', { assert: true })).toBeRejectedWithError(
      /does not compile as it is[^]*TS2307/,
    );
    expect(workspace.snapshot()).toEqual(before);
  });

  itSince(
    20,
    '[slow] gives an app that the real ng builds, with the same JavaScript, and counts the next escape',
    async () => {
      const text =
        '\uFEFFexport const   a = (b?: string) => b«¦!».length;\r\nexport const c = 1;\r\n';
      const workspace = (await setUp({ 'src/a.ts': text, '.prettierrc': '{}' })).commitAll();
      const before = workspace.snapshot();
      await workspace.ok('ng generate strict-config --assert --dry-run');
      expect(workspace.snapshot()).toEqual(before);
      await workspace.ok('ng generate strict-config --assert');
      expect(workspace.read('src/a.ts')).toBe(side(text, 2));
      expect(optionsOf(workspace).strict).toBe(true);
      await workspace.ok('ng build');
      await workspace.ok('ng run app:check --types-only-since HEAD');
      workspace.append('src/a.ts', 'export const d = (e?: string) => e!.length;\n');
      expect((await workspace.run('ng build -c ci')).output).toMatch(/ERROR.*nonNullAssertion/);
    },
  );
});
