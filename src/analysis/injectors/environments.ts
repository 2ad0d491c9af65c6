import type { Bootstrap } from '../../model/code-summary';
import { computeLazily } from '../../util/collections';
import { type ClassItem, hasKind, hasRole, type Item, UNKNOWN } from './code-graph';
import {
  EnvironmentInjector,
  isNeverListed,
  lookUp,
  markAsMet,
  type Need,
  type Simulation,
} from './injector';
import type { CodeModule } from './package-modules';
import { ProviderSet } from './provider-set';
import type { Views } from './views';

const GUARD_KEYS = [
  'canActivate',
  'canActivateChild',
  'canDeactivate',
  'canMatch',
  'canLoad',
  'resolve',
];
/** Limits the recursion, because a list of routes can be its own children. */
const MAX_ROUTE_DEPTH = 10;

/** Whether the components around a router outlet may provide a token. */
type Outlet = (token: Item) => boolean;

interface RouteParent {
  readonly injector: EnvironmentInjector;
  readonly outlet: Outlet;
  readonly url: string;
  readonly isGuarded?: boolean;
  /** The lists of routes on the way here. */
  readonly lists: readonly unknown[];
}

/** Follows an app from its bootstrap through its routes, and shows each component that it finds. */
export class Environments {
  private readonly routed = new Set<Item>();
  /** The root components, and the routed ones that no guard protects, each with its URL. */
  readonly pages: { component: Item; url: string | undefined }[] = [];

  constructor(
    private readonly simulation: Simulation,
    private readonly views: Views,
  ) {}

  run(): void {
    const { simulation, views } = this;
    const { usage, providers } = simulation;
    const roots = [...providers.graph.sources].flatMap(([module, { bootstraps }]) =>
      bootstraps.flatMap((item) => (item.isOnServer ? [] : this.bootstrap(module, item))),
    );
    const root =
      (roots.length === 1 ? roots[0] : undefined) ??
      new EnvironmentInjector(
        simulation,
        this.createSet().addPossible(usage.isApp ? UNKNOWN : undefined),
        [],
      );
    // Code can create a component anywhere, so only the tokens that nothing lists are followed.
    const resolve = views.keepOnlyCertain((need) => root.resolve(need, []));
    for (const item of providers.graph.listClasses().filter((item) => usage.used.has(item))) {
      const provider = providers.findDefault(item);
      if (hasRole(item, 'Component') && (this.isCreatedInCode(item) || !usage.isApp)) {
        views.createHost(item, resolve, false);
      } else if (typeof provider === 'object' && !usage.isApp) {
        root.create(provider, {});
      }
    }
  }

  /** Whether code names a component for more than a route, and so may create it anywhere. */
  isCreatedInCode(component: Item): boolean {
    const { mentioned, mentionedInClass } = this.simulation.usage;
    return (
      mentionedInClass.has(component) || (mentioned.has(component) && !this.routed.has(component))
    );
  }

  private bootstrap(module: CodeModule, { root, config }: Bootstrap): EnvironmentInjector[] {
    const { graph } = this.simulation.providers;
    const start = graph.evaluate(module, root);
    const set = this.createSet();
    for (const name of ['BrowserModule', 'platformBrowser']) {
      const item = graph.findImport(module, '@angular/platform-browser', name);
      set.addPossible(graph.getProperty(item, 'providers') ?? item);
    }
    for (const [source, { platformProviders }] of graph.sources) {
      platformProviders.forEach((value) => set.addPossible(graph.evaluate(source, value)));
    }
    const options = graph.evaluate(module, config);
    if (hasRole(start, 'NgModule')) {
      set.addImports([start]).addPossible(graph.getProperty(options, 'applicationProviders'));
      set.addPossible(graph.getProperty(options, 'providers'));
    } else if (hasRole(start, 'Component')) {
      set.addConfig(options);
    } else {
      return [];
    }
    const injector = new EnvironmentInjector(this.simulation, set, []);
    const components =
      start.value.role === 'Component' ? [start] : graph.listMetadata(start, 'bootstrap');
    const outlets = components.map((item) => this.show(item, injector, () => false, []));
    components.forEach((component) => this.pages.push({ component, url: undefined }));
    const outlet: Outlet = (token) =>
      outlets.length === 0 ? this.mayProvideOnElement(token) : outlets.some((item) => item(token));
    set.routes.forEach((list) => this.followRoutes(list, { injector, outlet, url: '', lists: [] }));
    return [injector];
  }

