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
const FLAGS = `export class Flags {
  ready: boolean;
  busy: boolean;
}
export function shout(words) { return words.toUpperCase(); }
`;
const list = (type) =>
  page('<ul><list-root [count]="qty" /></ul>', {
    name: 'List',
    body: `@Input() count = 0; qty!: ${type}; label(): number { return this.qty; }`,
  });
const FILES = {
  'src/flags.ts': FLAGS,
  'src/list.ts': list('number | null'),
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
  'a method moves and gets other names': [
    { ...account([GREET, '']), 'src/greeter.ts': service(GREET.replace('greet', 'hello')) },
  ],
  'a method becomes a function of another file': [
    {
      ...account([/ {2}total[^}]*}/, '']),
      'src/total.ts': 'export function total(items?: number[]) { return items.length; }',
    },
  ],
  'a function is renamed with its parameter': [renamed({ shout: 'yell', words: 'phrase' })],
  'fields in a row are renamed': [renamed({ ready: 'isReady', busy: 'isBusy' })],
  'a class of fields is renamed with its file': [
    { 'src/flags.ts': null, 'src/state.ts': FLAGS.replace('Flags', 'State') },
  ],
  'a callback becomes an observer': [
    account(['send(user.name);', '[0].forEach({ next: () => send(user.name) }.next);']),
  ],
  'an argument is added beside the flagged one': [account(['+ city;', '+ city + prefix;'])],
  'the tag of a binding changes': [{ 'src/page.html': PAGE.replaceAll('h1', 'h2') }],
  'an expression moves to another binding of its element': [
    { 'src/page.html': PAGE.replace('[title]="user.name"', '[ngClass]="{ on: user.name }"') },
  ],
  'a value that may be null may now be undefined': [{ 'src/list.ts': list('number | undefined') }],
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
  'a method is renamed, and its body changes too much to be recognised': [
    renamed(
      { total: 'sum', items: 'list' },
      account(['number[]) {', 'number[], more?: number[]) { void more.length;']),
    ),
    '«more».length',
    '«list».length',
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
  'a field is initialised with another type, and an unrelated class gains its like': [
    {
      'src/flags.ts': FLAGS.replace('ready: boolean', 'ready = false'),
      'src/greeter.ts': service('ready: boolean;'),
    },
    '«ready»',
  ],
  'a field is deleted, and an unrelated class gains its like': [
    {
      'src/flags.ts': FLAGS.replace('busy: boolean;', ''),
      'src/greeter.ts': service('busy: boolean;'),
    },
    '«busy»',
  ],
  'a binding is fixed with an alias, and made again in a child': [
    withChild(
      `<child-root [user]="user" /> @if (user; as known) {${HEADING.replaceAll('user', 'known')}}`,
      HEADING,
      '@Input() user?: User;',
    ),
    'user.«name»',
    'user.«title»',
  ],
  'a binding is fixed with an alias, and made again on another tag': [
    {
      'src/page.html': PAGE.replace(
        '{{ user.title }}</h1>',
        '@if (user; as known) { {{ known.title }} }</h1><p>{{ user.title }}</p>',
      ),
    },
    'user.«title»',
  ],
  'an error is fixed with a local, and made again in another class': [
    {
      ...account(['return items.length', 'const all = items ?? []; return all.length']),
      'src/greeter.ts': service('total(items?: number[]) { return items.length; }'),
    },
    '«items».length',
  ],
  'an error is fixed, and the same text is wrong elsewhere in its method': [
    account(['return items.length', 'console.log(items.length); return items?.length']),
    '«items».length',
  ],
  'a statement is deleted, and the same text is wrong in an unrelated one': [
    account(
      ['const city = user.address.city;', "const city = '';"],
      ['return this.nick', 'alert(user.address.city); return this.nick'],
    ),
    '«user.address».city',
  ],
  'a function goes, and one with another body takes its place': [
    { 'src/flags.ts': FLAGS.replace(/shout.*/, 'charge(card) { return card.pay(); }') },
    '«card»',
  ],
  'a class of two fields goes, and one with two others comes': [
    {
      'src/flags.ts': null,
      'src/modal.ts': 'export class Modal { open: boolean; wide: boolean; }',
    },
    '«open»',
    '«wide»',
  ],
  'a value that may be null becomes an object': [
    { 'src/list.ts': list('{ amount: number }') },
    '«count»="qty"',
    '«return» this.qty',
  ],
  'a value that may be null becomes a string that may be null': [
    { 'src/list.ts': list('string | null') },
    '«count»="qty"',
    '«return» this.qty',
  ],
  'a statement is extracted, and its method stays': [
    account(
      ['send(user.name);', 'this.tell(user);'],
      ['  total', 'tell(user: User) { send(user.name); }\n total'],
    ),
    'send(«user.name»)',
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

  it('says that a new error may have moved, with a command that accepts it', () => {
    const [files] = CASES['a statement is extracted, and its method stays'];
    redAfter(files);
    expect(project.judge().notes.slice(-2)).toEqual([
      'src/account.ts:13 TS2345: this may be an old finding that moved from Account > greet in src/account.ts.',
      jasmine.stringMatching(
        / --update-baseline --accept-only TS2345 --accept-path src\/account.ts$/,
      ),
    ]);
    const accept = { updateBaseline: true, acceptOnly: ['TS2345'], acceptPath: ['src/account.ts'] };
    expect(redAfter(files, accept)).toEqual([]);
    redAfter(
      CASES['a field is initialised with another type, and an unrelated class gains its like'][0],
    );
    expect(project.judge().notes.join()).not.toContain('moved');
  });

  for (const [format, fields] of [
    [1, 5],
    [2, 6],
  ]) {
    it(`follows renames and moves in format ${format} too`, () => {
      const older = recorded
        .replace('format 3', `format ${format}`)
        .replace(/.*\t.*/g, (line) => line.split('\t').slice(0, fields).join('\t'))
        .replace(format === 1 ? /# Compilers.*\n/ : '', '');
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
  }

  it('follows a span or a code that another compiler has moved, and only then', () => {
    const moved = recorded.replace('«items».length', 'items.«length»').replace('TS7006', 'TS7099');
    expect(redAfter({ 'baseline.txt': moved })).toEqual(['«prefix»', '«items».length']);
    expect(redAfter({ 'baseline.txt': moved.replace(/Angular \d+/, 'Angular 1') })).toEqual([]);
  });
});
