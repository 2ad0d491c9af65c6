import { Project } from '../support/compile.mjs';
import { component } from '../support/fixtures.mjs';

const MODEL = `export interface User { name?: string; title?: string; address?: { city: string } }
export class Order { id = 1; }
export class Base { note?: string; }
export function send(text: string) {}
`;
const ACCOUNT = `import { Base, Order, send, User } from './model';
export class Account extends Base {
  owner: User;
  nick?: string;
  alias?: string;

  greet(user: User, prefix) {
    const city = user.address.city;
    send(user.name);
    return this.nick.trim() + city;
  }

  total(items?: number[]) {
    return items.length;
  }
}
`;
const PAGE = `<section>
  <h1 [title]="user.name">{{ user.title }}</h1>
  <ul *ngIf="user.address"><li *ngFor="let row of rows">{{ row.address.city }}</li></ul>
</section>
`;
const page = (
  template,
  { name = 'Page', body = 'user?: User; rows: User[] = [];', imports = '', head = '' } = {},
) =>
  component(template, body, {
    name,
    meta: `imports: [CommonModule${imports}]`,
    head: `import { CommonModule } from '@angular/common';\nimport { input, Input } from '@angular/core';\nimport { User } from './model';\n${head}`,
  });
const FILES = {
  'src/model.ts': MODEL,
  'src/account.ts': ACCOUNT,
  'src/page.ts': page('page.html'),
  'src/page.html': PAGE,
};
const GREET = ACCOUNT.slice(ACCOUNT.indexOf('  greet'), ACCOUNT.indexOf('  total'));
const HEADING = '<h1 [title]="user.name">{{ user.title }}</h1>';
const service = (body) =>
  `import { send, User } from './model';\nexport class Greeter {\n  nick?: string;\n${body}}\n`;

/** Renames whole words in every file, as an editor does. */
const renamed = (names, files = FILES) =>
  Object.fromEntries(
    Object.entries(files).map(([file, text]) => [
      file,
      text?.replace(/\w+/g, (word) => (Object.hasOwn(names, word) ? names[word] : word)) ?? null,
    ]),
  );
const account = (...pairs) => ({
  'src/account.ts': pairs.reduce((text, [from, to]) => text.replace(from, to), ACCOUNT),
});
const withChild = (use, template, body) => ({
  'src/page.ts': page('page.html', {
    imports: ', Child',
    head: "import { Child } from './child';",
  }),
  'src/page.html': PAGE.replace(HEADING, use),
  'src/child.ts': page(template, { name: 'Child', body }),
});

