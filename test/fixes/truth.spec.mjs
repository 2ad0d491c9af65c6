import { CONFIGS, expectFix, expectNothingLeft } from '../support/fixing.mjs';
import { component } from '../support/fixtures.mjs';
import { Workspace } from '../support/workspace.mjs';

const N = '«¦ | null»';
const U = '«¦ | undefined»';
const MAYBE = 'declare const maybe: number | undefined;';

/** Each turns an `id` into text. */
const TEXT_USES = {
  sum: "return '/users/' + id;",
  template: 'return `/users/${id}`;',
  query: "let url = '/users'; url += '?id=' + id; return url;",
  passedOn: 'const key = id; return toPath(key);',
  converted: 'return `/users/${encodeURIComponent(String(id))}`;',
  request: 'return http.get(`${base}/${id}`);',
  route: "return router.navigate(['users', id]);",
  joined: "return ['users', id].join('-');",
  joinedLater: "const parts: number[] = [1, id]; return parts.join('-');",
  mapped: "return [id].map((part) => part).join('-');",
  rest: 'return new Path(1, id).toString();',
  label: "return 'User ' + id;",
  date: 'return `${id}/${id}`;',
};
const TEXT_SOURCE = `import type { HttpClient } from '@angular/common/http';
import type { Router } from '@angular/router';
declare const http: HttpClient, router: Router, base: string;
${MAYBE}
class Path { parts: number[]; constructor(...parts: number[]) { this.parts = parts; } toString() { return this.parts.join('/'); } }
function toPath(key: number) { return '/users/' + key; }
${Object.entries(TEXT_USES)
  .map(([name, body]) => `function ${name}(id: number) { ${body} } ${name}(maybe);`)
  .join('\n')}`;

