import { rmSync } from 'node:fs';
import * as fc from 'fast-check';
import { Project } from '../support/compile.mjs';
import { component } from '../support/fixtures.mjs';

/** Each has exactly one strict error. They take the names of a parameter, a field and a member. */
const STATEMENTS = [
  (p, f, m) => `${p}.${m}?.trim();`,
  (p, f, m) => `console.log(this.${f}.${m});`,
  (p, f, m) => `take(${p}?.${m});`,
  (p, f, m) => `take(this.${f}?.${m});`,
  (p) => `void [${p}].map(function () { return this; });`,
];
const MARKUP = [
  (f, m) => `<b>{{ ${f}.${m} }}</b>`,
  (f, m) => `<i [id]="${f}.${m}"></i>`,
  (f, m) => `@if (${f}.${m}) {<u></u>}`,
];
const indexes = (list) => fc.array(fc.nat(list.length - 1), { minLength: 1, maxLength: 3 });
const classes = fc.array(
  fc.record({
    methods: fc.array(indexes(STATEMENTS), { minLength: 1, maxLength: 3 }),
    markup: indexes(MARKUP),
  }),
  { minLength: 2, maxLength: 3 },
);

function modelOf(shapes) {
  let count = 0;
  const fresh = (stem) => `${stem}${count++}`;
  return {
    fresh,
    member: 'name',
    field: 'user',
    classes: shapes.map(({ methods, markup }) => ({
      name: fresh('View'),
      file: fresh('view'),
      markup: [...markup],
      methods: methods.map((body) => ({ name: fresh('run'), parameter: 'given', body })),
    })),
  };
}

const pick = (list, n) => list[n % list.length];
const REFACTORINGS = [
  (app, own) => (own.name = app.fresh('Renamed')),
  (app, own) => (own.file = app.fresh('moved')),
  (app, own) => (own.isInline = !own.isInline),
  (app, own) => (own.wrapper = own.wrapper ? undefined : 'ng-template'),
  (app, own, n) => Object.assign(pick(own.methods, n) ?? {}, { name: app.fresh('renamed') }),
  (app, own, n) => Object.assign(pick(own.methods, n) ?? {}, { parameter: app.fresh('value') }),
  (app, own, n) => pick(app.classes, n).methods.push(...own.methods.splice(0, 1)),
  (app, own, n) => pick(app.classes, n).markup.push(...own.markup.splice(0, 1)),
  (app, own) =>
    app.classes.push({
      name: app.fresh('Part'),
      file: app.fresh('part'),
      markup: own.markup.splice(0, 2),
      methods: own.methods.splice(1),
    }),
  (app) => (app.member = app.fresh('label')),
  (app) => (app.field = app.fresh('person')),
];

function filesOf({ classes: all, member, field }) {
  const entries = all.flatMap(({ name, file, markup, methods, isInline, wrapper, planted }) => {
    const inner = markup.map((index) => MARKUP[index](field, member)).join('\n');
    const template =
      (wrapper ? `<${wrapper} #part>${inner}</${wrapper}>` : inner) + (planted?.markup ?? '');
    const members = methods.map(
      (method) =>
        `${method.name}(${method.parameter}?: User) {\n${method.body.map((index) => STATEMENTS[index](method.parameter, field, member)).join('\n')}\n}`,
    );
    const body = [`${field}?: User; extra?: User;`, ...members, planted?.method ?? ''].join('\n');
    const head = "import { take, User } from './model';";
    return [
      [`src/${file}.ts`, component(isInline ? template : `${file}.html`, body, { name, head })],
      ...(isInline ? [] : [[`src/${file}.html`, template]]),
    ];
  });
  return {
    ...Object.fromEntries(entries),
    'src/model.ts': `export interface User { ${member}?: string }\nexport function take(text: string) {}`,
  };
}

describe('for random refactorings with one planted error, the baseline', () => {
  it('shows the planted one alone', async () => {
    const project = new Project({ 'src/model.ts': '' });
    const step = fc.tuple(fc.nat(REFACTORINGS.length - 1), fc.nat(), fc.nat());
    const property = fc.asyncProperty(
      classes,
      fc.array(step, { minLength: 1, maxLength: 4 }),
      fc.nat(),
      fc.nat(),
      async (shapes, steps, where, what) => {
        const app = modelOf(shapes);
        rmSync(project.path('baseline.txt'), { force: true });
        const { length } = project
          .write({ src: null, ...filesOf(app) })
          .record()
          .check().findings;
        steps.forEach(([kind, which, n]) => REFACTORINGS[kind](app, pick(app.classes, which), n));
        pick(app.classes, where).planted =
          what % 2
            ? { markup: pick(MARKUP, what)('extra', app.member) }
            : {
                method: `added(other?: User) { ${pick(STATEMENTS.slice(0, 4), what >> 1)('this.extra', 'extra', app.member)} }`,
              };
        const { findings } = project.write({ src: null, ...filesOf(app) }).judge();
        const red = findings
          .filter(({ baselined }) => !baselined)
          .map(({ identity }) => identity.text);
        expect([findings.length, red])
          .withContext(JSON.stringify([shapes, steps]))
          .toEqual([length + 1, [jasmine.stringContaining('extra')]]);
      },
    );
    await fc.assert(property, { seed: 5, numRuns: Number(process.env.RUNS ?? 25) });
  });
});
