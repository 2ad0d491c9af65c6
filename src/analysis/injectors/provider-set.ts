import {
  type ClassItem,
  CORE_MODULE,
  hasKind,
  hasRole,
  isCoreExport,
  type Item,
} from './code-graph';
import type { Dependency, Possible, Provider, Providers } from './providers';

const ROUTER_FUNCTION = /^(provideRouter|RouterModule\.for(Root|Child))$/;
const INITIALIZER_TOKEN = /^(APP_INITIALIZER|ENVIRONMENT_INITIALIZER|ErrorHandler)$/;
const INITIALIZER_FUNCTION = /^provide(App|Environment)Initializer$/;

/** The providers of one injector, or of one directive, as far as they can be read. */
export class ProviderSet {
  readonly known = new Map<Item, Provider>();
  readonly possible = new Set<Possible>();
  /** What Angular creates together with the injector: NgModules and initialisers. */
  readonly eager: Provider[] = [];
  /** The lists of routes that were passed to the router. */
  readonly routes: Item[] = [];
  private readonly visited = new Set<unknown>();

  constructor(private readonly providers: Providers) {}

  /** Adds the items of a `providers` list. A later provider replaces an earlier one. */
  addProviders(list: Item | undefined): this {
    const { graph } = this.providers;
    for (const item of graph.flatten(list)) {
      const token = graph.getProperty(item, 'provide');
      if (hasKind(item, 'class')) {
        this.set(item, this.providers.forClass(item));
      } else if (token && !graph.getProperty(item, '...')) {
        this.addObject(item, token);
      } else {
        this.addOther(item, (result) => this.addProviders(result));
      }
    }
    return this;
  }

  /** Adds the providers of NgModules, and of the NgModules that standalone components import. */
  addImports(items: readonly Item[]): this {
    const { graph } = this.providers;
    const laterProviders: (Item | undefined)[] = [];
    const add = (item: Item): void => {
      const module = graph.getProperty(item, 'ngModule');
      if (hasRole(item, 'NgModule', 'Component')) {
        this.addModule(item);
      } else if (module && !graph.getProperty(item, '...')) {
        add(module);
        laterProviders.push(graph.getProperty(item, 'providers'));
      } else if (!hasRole(item, 'Directive', 'Pipe')) {
        this.addOther(item, (result) => graph.flatten(result).forEach(add));
      }
    };
    items.forEach(add);
    laterProviders.forEach((list) => this.addProviders(list));
    return this;
  }

  /** Adds the providers of an `ApplicationConfig`. */
  addConfig(config: Item): this {
    const { graph } = this.providers;
    const isMerged =
      hasKind(config, 'call') &&
      isCoreExport(graph.evaluate(config.module, config.value.callee), 'mergeApplicationConfig');
    if (isMerged) {
      config.value.args.forEach((value) => this.addConfig(graph.evaluate(config.module, value)));
    } else if (hasKind(config, 'object') && !graph.getProperty(config, '...')) {
      this.addProviders(graph.getProperty(config, 'providers'));
    } else {
      this.addOther(config, (result) => this.addConfig(result));
    }
    return this;
  }

  addPossible(item: Item | undefined): this {
    const possible = item && this.providers.findPossible(item);
    if (possible) {
      this.possible.add(possible);
    }
    return this;
  }

  private addModule(module: ClassItem): void {
    const { graph } = this.providers;
    if (this.visited.size === this.visited.add(module).size) {
      return;
    }
    const exported = graph
      .listMetadata(module, 'exports')
      .filter((item) => !hasRole(item, 'Component'));
    this.addImports([...graph.listMetadata(module, 'imports'), ...exported]);
    if (module.value.role === 'NgModule') {
      this.set(module, this.providers.forClass(module));
      this.eager.push(this.providers.forClass(module));
      this.addProviders(graph.getProperty(module, 'providers'));
    }
  }

  private addObject(object: Item, token: Item): void {
    const provider = this.providers.forObject(object, token);
    if (this.providers.isToken(token)) {
      this.set(token, provider);
    } else if (token.module !== CORE_MODULE) {
      this.addPossible(token);
    } else if (INITIALIZER_TOKEN.test(token.name ?? '') && provider.isMulti) {
      this.eager.push(provider);
    }
  }

  /** Follows a call of a function that is known. Anything else may provide whatever it names. */
  private addOther(item: Item, addResult: (result: Item) => unknown): void {
    const { graph } = this.providers;
    if (!hasKind(item, 'call')) {
      this.addPossible(item);
      return;
    }
    const callee = graph.evaluate(item.module, item.value.callee);
    const args = item.value.args.map((value) => graph.evaluate(item.module, value));
    const { name = '' } = callee;
    const result = graph.getResult(callee);
    if (isCoreExport(callee, 'makeEnvironmentProviders')) {
      this.addProviders(args.shift());
    } else if (isCoreExport(callee, 'importProvidersFrom')) {
      this.addImports(args.splice(0).flatMap((arg) => graph.flatten(arg)));
    } else if (callee.module === CORE_MODULE && INITIALIZER_FUNCTION.test(name)) {
      const dependencies: Dependency[] = this.providers.listInjectedBy(args.shift());
      this.eager.push({ name, dependencies });
    } else if (ROUTER_FUNCTION.test(name) && callee.module.file.includes('/@angular/router/')) {
      this.routes.push(...args.splice(0, 1));
      this.addPossible(callee);
    } else if (result && this.visited.size < this.visited.add(callee).size) {
      addResult(result);
      this.visited.delete(callee);
    } else {
      this.addPossible(callee);
    }
    args.forEach((arg) => this.addPossible(arg));
  }

  private set(token: Item, provider: Provider): void {
    const earlier = provider.isMulti ? this.known.get(token) : undefined;
    this.known.set(token, earlier ? mergeProviders([earlier, provider]) : provider);
  }
}

/** Combines the multi providers of one token. */
export function mergeProviders(providers: readonly Provider[]): Provider {
  return {
    name: providers[0]?.name ?? '',
    dependencies: providers.flatMap(({ dependencies }) => dependencies),
    isMulti: true,
  };
}
