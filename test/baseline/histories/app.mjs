// A model of a small app with strict errors. All names come from small pools, so that unrelated code
// often looks alike. Each place that can have an error is a "site", and is printed on a line of its own.
import { component } from '../../support/fixtures.mjs';

export const POOLS = {
  class: ['Cart', 'Card', 'List', 'Menu', 'Page'],
  file: ['cart', 'card', 'list', 'menu', 'page'],
  field: ['loading', 'open', 'busy', 'wide', 'done'],
  method: ['save', 'load', 'show', 'send', 'copy'],
  parameter: ['item', 'value'],
  subject: ['user', 'owner'],
  tag: ['b', 'i', 'h1'],
};

/** Each takes the text of a read that may fail, such as `this.user.id`. */
const STATEMENTS = [
  (read) => `console.log(${read});`,
  (read) => `void ${read};`,
  (read) => `this.count = ${read}?.length ?? 0;`,
  (read) => `if (${read}) { this.count++; }`,
];
const BINDINGS = [
  (tag, read) => `<${tag}>{{ ${read} }}</${tag}>`,
  (tag, read) => `<${tag} [class.on]="${read}"></${tag}>`,
  (tag, read) => `<${tag} [ngClass]="{ on: ${read} }"></${tag}>`,
];
export const FIXES = ['optional', 'guard', 'alias'];

/** Draws the parts of an app. Each site gets an id that it keeps through all edits. */
export function createFactory(pick) {
  let count = 0;
  const site = (properties) => ({ id: count++, fix: pick([...FIXES, ...Array(6)]), ...properties });
  const several = (create) => Array.from({ length: pick([1, 2, 3]) }, create);
  const factory = {
    unused: (pool, taken) => pick(POOLS[pool].filter((name) => !taken.includes(name))),
    field: (name) => site({ kind: 'field', name }),
    statement: () => site({ kind: 'statement', form: pick(STATEMENTS), subject: pick([0, 1]) }),
    binding: () =>
      site({ kind: 'binding', form: pick(BINDINGS), subject: pick([0, 1]), tag: pick(POOLS.tag) }),
    method: (name) =>
      site({
        kind: 'method',
        name,
        parameter: pick(POOLS.parameter),
        // A word of its own in half of the methods. The others can have the very same body.
        label: pick(['', `step${count}`]),
        statements: several(factory.statement),
      }),
    class: ({ classes }) => {
      const drawNamed = (pool, create) =>
        [...new Set(several(() => pick(POOLS[pool])))].map((name) => create(name));
      return {
        name: factory.unused(
          'class',
          classes.map(({ name }) => name),
        ),
        file: factory.unused(
          'file',
          classes.map(({ file }) => file),
        ),
        isInline: pick([true, false]),
        children: [],
        fields: drawNamed('field', factory.field),
        methods: drawNamed('method', factory.method),
        markup: several(factory.binding),
        total: site({ kind: 'total', type: 'number | null' }),
      };
    },
    app: () => {
      const app = { classes: [], subjects: [...POOLS.subject], property: 'id' };
      for (let left = pick([2, 3]); left > 0; left--) {
        app.classes.push(factory.class(app));
      }
      return app;
    },
    otherBindingForm: ({ form }) => pick(BINDINGS.filter((other) => other !== form)),
  };
  return factory;
}

function printStatement({ form, subject, fix }, { subjects, property }) {
  const value = `this.${subjects[subject]}`;
  return {
    optional: form(`${value}?.${property}`),
    guard: `if (${value}) { ${form(`${value}.${property}`)} }`,
    alias: `{ const known = ${value}; if (known) { ${form(`known.${property}`)} } }`,
    undefined: form(`${value}.${property}`),
  }[fix];
}

function printBinding({ form, subject, tag, fix }, { subjects, property }) {
  const value = subjects[subject];
  return {
    optional: form(tag, `${value}?.${property}`),
    guard: `@if (${value}) {${form(tag, `${value}.${property}`)}}`,
    alias: `@if (${value}; as known) {${form(tag, `known.${property}`)}}`,
    undefined: form(tag, `${value}.${property}`),
  }[fix];
}

/** Returns the files of an app. A line with a site ends in a comment with the site's id. */
export function printApp(app, folder) {
  const files = { [`${folder}/model.ts`]: `export interface User { ${app.property}: string }` };
  for (const {
    name,
    file,
    isInline,
    wrapper,
    children,
    fields,
    methods,
    markup,
    total,
  } of app.classes) {
    const shown = children.filter((child) => app.classes.includes(child));
    const lines = markup.map((site) => `${printBinding(site, app)}<!-- #${site.id} -->`);
    const template = [
      ...(wrapper ? [`<${wrapper}>`, ...lines, `</${wrapper}>`] : lines),
      ...shown.map((child) => `<${child.name.toLowerCase()}-root />`),
    ].join('\n');
    const members = [
      ...fields.map((site) => `${site.name}${site.fix ? ' = false' : ': boolean'}; // #${site.id}`),
      `${app.subjects.map((subject) => `${subject}?: User;`).join(' ')} count = 0; qty!: ${total.type};`,
      `total(): number { return this.qty${total.fix ? ' as never' : ''}; } // #${total.id}`,
      ...methods.flatMap((method) => [
        `${method.name}(${method.parameter}${method.fix ? ': string' : ''}) { // #${method.id}`,
        ...method.statements.map((site) => `${printStatement(site, app)} // #${site.id}`),
        `return ${method.parameter}${method.label && ` + '${method.label}'`}; }`,
      ]),
    ];
    files[`${folder}/${file}.ts`] = component(
      isInline ? `\n${template}\n` : `${file}.html`,
      members.join('\n'),
      {
        name,
        meta: `imports: [${['CommonModule', ...shown.map((child) => child.name)]}]`,
        head: [
          "import { CommonModule } from '@angular/common';",
          "import { User } from './model';",
          ...shown.map((child) => `import { ${child.name} } from './${child.file}';`),
        ].join('\n'),
      },
    );
    Object.assign(files, isInline ? {} : { [`${folder}/${file}.html`]: template });
  }
  return files;
}

/** Describes each site of an app as a reader sees it, by its id. */
export function describeSites(app) {
  const sites = new Map();
  const describeList = (list, print, details) =>
    list.forEach((site) =>
      sites.set(site.id, {
        ...details,
        kind: site.kind,
        isError: !site.fix,
        name: site.name,
        subject: site.subject,
        type: site.type,
        text: print(site),
        // Each two lines in a row, of the list that the site is in.
        pairs: list.slice(1).map((item, before) => print(list[before]) + print(item)),
        ownerName: details.owner.name,
        methodName: details.method?.name,
      }),
    );
  const printBody = ({ statements, label }) =>
    statements.map((site) => printStatement(site, app)).join() + label;
  for (const owner of app.classes) {
    describeList(owner.fields, ({ name }) => name, { owner });
    describeList(owner.markup, (site) => printBinding(site, app), { owner });
    describeList(owner.methods, printBody, { owner });
    describeList([owner.total], () => 'total', { owner });
    owner.methods.forEach((method) =>
      describeList(method.statements, (site) => printStatement(site, app), { owner, method }),
    );
  }
  return sites;
}
