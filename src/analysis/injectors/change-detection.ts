import { computeLazily, indexBy } from '../../util/collections';
import { type ClassItem, hasRole } from './code-graph';
import type { Simulation } from './injector';
import type { Scopes } from './scopes';

/** Whether a component is OnPush, given the text of its `changeDetection`. */
export function isOnPushStrategy(strategy: string | undefined, angularMajor: number): boolean {
  return strategy === undefined ? angularMajor >= 22 : strategy.endsWith('.OnPush');
}

/** Says how the app and its components detect changes. */
export class ChangeDetection {
  constructor(
    private readonly simulation: Simulation,
    private readonly scopes: Scopes,
  ) {}

  /** From Angular 21 on, an app has a zone only if it asks for one. A library may get either. */
  readonly isZoneless = computeLazily((): boolean => {
    const { providers, usage, angularMajor } = this.simulation;
    const { graph } = providers;
    return (
      usage.isApp &&
      !graph.usesImport(/#provideZoneChangeDetection$/) &&
      (angularMajor >= 21 || graph.usesImport(/#provide(Experimental)?ZonelessChangeDetection$/))
    );
  });

  listEagerChildren(component: ClassItem): string[] {
    const isEager = ({ value: { metadata } }: ClassItem): boolean => {
      const strategy = metadata['changeDetection'];
      const text = strategy === undefined || typeof strategy === 'string' ? strategy : '';
      return !isOnPushStrategy(text, this.simulation.angularMajor);
    };
    const hasEagerComponents = (): boolean =>
      this.listComponents().some((item) => item !== component && isEager(item));
    const children = new Set(this.scopes.listUsedClasses(component));
    return [...children]
      .filter((child) =>
        child.module.isPackage
          ? /^(RouterOutlet|NgComponentOutlet)$/.test(child.name ?? '') && hasEagerComponents()
          : child !== component && hasRole(child, 'Component') && isEager(child),
      )
      .map(({ name = '' }) => name);
  }

  /** @param members The members of the input's value that the component's template reads. */
  findInputChanger(
    component: ClassItem,
    input: string,
    members: readonly string[],
  ): string | undefined {
    const { sources } = this.simulation.providers.graph;
    return this.getParents()
      .get(component)
      ?.find(
        ({ module, value }) =>
          value.changedBindings?.includes(input) === true ||
          sources.get(module)?.assignedProperties.some((name) => members.includes(name)),
      )?.name;
  }

  private readonly listComponents = computeLazily(() =>
    this.simulation.providers.graph.listClasses().filter((item) => hasRole(item, 'Component')),
  );

  private readonly getParents = computeLazily(() =>
    indexBy(this.listComponents(), (parent) => this.scopes.listUsedClasses(parent)),
  );
}
