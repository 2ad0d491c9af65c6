import type { TemplateOutline } from '../../model/code-summary';
import { TagMatcher } from '../../ngtsc/template/tag-matcher';
import type { Ng } from '../../ngtsc/toolchain';
import { computeLazily, indexBy, memoize } from '../../util/collections';
import { type ClassItem, type CodeGraph, hasKind, hasRole, type Item } from './code-graph';
import { isPlainData } from './value-reader';

export const DECLARABLE_ROLES = ['Component', 'Directive', 'Pipe'];

/** The components, directives and pipes that a template can use. */
export interface Scope {
  readonly classes: ReadonlySet<ClassItem>;
  /** Whether there may be more, because some import cannot be read. */
  readonly isOpen: boolean;
}

/** Works out which directives and pipes Angular applies in the app's templates. */
export class Scopes {
  constructor(
    private readonly ng: Ng,
    private readonly graph: CodeGraph,
  ) {}

  readonly findScope = memoize((component: ClassItem): Scope => {
    const modules = this.getModulesByDeclaration().get(component);
    return modules?.length === 1 && modules[0]
      ? this.findModuleScope(modules[0])
      : this.combine([component, ...this.graph.listMetadata(component, 'imports')], !!modules);
  });

  /** Whether some NgModule declares classes that cannot be listed. */
  readonly hasUnknownDeclarations = computeLazily(() =>
    [...this.getModulesByDeclaration().keys()].some((item) => !hasKind(item, 'class')),
  );

  /** Whether a component's template may have custom elements. */
  hasSchemas(component: ClassItem): boolean {
    const owners = this.getModulesByDeclaration().get(component) ?? [component];
    return owners.some((owner) => this.graph.listMetadata(owner, 'schemas').length > 0);
  }

  /** Lists the directives of an element in a component's template, with their host directives. */
  listDirectives(component: ClassItem, tag: string): ClassItem[] {
    const { classes } = this.findScope(component);
    const directives = new Set(this.match(tag).filter((item) => classes.has(item)));
    for (const directive of directives) {
      this.listHostDirectives(directive).forEach((item) => directives.add(item));
    }
    return [...directives];
  }

  /** Lists the host directives of a class, which inherits those of its base classes. */
  readonly listHostDirectives = memoize((directive: ClassItem): ClassItem[] =>
    this.graph
      .listClassAndBases(directive)
      .flatMap((item) => this.graph.listMetadata(item, 'hostDirectives'))
      .map((item) => (hasKind(item, 'object') && this.graph.getProperty(item, 'directive')) || item)
      .filter((item) => hasKind(item, 'class')),
  );

  findPipe(component: ClassItem, name: string): ClassItem | undefined {
    const { classes } = this.findScope(component);
    const [pipe, other] =
      this.getIndex()
        .pipes.get(name)
        ?.filter((item) => classes.has(item)) ?? [];
    return other ? undefined : pipe;
  }

  /** Lists the directives and pipes that a component's template uses. */
  listUsedClasses(component: ClassItem): ClassItem[] {
    const visit = ({ tag, pipes = [], children = [] }: TemplateOutline): ClassItem[] => [
      ...this.listDirectives(component, tag),
      ...pipes.flatMap((name) => this.findPipe(component, name) ?? []),
      ...children.flatMap(visit),
    ];
    const { template } = component.value;
    return template ? visit(template) : [...this.findScope(component).classes];
  }

  /** Lists the directives that match a tag, of all that the app declares or imports anywhere. */
  readonly match = memoize((tag: string): ClassItem[] =>
    /^(?!ng-content\b)\w/.test(tag) ? this.getIndex().matcher.match(tag) : [],
  );

  private readonly getIndex = computeLazily(() => {
    const { graph, ng } = this;
    const own = graph.listClasses();
    const scopes = new Set(
      own.filter((item) => hasRole(item, 'Component')).map((item) => this.findScope(item)),
    );
    const classes = new Set(own.filter((item) => hasRole(item, ...DECLARABLE_ROLES)));
    scopes.forEach((scope) => scope.classes.forEach((item) => classes.add(item)));
    const matcher = new TagMatcher<ClassItem>(ng);
    for (const item of classes) {
      const selector = graph.getText(item, 'selector');
      if (selector) {
        matcher.add(selector, item);
      }
    }
    const pipes = [...classes].filter((item) => hasRole(item, 'Pipe'));
    return { matcher, pipes: indexBy(pipes, (item) => [graph.getText(item, 'name')]) };
  });

  private readonly getModulesByDeclaration = computeLazily(() =>
    indexBy(
      this.graph.listClasses().filter((item) => hasRole(item, 'NgModule')),
      (module) => this.graph.listMetadata(module, 'declarations'),
    ),
  );

  private readonly findModuleScope = memoize((module: ClassItem): Scope =>
    this.combine(
      ['declarations', 'imports'].flatMap((key) => this.graph.listMetadata(module, key)),
    ),
  );

  /** Collects some classes, and all that the NgModules among them export. */
  private combine(start: readonly Item[], isOpen = false): Scope {
    const { graph } = this;
    const items = new Set(start);
    const classes = new Set<ClassItem>();
    for (const item of items) {
      const module = this.findImportedModule(item);
      if (hasRole(item, ...DECLARABLE_ROLES)) {
        classes.add(item);
        isOpen ||= 'selector' in item.value.metadata && !graph.getText(item, 'selector');
      } else if (module) {
        graph.listMetadata(module, 'exports').forEach((exported) => items.add(exported));
      } else {
        isOpen ||= item.name !== undefined || !!item.owner || !isPlainData(item.value);
      }
    }
    return { classes, isOpen };
  }

  /** Returns the NgModule of an import such as `A` or `A.forRoot()`. */
  private findImportedModule(item: Item): ClassItem | undefined {
    const { graph } = this;
    const callee = hasKind(item, 'call') ? item.value.callee : undefined;
    const result = callee ? graph.getResult(graph.evaluate(item.module, callee)) : item;
    const module =
      (result && graph.getProperty(result, 'ngModule')) ??
      (typeof callee === 'string'
        ? graph.evaluate(item.module, callee.replace(/\.\w+$/, ''))
        : item);
    return hasRole(module, 'NgModule') ? module : undefined;
  }
}
