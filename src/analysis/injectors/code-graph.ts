import type { ClassCode, SourceSummary, Value } from '../../model/code-summary';
import { computeLazily, memoize } from '../../util/collections';
import { compareText } from '../../util/words';
import { CORE } from './file-names';
import type { CodeModule, PackageModules } from './package-modules';
import { IMPLEMENTATION_KEY, NOTHING } from './value-reader';

/**
 * A value, and the module whose names it uses. Each top-level declaration has one `Item`, so it can
 * stand for a token. A `null` in a package's module is something of a package that cannot be read.
 */
export interface Item<T extends Value = Value> {
  readonly module: CodeModule;
  readonly value: T;
  readonly name?: string;
  /** Whether the item is the whole module, as in `import * as a`. */
  readonly isNamespace?: boolean;
  /** For a member that is not known, the item that it belongs to. */
  readonly owner?: Item;
}

export type ClassItem = Item<ClassCode>;
type ValueOfKind<K> = Extract<Value, { kind: string }> & { kind: K };

function createEmptyModule(file: string, isPackage: boolean): CodeModule {
  return { file, isPackage, imports: {}, exports: {}, exportsAll: [], findValue: () => undefined };
}

/** Angular's core is not read. It provides its own tokens, and no others. */
export const CORE_MODULE: CodeModule = {
  ...createEmptyModule(CORE, true),
  findValue: () => NOTHING,
};
/** A value of the app that could be anything. */
export const UNKNOWN: Item = { module: createEmptyModule('', false), value: null };
const UNREADABLE: Item = { module: createEmptyModule('', true), value: null };
const INERT: Item = { ...UNREADABLE, value: NOTHING };
/** Limits how far names, calls and lists are followed, because they can refer to each other. */
const MAX_DEPTH = 30;

export function hasKind<K extends string>(item: Item, kind: K): item is Item<ValueOfKind<K>> {
  const { value } = item;
  return typeof value === 'object' && value !== null && 'kind' in value && value.kind === kind;
}

export function hasRole(item: Item, ...roles: string[]): item is ClassItem {
  return hasKind(item, 'class') && roles.includes(item.value.role ?? '');
}

export function isCoreExport(item: Item, name: string): boolean {
  return item.module === CORE_MODULE && item.name === name;
}

