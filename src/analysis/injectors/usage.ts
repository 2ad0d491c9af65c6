import type { Injection, Value } from '../../model/code-summary';
import { type ClassItem, type CodeGraph, hasKind, hasRole, type Item } from './code-graph';
import type { CodeModule } from './package-modules';
import { DECLARABLE_ROLES, type Scopes } from './scopes';
import { IMPLEMENTATION_KEY } from './value-reader';

/** The keys of metadata that make a directive available, and do not use it. */
const SCOPE_KEY = /^(declarations|imports|exports)$/;

/** Finds the app's own declarations that the running app can reach. */
export class Usage {
  /** Everything counts as used in a library, and where the NgModules cannot be read. */
  readonly used = new Set<Item>();
  /** The declarations that are used as values. A token can only be provided if it is among them. */
  readonly mentioned = new Set<Item>();
  /** The declarations that the members of a class use as values, such as a dialog's component. */
  readonly mentionedInClass = new Set<Item>();
  readonly isApp: boolean;

  constructor(
    private readonly graph: CodeGraph,
    private readonly scopes: Scopes,
  ) {
    this.isApp = [...graph.sources.values()].some(({ bootstraps }) => bootstraps.length > 0);
    const usesAll = !this.isApp || scopes.hasUnknownDeclarations();
    for (const [module, { statements, bootstraps, declarations }] of graph.sources) {
      this.visit(module, [statements, ...bootstraps.flatMap(({ root, config }) => [root, config])]);
      this.visit(module, usesAll ? Object.keys(declarations) : [], []);
    }
    for (const item of graph.listClasses().filter(({ value }) => value.hasOtherDecorator)) {
      [this.used, this.mentioned].forEach((set) => set.add(item));
    }
    // The loop also reaches the items that it adds.
    for (const item of this.used) {
      if (hasKind(item, 'class')) {
        this.visitClass(item);
      } else {
        this.visit(item.module, item.value);
      }
    }
  }

  private visitClass(item: ClassItem): void {
    const { module, value } = item;
    for (const [key, entry] of Object.entries(value.metadata)) {
      const parts = SCOPE_KEY.test(key) ? this.graph.listMetadata(item, key) : undefined;
      for (const part of parts?.filter((part) => !part.module.isPackage) ?? []) {
        if (!hasKind(part, 'class')) {
          this.visit((part.owner ?? part).module, (part.owner ?? part).value);
        } else if (!hasRole(part, ...DECLARABLE_ROLES)) {
          this.used.add(part);
        } else if (key === 'imports') {
          this.useImportedModules(part);
        }
      }
      this.visit(module, parts ? [] : entry);
    }
    this.visit(module, value.base ?? [], []);
    this.visitInjections(module, [...(value.parameters ?? []), ...value.injections]);
    this.visit(module, value.body, [this.mentioned, this.mentionedInClass]);
    if (value.role === 'Component') {
      this.scopes
        .listUsedClasses(item)
        .forEach((used) => used.module.isPackage || this.used.add(used));
    }
  }

  /** The NgModules that a standalone component imports can add providers without the component. */
  private useImportedModules(component: ClassItem): void {
    if (this.imported.size < this.imported.add(component).size) {
      for (const item of this.graph.listMetadata(component, 'imports')) {
        if (hasRole(item, 'Component')) {
          this.useImportedModules(item);
        } else if (hasRole(item, 'NgModule') && !item.module.isPackage) {
          this.used.add(item);
        }
      }
    }
  }

  private readonly imported = new Set<Item>();

  private visitInjections(module: CodeModule, injections: readonly Injection[] = []): void {
    this.visit(
      module,
      injections.map(({ token }) => token),
      [],
    );
  }

  /** Marks the names in a value as used, and adds them to some more sets. */
  private visit(module: CodeModule, value: Value, sets = [this.mentioned]): void {
    if (typeof value === 'string') {
      this.visitName(module, value, sets);
    } else if (!value || !('kind' in value)) {
      value?.forEach((part) => this.visit(module, part, sets));
    } else if (value.kind === 'object') {
      for (const [key, part] of Object.entries(value.properties)) {
        this.visit(module, part, IMPLEMENTATION_KEY.test(key) ? [] : sets);
      }
    } else if (value.kind === 'call') {
      this.visit(module, [value.callee, ...value.args], sets);
    } else if (value.kind === 'function' || value.kind === 'other') {
      this.visit(module, value.mentions, sets);
      this.visit(module, value.others ?? [], []);
    }
  }

  private visitName(module: CodeModule, name: string, sets: readonly Set<Item>[]): void {
    const { graph } = this;
    const found = graph.findInApp(module, name);
    const isStaticMember =
      found && hasKind(found, 'class') && graph.evaluate(module, name) !== found;
    for (const item of found?.isNamespace
      ? graph.listExports(found.module)
      : found
        ? [found]
        : []) {
      if (!item.module.isPackage) {
        [this.used, ...(isStaticMember ? [] : sets)].forEach((set) => set.add(item));
      }
    }
  }
}
