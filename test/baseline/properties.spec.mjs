import * as fc from 'fast-check';
import * as prettier from 'prettier';
import { fresh, Project } from '../support/compile.mjs';
import { component } from '../support/fixtures.mjs';

/** Each holds exactly one strict error. */
const STATEMENTS = [
  'user.name.trim();',
  "take(user?.name, 'a long enough argument', { first: 1.50, second: [0xFF, 2], 'third': true });",
  'void [1].map(async function (n: string) { return n; });',
  'void (x => x);',
  'void new Map<string, string[]>().get("it\'s").map((item) => item).filter((item) => item).join(`, `);',
  'this.label = user ? (user.name) : (null);',
  'void ((flag: boolean): number => { if (flag) { return 1; } });',
];
const MARKUP = [
  '<b>{{ user.name }}</b>',
  `<i class="one two three four five six seven" title="a long title" [id]='user.name + "x"'></i>`,
  '@if (user.name === "a") {<u></u>}',
  '<button type="button" (click)="take(user?.name, \'x\', {a:1})">go</button>',
  '<input ([value])="label">',
  '<x-unknown a="1"></x-unknown>',
  '@for (c of user.name.split(""); track c) {<s>{{c}}</s>}',
];

const list = (items) => fc.array(fc.constantFrom(...items), { minLength: 1, maxLength: 5 });
const app = fc.record({
  methods: fc.array(list(STATEMENTS), { minLength: 1, maxLength: 3 }),
  markup: list(MARKUP),
  isInline: fc.boolean(),
});
const layout = fc.record({
  printWidth: fc.constantFrom(30, 80, 200),
  singleQuote: fc.boolean(),
  semi: fc.boolean(),
  useTabs: fc.boolean(),
  trailingComma: fc.constantFrom('all', 'none'),
  arrowParens: fc.constantFrom('always', 'avoid'),
  quoteProps: fc.constantFrom('as-needed', 'preserve'),
  endOfLine: fc.constantFrom('lf', 'crlf'),
  htmlWhitespaceSensitivity: fc.constantFrom('css', 'strict', 'ignore'),
});

function filesOf({ methods, markup, isInline }) {
  const members = methods.map(
    (body, i) => `m${i}(user?: { name: string }) {\n${body.join('\n')}\n}`,
  );
  const body = `user?: { name: string };\nlabel = '';\ntake = take;\n${members.join('\n')}`;
  const head = 'function take(a: string, b: string, c: object) {}';
  return {
    'src/a.ts': component(isInline ? markup.join('') : 'a.html', body, { head }),
    'src/a.html': markup.join(''),
  };
}

async function formatted(files, options) {
  return {
    'src/a.ts': await prettier.format(`// moved\n\n${files['src/a.ts']}`, {
      ...options,
      parser: 'typescript',
    }),
    'src/a.html': await prettier.format(`<!-- moved -->\n${files['src/a.html']}`, {
      ...options,
      parser: 'angular',
    }),
  };
}

describe('for random apps, the baseline', () => {
  it('[slow] stays green through layout-only edits', async () => {
    const project = new Project();
    const property = fc.asyncProperty(app, layout, async (code, options) => {
      project.write(filesOf(code)).record();
      const verdict = project.write(await formatted(filesOf(code), options)).judge();
      expect([fresh(verdict), verdict.staleCount, verdict.incomplete]).toEqual([[], 0, []]);
      expect(verdict.findings.length).toBe(code.methods.flat().length + code.markup.length);
    });
    await fc.assert(property, { seed: 3, numRuns: 30 });
  });

  it('turns red on one inserted error, even when another is fixed and the layout changes', async () => {
    const project = new Project();
    const property = fc.asyncProperty(
      app,
      layout,
      fc.nat(),
      fc.nat(),
      fc.nat(),
      async (code, options, where, at, what) => {
        project.write(filesOf(code)).record();
        const lists = structuredClone([code.markup, ...code.methods]);
        const target = lists[where % lists.length];
        const pool = target === lists[0] ? MARKUP : STATEMENTS;
        const added = pool[what % pool.length];
        const fixed = target.findIndex((item) => item !== added);
        target.splice(fixed, fixed < 0 ? 0 : 1);
        target.splice(at % (target.length + 1), 0, added);
        const edited = filesOf({ ...code, markup: lists[0], methods: lists.slice(1) });
        expect(fresh(project.write(await formatted(edited, options)).judge())).toHaveSize(1);
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 30 });
  });
});
