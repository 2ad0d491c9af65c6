import type { TemplateOutline } from '../../model/code-summary';
import { computeLazily } from '../../util/collections';
import { type ClassItem, hasKind, hasRole, type Item } from './code-graph';
import type { Environments } from './environments';
import { isNeverListed, type Simulation } from './injector';
import type { Scopes } from './scopes';
import { DEFER_TAG } from './template-outline';

/** Finds the classes that a server creates when it renders the app's pages. */
export class ServerRendering {
  constructor(
    private readonly simulation: Simulation,
    private readonly scopes: Scopes,
    private readonly pages: Environments['pages'],
  ) {}

  /** Lists the components, directives, pipes and root services that it is sure to create. */
  readonly listCreated = computeLazily((): ReadonlySet<Item | undefined> => {
    const { simulation } = this;
    const { providers } = simulation;
    const { graph } = providers;
    // Some servers define the browser's globals themselves.
    const hasGlobals = graph.usesImport(
      /^(domino|jsdom|@ng-web-apis\/universal|localstorage-polyfill)\b/,
    );
    const created = hasGlobals ? new Set<ClassItem>() : this.listShown(/^(@|ng-template$)/m);
    for (const item of created) {
      for (const { token } of providers.forClass(item).dependencies) {
        if (
          hasKind(token, 'class') &&
          isNeverListed(simulation, token) &&
          typeof providers.findDefault(token) === 'object'
        ) {
          created.add(token);
        }
      }
    }
    return new Set([...created].flatMap((item) => graph.listClassAndBases(item)));
  });

  /** Lists the components whose markup the browser takes over from the server. */
  readonly listHydrated = computeLazily((): ReadonlySet<Item | undefined> =>
    this.simulation.providers.graph.usesImport(/#provideClientHydration$/)
      ? this.listShown(new RegExp(`^(${DEFER_TAG}$|ngSkipHydration)`, 'm'))
      : new Set(),
  );

  /** Lists what the templates of the server's pages use, apart from what is under some tags. */
  private listShown(skipped: RegExp): Set<ClassItem> {
    const { scopes } = this;
    const { graph } = this.simulation.providers;
    const hasServer =
      graph.usesImport(/#(provideServerRendering|ServerModule)$/) &&
      [...graph.sources.values()].some(({ bootstraps }) => bootstraps.length > 0);
    const clientRoutes = hasServer ? this.listClientRoutes() : [];
    const shown = new Set(
      (hasServer ? this.pages : [])
        .filter(({ url = '' }) => !clientRoutes.some((pattern) => pattern.test(url)))
        .map(({ component }) => component)
        .filter((item) => hasRole(item, 'Component')),
    );
    for (const component of shown) {
      const visit = ({ tag, pipes = [], children = [] }: TemplateOutline): void => {
        if (!skipped.test(tag)) {
          scopes.listDirectives(component, tag).forEach((item) => shown.add(item));
          pipes
            .flatMap((name) => scopes.findPipe(component, name) ?? [])
            .forEach((item) => shown.add(item));
          children.forEach(visit);
        }
      };
      visit(component.value.template ?? { tag: '' });
    }
    return shown;
  }

  /** Lists patterns for the URLs that only the browser renders. */
  private listClientRoutes(): RegExp[] {
    const { graph } = this.simulation.providers;
    return [...graph.sources]
      .filter(([, { imports }]) => Object.values(imports).some(([, name]) => name === 'RenderMode'))
      .flatMap(([module, { declarations }]) => {
        const routes = Object.values(declarations)
          .flatMap((value) => graph.flatten({ module, value }))
          .flatMap((item) =>
            hasKind(item, 'object') && 'renderMode' in item.value.properties ? item : [],
          );
        // Routes that are not in a constant could be for any URL.
        return routes.length === 0
          ? ['**']
          : routes
              .filter(
                ({ value }) =>
                  !/^"RenderMode\.(Server|Prerender)"$/.test(
                    JSON.stringify(value.properties['renderMode']),
                  ),
              )
              .map((route) => graph.getText(route, 'path') ?? '**');
      })
      .map((path) => {
        const pattern = path
          .replace(/[^\w/:*]/g, '.')
          .replace(/:[^/]*/g, '[^/]*')
          .replace(/\/?\*+/g, '.*');
        return new RegExp(`^${pattern}$`);
      });
  }
}
