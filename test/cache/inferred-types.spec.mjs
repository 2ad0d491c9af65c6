import { places, Project } from '../support/compile.mjs';
import { tsconfig } from '../support/fixtures.mjs';

const config = (options = {}) => tsconfig({ strict: true, lib: ['es2022'], ...options });

const model = (name) => `export interface User { name: ${name} }
export type Account = { name: ${name} };
export default class { name!: ${name} }
interface Hidden { name: ${name} }
export declare function hidden(): Hidden;
export declare function isUser(value: unknown): value is User;
export declare const user: User;`;

/** A file's import, the result of its `get`, and how another file reaches a `name` from it. */
const SAME_NAMES = {
  named: ['{ User }', "JSON.parse('{}') as User", 'get()'],
  alias: ['{ Account }', 'null! as Account', 'get()'],
  default: ['User', 'new User()', 'get()'],
  unexported: ['{ hidden }', 'hidden()', 'get()'],
  argument: ['{ User }', 'new Map<1, [User]>()', 'get().get(1)![0]'],
  member: ['{ User }', '{ all: { first: null! as User } }', 'get().all.first'],
  callback: ['{ User }', '<T>(use: (user: User) => T) => use(null!)', 'get()((user) => user)'],
  index: ['{ User }', 'null! as { [id: string]: User }', "get()['a']"],
  intersection: ['{ User }', 'null! as User & { id: 1 }', 'get()'],
  class: ['User', 'User', 'new (get())()'],
  namespace: ['* as all', 'all', 'get().user'],
  conditional: ['{ User }', '<T>(_: T) => null! as T extends 1 ? User : 0', 'get()<1>(1)'],
};

describe('an inferred result type', () => {
  it('has changed when a name in it resolves to another declaration', () => {
    const write = (from) =>
      Object.fromEntries(
        Object.entries(SAME_NAMES).map(([name, [clause, result]]) => [
          `src/${name}.ts`,
          `import ${clause} from './${from}';\nexport function get() { void 0; return ${result}; }`,
        ]),
      );
    const readers = Object.entries(SAME_NAMES).map(([name, [, , path]]) => [
      `src/read-${name}.ts`,
      `import { get } from './${name}';\n${path}.name.length;`,
    ]);
    const project = new Project({
      'tsconfig.json': config(),
      'src/v1.ts': model('string'),
      'src/v2.ts': model('string | null'),
      ...write('v1'),
      ...Object.fromEntries(readers),
    });
    expect(places(project.check())).toEqual([]);
    const { findings } = project.write(write('v2')).check();
    expect(findings.map(({ file }) => file)).toEqual(readers.map(([file]) => file).sort());
  });

  it('is unchanged by an ordinary edit of the body, so no importer is checked', () => {
    const source = (statement) => `import { User } from './v1';
export class Store {
  get<T>(item: T) {
    ${statement}
    const self = { item, user: null! as User, next: () => this, flags: [true, 'a'] as const };
    return self;
  }
  parse() { ${statement} return JSON.parse(''); }
  walk(depth: number) { ${statement} return depth > 0 ? this.walk(depth - 1) : 0; }
}`;
    const project = new Project({
      'tsconfig.json': config(),
      'src/v1.ts': model('string'),
      'src/store.ts': source(''),
      'src/reader.ts': "import { Store } from './store';\nexport const store = new Store();",
    });
    project.check();
    project.write({ 'src/store.ts': source('const other = { a: 1 };\nvoid other;') }).check();
    expect(project.checked).toEqual(['src/store.ts']);
  });

  const cycle = (result) =>
    `import { g } from './b';\nexport function f() { void 0; return ${result}; }`;
  const [OPEN, CLOSED] = [cycle("JSON.parse('')"), cycle('g()')];
  const CYCLE = {
    'src/a.ts': OPEN,
    'src/b.ts': "import { f } from './a';\nexport function g() { void 0; return [f()]; }",
    'src/c.ts': "import { g } from './b';\ng().nope;",
  };

  it('is reported in each file of a cycle, until the cycle is broken', () => {
    const project = new Project({ 'tsconfig.json': config(), ...CYCLE });
    const after = (text) => places(project.write({ 'src/a.ts': text }).check());
    expect([after(OPEN), after(CLOSED), after(OPEN)]).toEqual([
      ['src/c.ts:2:5 TS2339'],
      ['src/a.ts:2:17 TS7023', 'src/b.ts:2:17 TS7023'],
      ['src/c.ts:2:5 TS2339'],
    ]);
  });

  it('follows a cycle that TypeScript does not report', () => {
    const project = new Project({ 'tsconfig.json': config({ noImplicitAny: false }), ...CYCLE });
    const after = (text) => places(project.write({ 'src/a.ts': text }).check());
    expect([after(CLOSED), after(OPEN), after(CLOSED)]).toEqual([[], ['src/c.ts:2:5 TS2339'], []]);
  });
});
