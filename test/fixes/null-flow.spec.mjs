import * as fc from 'fast-check';
import { codes, Project } from '../support/compile.mjs';
import { CONFIGS, expectFix, expectNothingLeft, FIX } from '../support/fixing.mjs';
import { component } from '../support/fixtures.mjs';
import { ANGULAR, Workspace } from '../support/workspace.mjs';

const N = '«¦ | null»';
const U = '«¦ | undefined»';
const RX =
  "import { BehaviorSubject, Observable, Subject, combineLatest, distinctUntilChanged, filter, map, switchMap, of } from 'rxjs';";
const USER = "import { User } from './user';";

describe('--fix, on types that deny a null which flows through them', () => {
  it('widens each group together, and leaves those that something relies on', async () => {
    const workspace = await expectFix({
      'src/user.ts':
        'export interface User { name: string; nick?: string }\nexport type Id = string | number;',
      'src/chain.ts': `${USER}
export class Store {
  private user: User${N} = null;
  current(): User${N} { return this.user; }
  get cached() { return this.current(); }
  async load(): Promise<User${N}> { return this.cached; }
}
function show(user: User${N}) { return user?.name; }
export const all = async (store: Store) => { const one: User${N} = await store.load(); return show(one); };`,
      'src/narrowed.ts': `${USER}
export class Narrowed {
  a: User${N} = null; b«¦?»: User; c: User${N} = null; d: User${N} = null;
  m(other: User) {
    if (this.a) { [1].forEach(() => other); return this.a.name; }
    if (this.b === undefined || typeof this.c !== 'object' || !this.c) { return ''; }
    this.d = other;
    return this.b.name + this.c.name + this.d.name;
  }
}`,
      'src/relied-on.ts': `${USER}
export class ReliedOn {
  read: User = null; counted: number = null; passed: string = null; looped: string[] = null; later: User = null; key: string = null;
  m(keys: Set<string>) {
    if (this.later) { setTimeout(() => this.later.name); }
    for (const item of this.looped) { keys.has(this.key); }
    return [this.read.name, this.counted * 2, parseInt(this.passed)];
  }
}`,
      'src/spelling.ts': `import { Id, User } from './user';
export class Spelling {
  alias: Id${N} = null;
  both«¦?»: string${N};
  half: string | undefined${N} = null;
  callback: «¦(»() => void«¦) | null» = null;
  list: «¦(»string«¦ | null)»[] = [null];
  mixed: (string | number${N})[] = [null];
  plain«¦: string | null» = '';
  seen: Set<string${N}> = new Set<string${N}>();
  see() { this.seen.add(null); }
  clear(user: User, fallback: string${N} = null) { this.both = this.plain = fallback; const nick: string${U} = user.nick; return nick; }
}`,
      'src/members.ts': `interface Named { title: string${U}; find(key: string${N}): string${N} }
export class Base { note«¦?»: string; }
export class Book extends Base implements Named {
  title: string${U};
  override note: string = '';
  find(key: string${N}): string${N} { return key ? null : ''; }
}
class Shelf<T extends { id: string${U} }> {}
export class Kept { id: string${U}; #secret«¦?»: string; }
export type Kepts = Shelf<Kept>;
export const use = (named: Named) => named.find(null);
export interface Row { a: string${N}; b: string }
export const row: Row = { a: null, b: null };
export const size = row.b.length;`,
      'src/streams.ts': `${RX}\n${USER}
const same = () => <T>(source: Observable<T>): Observable<T> => source;
const alike = <T>() => (source: Observable<T>): Observable<T> => source;
export class Streams {
  user$ = new BehaviorSubject<User${N}>(null);
  typed$: BehaviorSubject<User${N}> = new BehaviorSubject<User${N}>(null);
  bare$: BehaviorSubject<User${N}> = new BehaviorSubject«¦<User | null>»(null);
  list$: BehaviorSubject<User[]> = new BehaviorSubject«¦<User[]>»([]);
  same$: Observable<User${N}> = this.user$.pipe(distinctUntilChanged(), switchMap((user) => of(user)));
  name$: Observable<string${U}> = this.typed$.pipe(map((user: User${N}) => user?.name));
  pair$: Observable<User${N}> = combineLatest([this.bare$, of(1)]).pipe(map(([user]) => user));
  read$ = new Subject<User>();
  own$: Observable<User${N}> = this.user$.pipe(same(), alike());
  m() { this.read$.next(null); this.read$.pipe(distinctUntilChanged()).subscribe({ next: (user) => user.name }); }
}`,
      'src/parent.ts': component(
        '<kid-root [label]="label" [needed]="kept" (picked)="pick($event)" /><p *ngIf="user">{{ user.name }}</p>{{ shown.name }}',
        `label: string${N} = null; kept: string = null; user«¦?»: User; shown: User; pick(id: number${N}) {}`,
        {
          head: `${USER}\nimport { NgIf } from '@angular/common';\nimport { Kid } from './kid';`,
          meta: 'imports: [Kid, NgIf]',
        },
      ),
      'src/kid.ts': component(
        '{{ label }} {{ needed.length }} <b (click)="picked.emit(null)"></b>',
        `@Input() label: string${N} = ''; @Input() needed = ''; @Output() picked = new EventEmitter<number${N}>();`,
        { name: 'Kid', head: "import { EventEmitter, Input, Output } from '@angular/core';" },
      ),
      ...(ANGULAR >= 17.1 && {
        'src/signals.ts': component(
          '{{ name() }} {{ read().name }}',
          `user = signal<User${N}>(null); size = input<number${U}>(undefined); read = signal<User>(null); flag = signal«¦<boolean | null>»(false); name = computed((): string${U} => this.user()?.name); m() { this.flag.set(null); }`,
          {
            name: 'Signals',
            head: `${USER}\nimport { computed, input, signal } from '@angular/core';`,
          },
        ),
      }),
    });
    await expectNothingLeft(workspace);
  });

  it('writes the types that the compiler cannot work out', async () => {
    await expectFix({
      'src/user.ts':
        'export interface User { name: string }\nexport declare function load(): User;',
      'src/filled.ts': `import { «¦User, »load } from './user';
export class Filled {
  users«¦: User[]» = [];
  current«¦: User | null» = null;
  m(data: any) {
    this.users.push(load());
    this.current = load();
    const names«¦: string[]» = [];
    const loose = [];
    let count«¦: number»;
    [1].forEach((n) => { names.push('a'); loose.push(data); count = n; });
    return () => [names, loose, count];
  }
}`,
      'src/indexed.ts': `const SIGNS«¦: Record<string, string>» = { plus: '+', minus: '-' };
const DOTTED = { a: 1 };
export const sign = (key: string) => [SIGNS[key], DOTTED[key], DOTTED.a];
export function query(key: string) { const all«¦: Record<string, number | null>» = {}; all[key] = key ? 1 : null; return all; }`,
      'src/results.ts': `export class Tree { root(n: number)«¦: string» { const up = n > 0 && this.root(n - 1); if (up) { return this.root(0); } return 'root'; } }
export abstract class Job { abstract start()«¦: void»; abstract label(); show(): string { return this.label(); } }
export function stop(isOn: boolean)«¦: boolean | void» { if (isOn) { return false; } }
function heeded(isOn: boolean) { if (isOn) { return false; } }
export const answer: boolean | undefined = heeded(true);`,
      'src/opaque.ts': `export const log = (value«¦: unknown», other) => { if (value) { console.log(value); } return other; };`,
      'src/guard.ts': `import { User } from './user';
export const known = (all: (User | undefined)[]): User[] => all.filter((user)«¦: user is User» => !!user && user.name !== '');
export const unproven = (all: (User | null)[], is: (user: unknown) => boolean): string[] => all.filter((user) => is(user)).map((user) => user.name);`,
      'src/events.ts': component(
        '<input (keydown)="press($event)" (change)="change($event)" (focus)="stop($event)" (blur)="key($event)">',
        'stop(event: «CustomFocus¦FocusEvent») { event.preventDefault(); } key(event: CustomFocus) { return event.key; } press(event«¦: KeyboardEvent») { return event.key; } change(event) { return event.target.value; } each(item«¦: string») {} m() { ["a"].forEach(this.each); }',
        { head: 'interface CustomFocus extends FocusEvent { key: string }' },
      ),
    });
  });

  it('[slow] makes a program clean again whose null annotations were stripped', async () => {
    /** Each holds a value of the type `T`, and says how to read it. */
    const holders = [
      (n, v) => [`const v${n}: T = ${v};`, `v${n}`],
      (n, v) => [`function f${n}(): T { return ${v}; }`, `f${n}()`],
      (n, v) => [`const g${n} = (p: T) => p;`, `g${n}(${v})`],
      (n, v) => [
        `class C${n} { constructor(readonly p: T) {} get q(): T { return this.p; } }`,
        `new C${n}(${v}).q`,
      ],
      (n, v) => [`interface I${n} { p: T }\nconst o${n}: I${n} = { p: ${v} };`, `o${n}.p`],
      (n, v) => [`const s${n} = new BehaviorSubject<T>(${v});`, `s${n}.value`],
      (n, v) => [`const a${n}: Array<T> = [${v}];`, `a${n}.map((item) => item)[0]`],
      (n, v) => [
        `const m${n} = new Map<number, { p: T }>();\nm${n}.set(1, { p: ${v} });`,
        `[...m${n}.values()][0].p`,
      ],
      (n, v) => [
        `const b${n} = new BehaviorSubject<T>('');\nof(${v}).pipe(map((x: T) => x)).subscribe((x) => b${n}.next(x));`,
        `b${n}.getValue()`,
      ],
    ];
    const uses = ['V?.length', '(V ?? "").length', '((x) => (x ? x.length : 0))(V)'];
    const chain = fc.record({
      kind: fc.constantFrom('null', 'undefined'),
      links: fc.array(fc.constantFrom(...holders), { minLength: 1, maxLength: 6 }),
      use: fc.constantFrom(...uses),
    });
    const sourceOf = ({ kind, links, use }, type) => {
      let value = 'source()';
      const lines = links.map((holder, n) => {
        const [line, read] = holder(n, value);
        value = read;
        return line.replace(/\bT\b/g, type);
      });
      return [
        RX,
        `declare function source(): string | ${kind};`,
        ...lines,
        `export const end = ${use.replace('V', value)};`,
      ].join('\n');
    };
    const property = fc.asyncProperty(
      fc.array(chain, { minLength: 40, maxLength: 40 }),
      async (chains) => {
        const filesWith = (typeOf) =>
          Object.fromEntries(
            chains.map((item, i) => [`src/c${i}.ts`, sourceOf(item, typeOf(item))]),
          );
        const project = new Project({ ...CONFIGS, ...filesWith(({ kind }) => `string | ${kind}`) });
        expect(codes(project.check())).toEqual([]);
        expect(
          project.write(filesWith(() => 'string')).check().findings.length,
        ).toBeGreaterThanOrEqual(chains.length);
        const { status, output } = await project.run(FIX);
        expect(status).withContext(output).toBe(0);
      },
    );
    await fc.assert(property, {
      seed: Number(process.env.SEED ?? 18),
      numRuns: 1,
      endOnFailure: true,
    });
  });
});

describe('--causes', () => {
  it('counts each finding once, for the declaration that is behind the most', async () => {
    const workspace = new Workspace({
      ...CONFIGS,
      'src/a.ts': `export interface Item { id?: number }
declare function take(id: number): number;
export const uses = (item: Item) => [item.id.toFixed(), item.id + 1, take(item.id)];
export class Page {
  item: Item = null;
  clear() { this.item = null; return this.item.id; }
}`,
    });
    expect((await workspace.run('ng-strict check -p . --causes')).stdout).toMatch(
      /Correcting 2 declarations can clear 5 of 5 findings:\n +3 +Item.id may be undefined +src\/a.ts:1\n +2 +Page.item denies null, and 1 use relies on that +src\/a.ts:5/,
    );
    const { causes } = JSON.parse(
      (await workspace.run('ng-strict check -p . --causes --format json')).stdout,
    );
    expect(causes[0]).toEqual({
      file: 'src/a.ts',
      line: 1,
      name: 'Item.id',
      problem: 'may be undefined',
      count: 3,
    });
    expect((await workspace.run('ng-strict check -p . --format html')).stdout).toContain(
      'Item.id may be undefined (src/a.ts:1)',
    );
  });
});