describe('--fix tells the truth:', () => {
  it('it keeps the type of a value that is turned into text', async () => {
    await expectFix({
      'src/text.ts': TEXT_SOURCE,
      'src/guarded.ts': `${MAYBE}
export function guarded(id: number${U}) { return id ? '/users/' + id : ''; } guarded(maybe);
export function fallback(id: number${U}) { return \`/users/\${id ?? 'me'}\`; } fallback(maybe);
export function filtered(id: number${U}) { return [1, id].filter(Boolean).join('/'); } filtered(maybe);
export function untyped(id) { return '/users/' + id; } untyped(maybe);
export const spelled = (base, id) => \`\${base}/\${id}\`;
export function certain(id«¦: number») { return '/users/' + id; } certain(1);`,
      'src/view.ts': component(
        `{{ shown }} <b title="of {{ titled }}">{{ 'Hi ' + greeted }}</b><a routerLink="/users/{{ linked }}"></a><a [routerLink]="['/users', listed]"></a>`,
        'shown«¦?»: string; titled«¦?»: string; greeted: string; linked: string; listed: string;',
        { head: "import { RouterLink } from '@angular/router';", meta: 'imports: [RouterLink]' },
      ),
    });
  });

  it('a nullable argument that becomes a part of a URL is a likely bug', async () => {
    const workspace = new Workspace({ ...CONFIGS, 'src/text.ts': TEXT_SOURCE });
    const { stdout } = await workspace.run('ng-strict check -p . --bugs --format json');
    const lines = TEXT_SOURCE.split('\n');
    expect(
      JSON.parse(stdout).findings.map(({ line }) => /\w+(?=\()/.exec(lines[line - 1])[0]),
    ).toEqual(['sum', 'template', 'query', 'passedOn', 'converted', 'request', 'route']);
  });

  it('a value that is there for a reason that its type does not show is no likely bug', async () => {
    const source = `import type { ActivatedRoute, ActivatedRouteSnapshot } from '@angular/router';
declare const route: ActivatedRoute, snapshot: ActivatedRouteSnapshot, user: { id?: string };
declare function hasValue(value: unknown): boolean;
function load(id: string) { return '/users/' + id; }
class Api { constructor(private path: string) {} list() { return '/api/' + this.path; } }
export function path() { const id = snapshot.parent!.paramMap.get('id'); load(id); }
export function stream() { route.paramMap.subscribe((params) => load(params.get('id'))); }
export function either() { const id = snapshot.paramMap.get('id') || snapshot.parent!.paramMap.get('id'); load(id); }
export function fallback() { load(user.id ?? (snapshot.paramMap.get('a') ?? snapshot.paramMap.get('b'))); }
export function chosen(isOwn: boolean) { load(isOwn ? 'me' : snapshot.paramMap.get('id')); }
export function tested() { if (hasValue(user.id)) { load(user.id); } }
export function later() { if (user.id) { setTimeout(() => load(user.id)); } }
export function stored() { return new Api(undefined); }
export class Mail { id = null; open(id: any) { this.id = id; } show() { load(this.id); } }
export function literal() { load(null); }
export function query() { load(snapshot.queryParamMap.get('id')); }
export function queryStream() { route.queryParamMap.subscribe((params) => load(params.get('id'))); }
export function orQuery() { load(snapshot.paramMap.get('id') || snapshot.queryParamMap.get('id')); }
export function orNull(isOwn: boolean) { load(isOwn ? null : snapshot.paramMap.get('id')); }
export function otherwise() { if (hasValue(user.id)) { return; } else { load(user.id); } }`;
    const workspace = new Workspace({ ...CONFIGS, 'src/a.ts': source });
    const { stdout } = await workspace.run('ng-strict check -p . --bugs --format json');
    const lines = source.split('\n');
    expect(
      JSON.parse(stdout).findings.map(({ line }) => /\w+(?=\()/.exec(lines[line - 1])[0]),
    ).toEqual(['literal', 'query', 'queryStream', 'orQuery', 'orNull', 'otherwise']);
  });

  it("it writes neither Node's type for a browser's timer, nor a type that linters forbid", async () => {
    await expectFix({
      'src/node.d.ts':
        'declare namespace NodeJS { interface Timeout { ref(): this } }\ndeclare function setTimeout(run: () => void, ms: number): NodeJS.Timeout;',
      'src/timer.ts': `declare const listen: () => Function;
export class Timer {
  id«¦?: ReturnType<typeof setTimeout>»;
  stop;
  start() { this.id = setTimeout(() => {}, 1); this.stop = listen(); }
}`,
    });
  });

  it('it writes the type that the callers, the tests and the implementations bear out', async () => {
    const workspace = await expectFix({
      'src/tested.ts': `export function ser(x) { if (Array.isArray(x)) return x.length; return x.toUpperCase(); }
function called(x) { return Array.isArray(x) ? x.length : x.toUpperCase(); } called('a');
function both(x«¦: string | string[]») { return Array.isArray(x) ? x.length : x.toUpperCase(); } both('a'); both(['a']);
function kind(x) { return typeof x === 'number' ? x.toFixed() : x.trim(); } kind('a');
function always(x) { return typeof x === 'string' ? x.trim() : x; } always('a');
function instance(x) { return x instanceof Date ? x.getTime() : x; } instance(new Map<1, 1>());
function member(x) { return 'size' in x ? x.size : x; } member(new Date());
function absent(x«¦: string | null») { return x === null ? '' : x.trim(); } absent('a');
export function loose(x«¦: string | null | undefined») { return x == null ? '' : x.trim(); }`,
      'src/used.ts': `declare const data: any;
declare function take(name: string): void;
export function passed(x«¦: string») { take(x); }
export function joined(x) { return 'a' + x; }
export function parsed(x) { return parseInt(x); }
export function overloaded(x) { return new Date(x); }
export function reassigned(x) { x = String(x); take(x); }
function mixed(x) { return [x]; } mixed('a'); mixed(data);`,
      'src/results.ts': `import { «¦Observable, »of } from 'rxjs';
export abstract class Base { abstract load()«¦: Observable<number>»; abstract stop()«¦: void»; abstract name()«¦: string | null»; abstract some(); abstract loose(); }
export class One extends Base { load() { return of(1); } stop() {} name() { return 'a'; } some() {} loose() { return JSON.parse(''); } }
export class Two extends Base { load() { return of(2); } stop() {} name() { return null; } some() { return 1; } loose() { return 1; } }
interface Sized { size()«¦: number» }
export const sized: Sized = { size: () => 1 };
export class Overloaded { find(a: 1); find(a: number) { return a; } }`,
      'src/callbacks.ts': `declare const data: any;
data.reduce((sum, item, index«¦: number») => sum + item);
data.forEach((item«¦: unknown», i«¦: number») => console.log(item, i));
data.forEach((value«¦: unknown», key) => console.log(value, key));
function total(items«¦: number[]») { return items.reduce((sum, item, index) => sum + item, 0); }
export const six = total([1, 2, 3]);`,
    });
    await expectNothingLeft(workspace);
  });

  it('it weakens no model for the sake of code elsewhere, and no injected type', async () => {
    await expectFix({
      'src/models.ts': `export interface User { id: number; name: string; tags: string[]; home: { city: string }; boss: User${N} }
export type Row = { id: number };
export class Item { note«¦?»: string; id = 0; constructor(public size: number) {} }
export const nobody: User = { id: undefined, name: '', tags: [], home: { city: '' }, boss: null };`,
      'src/uses.ts': `import { Item, Row, User } from './models';
${MAYBE}
interface Local { id: number${U} }
export function edit(user: User, item: Item, local: Local): Row {
  user.id = maybe;
  user.name = null;
  user.tags = [undefined];
  user.home.city = undefined;
  item.id = maybe;
  local.id = maybe;
  new Item(maybe);
  return { id: maybe };
}
export class Sure { name!: string; clear() { this.name = undefined; } }`,
      'src/api.ts': `import { Injectable } from '@angular/core';
@Injectable() export class Dep {}
@Injectable() export class Api { constructor(dep: Dep) {} }
export const api = new Api(undefined);`,
    });
  });

  it('a bracket never starts a line', async () => {
    await expectFix({
      'src/a.ts': "export const f = (a: Record<string, 1>) => a«\n  .b¦['b']»;",
    });
  });
});