export function getOwn<T>(record: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

/** Follows names through the summaries of the app's files and of its packages. */
export class CodeGraph {
  readonly sources: ReadonlyMap<CodeModule, SourceSummary>;
  private readonly sourcesByFile: ReadonlyMap<string, CodeModule>;
  /** The constants that some code changes, so that their initial value is not all of it. */
  private readonly changed = new Set<Item>();

  constructor(
    summaries: readonly SourceSummary[],
    private readonly packages: PackageModules,
  ) {
    this.sources = new Map(
      [...summaries]
        .sort((a, b) => compareText(a.file, b.file))
        .map((summary) => [
          { ...summary, isPackage: false, findValue: (name) => getOwn(summary.declarations, name) },
          summary,
        ]),
    );
    this.sourcesByFile = new Map([...this.sources.keys()].map((module) => [module.file, module]));
    const changed = [...this.sources].flatMap(([module, { changedNames }]) =>
      changedNames.map((name) => this.findInApp(module, name)),
    );
    changed.forEach((item) => item && !hasKind(item, 'class') && this.changed.add(item));
  }

  /** Lists the top-level classes of the app. */
  readonly listClasses = computeLazily((): ClassItem[] =>
    [...this.sources]
      .flatMap(([module, { declarations }]) =>
        Object.keys(declarations).flatMap((name) => this.getDeclarations(module)(name) ?? []),
      )
      .filter((item) => hasKind(item, 'class')),
  );

  /** Whether the app's code uses an import of a package. The pattern is for `package#name`. */
  usesImport(pattern: RegExp): boolean {
    return [...this.sources.keys()].some(({ imports }) =>
      Object.values(imports).some((names) => pattern.test(names.join('#'))),
    );
  }

  /** Finds a top-level declaration of the app by its `file#name`. */
  findById(id: string): Item | undefined {
    const [, file = '', name = ''] = /^(.*)#(.*)$/s.exec(id) ?? [];
    const module = this.sourcesByFile.get(file);
    return module && this.getDeclarations(module)(name || 'default');
  }

  /** Finds an export of a package, as a module would import it. */
  findImport(module: CodeModule, from: string, name: string): Item {
    return this.findExport(this.findModule(module, from), name, new Set()) ?? UNREADABLE;
  }

  /** Returns what a value stands for: for a name, the declaration behind all its aliases. */
  evaluate(module: CodeModule, value: Value, depth = 0): Item {
    if (typeof value !== 'string') {
      return { module, value };
    }
    const [first = '', ...members] = value.split('.');
    let item = depth > MAX_DEPTH ? UNKNOWN : this.findName(module, first, new Set());
    for (const member of [...members, undefined]) {
      if (this.changed.has(item)) {
        return this.getChanged(item);
      }
      item =
        typeof item.value === 'string' ? this.evaluate(item.module, item.value, depth + 1) : item;
      item = member === undefined ? item : this.findMember(item, member);
    }
    return item;
  }

  /** Finds the app's declaration that a dotted name starts with. It opens no package. */
  findInApp(module: CodeModule, name: string): Item | undefined {
    const [first = '', ...members] = name.split('.');
    const from = getOwn(module.imports, first)?.[0];
    let item =
      from === undefined || this.sourcesByFile.has(from)
        ? this.findName(module, first, new Set())
        : undefined;
    for (const member of members) {
      item = item?.isNamespace ? this.findMember(item, member) : item;
    }
    return item?.module.isPackage ? undefined : item;
  }

  /** Returns a property of an object, or of a class's metadata. */
  getProperty(item: Item, key: string): Item | undefined {
    const value = hasKind(item, 'object')
      ? getOwn(item.value.properties, key)
      : hasKind(item, 'class')
        ? getOwn(item.value.metadata, key)
        : undefined;
    return value === undefined ? undefined : this.evaluate(item.module, value);
  }

  getText(item: Item, key: string): string | undefined {
    const property = this.getProperty(item, key);
    const value = property && hasKind(property, 'literal') ? property.value.value : undefined;
    return typeof value === 'string' ? value : undefined;
  }

  /** Returns what a function that consists of one `return` gives. */
  getResult(item: Item): Item | undefined {
    return hasKind(item, 'function') && item.value.result !== undefined
      ? this.evaluate(item.module, item.value.result)
      : undefined;
  }

  /** Lists the items of nested lists. Compiled code wraps some lists in a function. */
  flatten(item: Item | undefined, depth = 0): Item[] {
    const result = item?.name === undefined && item && this.getResult(item);
    if (!item || depth > MAX_DEPTH) {
      return item ? [UNKNOWN] : [];
    }
    return Array.isArray(item.value)
      ? (item.value as readonly Value[]).flatMap((value) =>
          this.flatten(this.evaluate(item.module, value), depth + 1),
        )
      : result
        ? this.flatten(result, depth + 1)
        : [item];
  }

  /** Lists the items of a list in a class's metadata. They are the same objects for each call. */
  listMetadata(item: Item, key: string): Item[] {
    return this.getMetadataLists(item)(key);
  }

  private readonly getMetadataLists = memoize((item: Item) =>
    memoize((key: string) => this.flatten(this.getProperty(item, key))),
  );

  /** Lists a class and its base classes, as far as they are known. */
  readonly listClassAndBases = memoize((item: ClassItem): ClassItem[] => {
    const classes = new Set([item]);
    for (const { module, value } of classes) {
      const base = this.evaluate(module, value.base ?? NOTHING);
      if (hasKind(base, 'class')) {
        classes.add(base);
      }
    }
    return [...classes];
  });

  /**
   * Adds to a set all that the value of an item could be made from. Code can only put a token into a
   * list of providers if it names that token, itself or through other constants and functions.
   *
   * @param listInClass Lists the values of a class that count as a part of it.
   */
  collectMentions(
    start: Item,
    found: Set<Item>,
    listInClass: (code: ClassCode) => (Value | undefined)[],
  ): void {
    const pending = [start];
    for (let item; (item = pending.pop());) {
      if (found.size < found.add(item).size) {
        const { module } = item;
        const parts = hasKind(item, 'class') ? listInClass(item.value) : listParts(item);
        parts.forEach((part) => part !== undefined && pending.push(this.evaluate(module, part)));
        pending.push(
          ...(item.isNamespace ? this.listExports(module) : item.owner ? [item.owner] : []),
        );
      }
    }
  }

  listExports(module: CodeModule, seen = new Set<CodeModule>()): Item[] {
    if (seen.size === seen.add(module).size) {
      return [];
    }
    return [
      ...Object.values(module.exports).map((name) => this.evaluate(module, name)),
      ...module.exportsAll.flatMap((from) => {
        const other = this.findModule(module, from);
        return 'value' in other ? other : this.listExports(other, seen);
      }),
    ];
  }

  private findMember(item: Item, member: string): Item {
    if (item.isNamespace) {
      return this.findExport(item.module, member, new Set()) ?? INERT;
    }
    const value = hasKind(item, 'class')
      ? this.listClassAndBases(item)
          .map(({ module, value: { statics } }) => ({ module, value: getOwn(statics, member) }))
          .find((found) => found.value !== undefined)
      : hasKind(item, 'object') && !('...' in item.value.properties)
        ? { module: item.module, value: getOwn(item.value.properties, member) }
        : undefined;
    // A member that is not known can be any part of its owner.
    return value?.value === undefined
      ? this.getUnknownMember(item)
      : this.getMembers(item)(member, value as Item);
  }

  private readonly getChanged = memoize(({ module, value }: Item): Item => ({
    module,
    value: [value, null],
  }));

  private readonly getUnknownMember = memoize((owner: Item): Item => ({
    module: owner.module,
    value: NOTHING,
    owner,
  }));

  private readonly getMembers = memoize((owner: Item) => {
    const members = new Map<string, Item>();
    return (member: string, { module, value }: Item): Item => {
      const name = `${owner.name ?? ''}.${member}`;
      return members
        .set(member, members.get(member) ?? { module, value, name })
        .get(member) as Item;
    };
  });

  private findName(module: CodeModule, name: string, seen: Set<string>): Item {
    const [from, exported] = getOwn(module.imports, name) ?? [];
    if (from === undefined || exported === undefined) {
      return this.getDeclarations(module)(name) ?? INERT;
    }
    const target = this.findModule(module, from);
    // The app's files do not list the types that they export.
    return this.findExport(target, exported, seen) ?? (isSource(target) ? INERT : UNREADABLE);
  }

  private findExport(module: CodeModule | Item, name: string, seen: Set<string>): Item | undefined {
    if ('value' in module || name === '*') {
      return 'value' in module ? module : this.getNamespace(module);
    }
    const local = module === CORE_MODULE ? name : getOwn(module.exports, name);
    if (seen.size === seen.add(`${module.file}#${name}`).size) {
      return undefined;
    }
    if (local !== undefined) {
      return this.findName(module, local, seen);
    }
    const found = module.exportsAll.flatMap(
      (from) => this.findExport(this.findModule(module, from), name, seen) ?? [],
    );
    return found.find((item) => item.name !== undefined) ?? found[0];
  }

  /** Returns an imported module, or the value that all its exports have if it is not read. */
  private findModule(importer: CodeModule, from: string): CodeModule | Item {
    const source = from === CORE ? CORE_MODULE : this.sourcesByFile.get(from);
    if (source ?? (!importer.isPackage && /^(\.|\/|\w:)/.test(from))) {
      return source ?? (from.endsWith('.json') ? INERT : UNKNOWN);
    }
    const module = from.startsWith(`${CORE}/`)
      ? 'not-angular'
      : this.packages.find(from, importer.file);
    return module === 'unreadable' ? UNREADABLE : module === 'not-angular' ? INERT : module;
  }

  private readonly getNamespace = memoize((module: CodeModule): Item => ({
    module,
    value: NOTHING,
    isNamespace: true,
  }));

  private readonly getDeclarations = memoize((module: CodeModule) =>
    memoize((name: string): Item | undefined => {
      const value = module.findValue(name);
      return value === undefined ? undefined : { module, value, name };
    }),
  );
}

function isSource(module: CodeModule | Item): boolean {
  return !('value' in module) && !module.isPackage;
}

/** Lists the values that can end up in the value of an item, which is no class. */
function listParts(item: Item): readonly Value[] {
  if (hasKind(item, 'object')) {
    return Object.entries(item.value.properties)
      .filter(([key]) => !IMPLEMENTATION_KEY.test(key) && key !== 'useValue')
      .map(([, value]) => value);
  }
  if (hasKind(item, 'call')) {
    return [item.value.callee, ...item.value.args];
  }
  if (hasKind(item, 'function') || hasKind(item, 'other')) {
    return item.value.mentions;
  }
  return Array.isArray(item.value)
    ? (item.value as readonly Value[])
    : typeof item.value === 'string'
      ? [item.value]
      : [];
}