  private followRoutes(list: Item | undefined, parent: RouteParent): void {
    const { graph } = this.simulation.providers;
    if (!list || parent.lists.includes(list.value) || parent.lists.length > MAX_ROUTE_DEPTH) {
      return;
    }
    for (const route of graph.flatten(list)) {
      if (hasKind(route, 'object') && !graph.getProperty(route, '...')) {
        this.followRoute(route, { ...parent, lists: [...parent.lists, list.value] });
      }
    }
  }

  private followRoute(route: Item, parent: RouteParent): void {
    const { simulation } = this;
    const { graph } = simulation.providers;
    const url = [parent.url, graph.getText(route, 'path')].filter(Boolean).join('/');
    const path = [`the route /${url}`];
    const set = this.createSet().addProviders(graph.getProperty(route, 'providers'));
    const injector = new EnvironmentInjector(simulation, set, path, parent.injector);
    const dependencies = GUARD_KEYS.flatMap((key) =>
      simulation.providers.listInjectedBy(graph.getProperty(route, key)),
    );
    injector.create({ name: '', dependencies }, {});
    const component = graph.getProperty(route, 'component') ?? this.load(route, 'loadComponent');
    const outlet = component ? this.show(component, injector, parent.outlet, path) : parent.outlet;
    const isGuarded =
      parent.isGuarded === true ||
      GUARD_KEYS.some((key) => /^can(?!De)/.test(key) && graph.getProperty(route, key));
    if (component && !isGuarded) {
      this.pages.push({ component, url });
    }
    const inner = { ...parent, injector, outlet, url, isGuarded };
    this.followRoutes(graph.getProperty(route, 'children'), inner);
    const loaded = this.load(route, 'loadChildren');
    if (loaded && hasRole(loaded, 'NgModule')) {
      const lazy = this.createSet().addImports([loaded]);
      const child = new EnvironmentInjector(simulation, lazy, path, injector);
      lazy.routes.forEach((list) => this.followRoutes(list, { ...inner, injector: child }));
    } else {
      this.followRoutes(loaded, inner);
    }
  }

  /** Returns what a route's `loadComponent` or `loadChildren` resolves to. */
  private load(route: Item, key: string): Item | undefined {
    const { graph } = this.simulation.providers;
    const loader = graph.getProperty(route, key);
    const result = loader && (graph.getResult(loader) ?? loader);
    return result?.isNamespace
      ? graph.evaluate(result.module, result.module.exports['default'] ?? null)
      : result;
  }

  /** Shows a component at the root or in an outlet. Returns the outlet that it offers in turn. */
  private show(
    component: Item,
    parent: EnvironmentInjector,
    outlet: Outlet,
    path: readonly string[],
  ): Outlet {
    const { simulation, views } = this;
    if (!hasRole(component, 'Component')) {
      return (token) => outlet(token) || this.mayProvideOnElement(token);
    }
    this.routed.add(component);
    const set = this.createSet().addImports([component]);
    const injector = new EnvironmentInjector(simulation, set, path, parent);
    const resolve = (need: Need): void => {
      if (need.host) {
        simulation.missing.push({ need, path });
      } else if (outlet(need.token) || (path.length > 0 && isFromRouter(need.token))) {
        markAsMet(need);
      } else {
        injector.resolve(need, path);
      }
    };
    const host = views.createHost(component, resolve, true);
    const { aroundOutlets } = views.find(component);
    return (token) =>
      outlet(token) ||
      // Before Angular 18, a routed component can see the imports of the one that has the outlet.
      (simulation.angularMajor < 18 && lookUp(simulation, [set], token) !== undefined) ||
      [host, ...(aroundOutlets ?? [])].some((element) => element.find(token)) ||
      (!aroundOutlets && this.mayProvideOnElement(token));
  }

  /** Whether any element of the app may provide a token, for an outlet that cannot be found. */
  private mayProvideOnElement(token: Item): boolean {
    return (
      !isNeverListed(this.simulation, token) &&
      (hasRole(token, 'Component', 'Directive') ||
        lookUp(this.simulation, this.listElementSets(), token) !== undefined)
    );
  }

  private readonly listElementSets = computeLazily(() =>
    this.simulation.providers.graph
      .listClasses()
      .filter((item: ClassItem) => hasRole(item, 'Component', 'Directive'))
      .flatMap((item) => [this.views.getProviders(item), this.views.getViewProviders(item)])
      .filter(({ known, possible }) => known.size + possible.size > 0),
  );

  private createSet(): ProviderSet {
    return new ProviderSet(this.simulation.providers);
  }
}

/** The outlet itself provides some tokens of the router. */
function isFromRouter({ module }: Item): boolean {
  return module.file.includes('/@angular/router/');
}