/** The files after each change, and the flagged texts that it makes red. */
const CASES = {
  'a class is renamed': [renamed({ Account: 'Profile', Page: 'Screen' })],
  'a class is renamed with its file': [
    { 'src/account.ts': null, 'src/profile.ts': ACCOUNT.replace('Account', 'Profile') },
  ],
  'a class is renamed with its file, its members and their parameters': [
    renamed(
      {
        Account: 'Profile',
        owner: 'holder',
        greet: 'hello',
        total: 'sum',
        items: 'list',
        nick: 'handle',
        prefix: 'lead',
      },
      { 'src/account.ts': null, 'src/profile.ts': ACCOUNT },
    ),
  ],
  'methods are renamed': [renamed({ greet: 'hello', total: 'sum' })],
  'parameters and locals are renamed': [
    renamed({ user: 'person', prefix: 'lead', city: 'town', items: 'list', row: 'line' }),
  ],
  'properties are renamed': [renamed({ owner: 'holder', nick: 'handle', rows: 'lines' })],
  'what another file declares is renamed': [
    renamed({ name: 'fullName', send: 'post', address: 'home', User: 'Person' }),
  ],
  'a property is renamed with its type': [renamed({ owner: 'member', User: 'Member' })],
  'a method moves to a new service': [
    { ...account([GREET, '']), 'src/greeter.ts': service(GREET) },
  ],
  'a method moves, and one that calls it stays': [
    { ...account([GREET, 'greet() { return 1; }\n']), 'src/greeter.ts': service(GREET) },
  ],
  'a method moves and gets other names': [
    { ...account([GREET, '']), 'src/greeter.ts': service(GREET.replace('greet', 'hello')) },
  ],
  'a method becomes a function of another file': [
    {
      ...account([/ {2}total[^}]*}/, '']),
      'src/total.ts': 'export function total(items?: number[]) { return items.length; }',
    },
  ],
  'a statement is extracted into a method': [
    account(
      ['send(user.name);', 'this.tell(user);'],
      ['  total', 'tell(user: User) { send(user.name); }\n total'],
    ),
  ],
  'markup moves to a child component': [
    withChild('<child-root [user]="user" />', HEADING, '@Input() user?: User;'),
  ],
  'markup moves to a child whose input is a signal of another name': [
    withChild(
      '<child-root [person]="user" />',
      HEADING.replaceAll('user', 'person()'),
      'person = input<User>();',
    ),
  ],
  'a template becomes inline': [{ 'src/page.html': null, 'src/page.ts': page(PAGE) }],
  'control flow becomes blocks': [
    {
      'src/page.html': PAGE.replace(
        /<ul.*/,
        '@if (user.address) {<ul>@for (row of rows; track row) {<li>{{ row.address.city }}</li>}</ul>}',
      ),
    },
  ],
  'markup becomes an else branch, beside a new one with an error': [
    {
      'src/page.html':
        PAGE.replace(HEADING, '<p *ngIf="rows.length; else old">{{ rows[0].name.length }}</p>') +
        `<ng-template #old>${HEADING}</ng-template>`,
    },
    'rows[0].name.«length»',
  ],

  'a method is copied': [
    { 'src/greeter.ts': service('total(items?: number[]) { return items.length; }') },
    '«items».length',
  ],
  'a class is renamed, and gains an error of the same code': [
    renamed({ Account: 'Profile' }, account(['send(', 'this.alias.trim(); send('])),
    '«this.alias».trim',
  ],
  'a method is renamed, and gains an error of the same shape': [
    renamed(
      { total: 'sum', items: 'list' },
      account(['number[]) {', 'number[], more?: number[]) { void more.length;']),
    ),
    '«more».length',
  ],
  'another property takes the place of one that is still there': [
    account(['this.nick.trim', 'this.alias.trim']),
    '«this.alias».trim',
  ],
  'an inherited property takes its place': [
    account(['this.nick.trim', 'this.note.trim']),
    '«this.note».trim',
  ],
  'another member of an imported type takes its place': [
    account(['send(user.name', 'send(user.title']),
    'send(«user.title»)',
  ],
  'another member takes its place in a template': [
    { 'src/page.html': PAGE.replace('user.title', 'user.name') },
    'user.«name»',
  ],
  'another parameter takes its place': [
    account(['number[]) {', 'number[], more?: number[]) {'], ['items.length', 'more.length']),
    '«more».length',
  ],
  'a property goes and one of another type comes': [
    account(['owner: User', 'order: Order']),
    '«order»',
  ],
  'a property goes and one of a primitive type comes': [
    account(['owner: User', 'size: number']),
    '«size»',
  ],
  'an error is guarded, and made again in another file': [
    {
      ...account(['return items.length', 'if (!items) return 0; return items.length']),
      'src/greeter.ts': service('total(items?: number[]) { return items.length; }'),
    },
    '«items».length',
  ],
  'a property is initialised, and another class gets its like': [
    { ...account(['owner: User', 'owner: User = {}']), 'src/greeter.ts': service('owner: User;') },
    '«owner»',
  ],
  'a binding is guarded, and made again in a child': [
    withChild(
      `<child-root [user]="user" /> @if (user) {${HEADING}}`,
      HEADING,
      '@Input() user?: User;',
    ),
    'user.«name»',
    'user.«title»',
  ],
  'a method goes, and another misuses the same value in another way': [
    account([/ {2}total[^}]*}/, 'show(items?: number[]) { console.log(items.length); }']),
    '«items».length',
  ],
  'a statement stays, and has another error after a change of types': [
    account(['items?: number[]', 'items: number']),
    'items.«length»',
  ],
};

describe('the baseline, after a refactoring,', () => {
  let project;
  let recorded;
  beforeAll(() => {
    project = new Project(FILES).record();
    recorded = project.read('baseline.txt');
  });
  const redAfter = (files, settings) => {
    const verdict = project
      .write({ src: null, ...FILES, 'baseline.txt': recorded })
      .write(files)
      .judge(settings);
    expect(verdict.incomplete).toEqual([]);
    return verdict.findings
      .filter(({ baselined }) => !baselined)
      .map(({ identity }) => identity.text);
  };

  for (const [change, [files, ...red]] of Object.entries(CASES)) {
    it(`is ${red.length > 0 ? 'red on what is new' : 'green'} when ${change}`, () => {
      expect(redAfter(files)).toEqual(red);
      expect(project.judge().findings.length).toBeGreaterThanOrEqual(10);
      // A prune follows what has moved, and lets nothing else in.
      expect(redAfter(files, { pruneBaseline: true })).toEqual(red);
      expect(project.judge().staleCount).toBe(0);
    });
  }

  it('follows renames and moves in format 1 too', () => {
    const older = recorded
      .replace('format 2', 'format 1')
      .replace(/(\t\w{4}\.\w{4})\t.*/g, '$1')
      .replace(/# Compilers.*\n/, '');
    for (const change of [
      'a class is renamed with its file',
      'methods are renamed',
      'parameters and locals are renamed',
      'a method moves to a new service',
      'markup moves to a child component',
      'control flow becomes blocks',
      'a method is copied',
    ]) {
      const [files, ...red] = CASES[change];
      expect(redAfter({ ...files, 'baseline.txt': older }))
        .withContext(change)
        .toEqual(red);
    }
  });

  it('follows a span or a code that another compiler has moved, and only then', () => {
    const moved = recorded.replace('«items».length', 'items.«length»').replace('TS7006', 'TS7099');
    expect(redAfter({ 'baseline.txt': moved })).toEqual(['«prefix»', '«items».length']);
    expect(redAfter({ 'baseline.txt': moved.replace(/Angular \d+/, 'Angular 1') })).toEqual([]);
  });
});
