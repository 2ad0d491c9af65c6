// Each edit takes `{ app, owner, pick, factory }`, where `owner` is one of the app's classes.
import { FIXES, POOLS } from './app.mjs';

const listNames = (items) => items.map(({ name }) => name);
const listLists = ({ fields, methods, markup }) => [
  fields,
  methods,
  markup,
  ...methods.map(({ statements }) => statements),
];
const listSites = (owner) => [owner.total, ...listLists(owner).flat()];
const removeOne = (list, pick) => list.splice(pick([...list.keys()]) ?? 0, 1);
const insert = (list, item, pick) => list.splice(pick([...list.keys(), list.length]), 0, item);
const rename = (item, key, name) => item && name && (item[key] = name);

/** Edits that add no error and fix none. After any one of them, every finding must stay accepted. */
export const REFACTORINGS = {
  'rename a class': ({ app, owner, factory }) =>
    rename(owner, 'name', factory.unused('class', listNames(app.classes))),
  'rename a file': ({ app, owner, factory }) =>
    rename(
      owner,
      'file',
      factory.unused(
        'file',
        app.classes.map(({ file }) => file),
      ),
    ),
  'rename a class with its file': (context) => {
    REFACTORINGS['rename a class'](context);
    REFACTORINGS['rename a file'](context);
  },
  'rename a field': ({ owner, pick, factory }) =>
    rename(pick(owner.fields), 'name', factory.unused('field', listNames(owner.fields))),
  'rename a method': ({ owner, pick, factory }) =>
    rename(pick(owner.methods), 'name', factory.unused('method', listNames(owner.methods))),
  'rename a parameter': ({ owner, pick }) =>
    rename(pick(owner.methods), 'parameter', pick(POOLS.parameter)),
  'rename a property everywhere': ({ app }) =>
    (app.property = app.property === 'id' ? 'key' : 'id'),
  'rename a subject everywhere': ({ app }) =>
    (app.subjects[0] = app.subjects[0] === 'user' ? 'person' : 'user'),
  'inline or extract a template': ({ owner }) => (owner.isInline = !owner.isInline),
  'wrap a template': ({ owner, pick }) => (owner.wrapper = pick(['div', 'ng-template'])),
  'move a method': ({ app, owner, pick }) => {
    const { methods } = pick(app.classes);
    if (owner.methods[0] && !listNames(methods).includes(owner.methods[0].name)) {
      methods.push(owner.methods.shift());
    }
  },
  'extract a child component': ({ app, owner, factory }) => {
    const child = factory.class(app);
    if (child.name && child.file) {
      Object.assign(child, { fields: [], methods: [], markup: owner.markup.splice(0) });
      child.total.fix = 'optional';
      owner.children.push(child);
      app.classes.push(child);
    }
  },
};

/** Edits that look like refactorings, and that the baseline may be unsure about. */
export const REWRITES = {
  'change a tag': ({ owner, pick }) => rename(pick(owner.markup), 'tag', pick(POOLS.tag)),
  'change a binding': ({ owner, pick, factory }) => {
    const site = pick(owner.markup);
    rename(site, 'form', site && factory.otherBindingForm(site));
  },
};

export const REMOVALS = {
  fix: ({ owner, pick }) =>
    rename(pick(listSites(owner).filter(({ fix }) => !fix)), 'fix', pick(FIXES)),
  'delete a site': ({ owner, pick }) => removeOne(pick(listLists(owner)), pick),
  'delete a class': ({ app, owner }) =>
    app.classes.length > 1 && app.classes.splice(app.classes.indexOf(owner), 1),
};

export const FRESH_ERRORS = {
  'take a fix away': ({ owner, pick }) =>
    Object.assign(pick(listSites(owner).filter(({ fix }) => fix)) ?? {}, { fix: undefined }),
  'change a type': ({ owner, pick }) => (owner.total.type = pick(['object', 'string | null'])),
  'add a field': ({ owner, pick, factory }) => {
    const name = factory.unused('field', listNames(owner.fields));
    return name && insert(owner.fields, { ...factory.field(name), fix: undefined }, pick);
  },
  'add a method': ({ owner, pick, factory }) => {
    const name = factory.unused('method', listNames(owner.methods));
    return name && insert(owner.methods, factory.method(name), pick);
  },
  'add a statement': ({ owner, pick, factory }) =>
    insert(pick(owner.methods)?.statements ?? [], { ...factory.statement(), fix: undefined }, pick),
  'add markup': ({ owner, pick, factory }) =>
    insert(owner.markup, { ...factory.binding(), fix: undefined }, pick),
  'add a class': ({ app, factory }) => {
    const added = factory.class(app);
    return added.name && added.file && app.classes.push(added);
  },
};
