import { type ClassItem, hasRole, type Item } from './code-graph';
import { mergeProviders, type ProviderSet } from './provider-set';
import type { Dependency, Place, Provider, Providers } from './providers';
import type { Usage } from './usage';

/** A request for a token. The requests for one token that leave a component's view are merged. */
export interface Need extends Omit<Dependency, 'place'> {
  readonly reasons: Reason[];
  /** The component whose view the request has left. */
  readonly view?: ClassItem;
  /** Whether the request is answered, or may be, at some place where the app makes it. */
  isMet?: boolean;
}

export interface Reason {
  /** The class or the token that injects. */
  readonly name?: string;
  /** Where it does so, unless that is in a package. */
  readonly place?: Place | undefined;
  /** The request that led to this one. */
  readonly inner?: Need | undefined;
  /** Whether the view makes the request only under some condition. */
  readonly isConditional?: boolean;
}

/** What the injectors of one app share, and where they record what goes wrong. */
export interface Simulation {
  readonly providers: Providers;
  readonly angularMajor: number;
  readonly usage: Usage;
  readonly missing: { readonly need: Need; readonly path: readonly string[] }[];
  /** The requests of each cycle, in order. */
  readonly cycles: (readonly Need[])[];
  /** The requests for a list that get a single instance. */
  readonly nonLists: Need[];
}

export type Lookup = Provider | 'unknown' | undefined;

/** Whether a token is the app's own, and nothing names it in a way that could provide it. */
export function isNeverListed({ usage }: Simulation, token: Item): boolean {
  return (
    usage.isApp &&
    !token.module.isPackage &&
    !token.name?.includes('.') &&
    !usage.mentioned.has(token) &&
    !hasRole(token, 'Component', 'Directive', 'NgModule')
  );
}

/** Looks for a token in sets whose order is not known. */
export function lookUp(simulation: Simulation, sets: readonly ProviderSet[], token: Item): Lookup {
  const found = sets.flatMap(({ known }) => known.get(token) ?? []);
  // Code that cannot be read is taken to add providers, and not to replace those that are known.
  const mayBeUnnamed = found.length === 0 && !isNeverListed(simulation, token);
  for (const { possible } of sets) {
    for (const { tokens, openTo } of possible) {
      const isOpen = openTo === 'all' || (openTo && token.module.isPackage);
      if (tokens.has(token) || (isOpen && mayBeUnnamed)) {
        return 'unknown';
      }
    }
  }
  return found.length < 2
    ? found[0]
    : found.every(({ isMulti }) => isMulti)
      ? mergeProviders(found)
      : 'unknown';
}

export function markAsMet(need: Need): void {
  if (!need.isMet) {
    need.isMet = true;
    need.reasons.forEach(({ inner }) => need.view && inner && markAsMet(inner));
  }
}

/** Follows what an injector of Angular would create, without creating anything. */
export abstract class Injector {
  private readonly created = new Set<Provider>();
  /** The providers that are being created, each with the request that it is making. */
  private readonly pending = new Map<Provider, Need>();

  constructor(protected readonly simulation: Simulation) {}

  /** Makes the requests of a provider. `seesView` says whether it can see `viewProviders`. */
  create(provider: Provider, cause: Reason, seesView = false): void {
    if (this.pending.has(provider)) {
      const start = [...this.pending.keys()].indexOf(provider);
      this.simulation.cycles.push([...this.pending.values()].slice(start));
    } else if (!this.created.has(provider)) {
      for (const { place, ...request } of provider.dependencies) {
        const reason = { ...(place ? { place } : cause), name: provider.name };
        const isOptionalAlias = provider.isAlias && cause.inner?.optional;
        const need = { ...request, ...(isOptionalAlias && { optional: true }), reasons: [reason] };
        this.pending.set(provider, need);
        this.start(need, seesView);
      }
      this.pending.delete(provider);
      this.created.add(provider);
    }
  }

  /** Answers a request that one of this injector's own providers makes. */
  protected abstract start(need: Need, seesView: boolean): void;

  /** Answers a request with what a lookup found. Returns false if that is nothing. */
  protected answer(need: Need, found: Lookup, seesView = false): boolean {
    if (found) {
      markAsMet(need);
    }
    if (found && found !== 'unknown') {
      if (need.isList && found.isPlainInstance && !found.isMulti) {
        this.simulation.nonLists.push(need);
      }
      this.create(found, { inner: need }, seesView);
    }
    return found !== undefined;
  }
}

/** The injector of an app, a lazy NgModule, a route or a standalone component. */
export class EnvironmentInjector extends Injector {
  constructor(
    simulation: Simulation,
    private readonly set: ProviderSet,
    /** The names of the routes and components that lead to this injector. */
    readonly path: readonly string[],
    private readonly parent?: EnvironmentInjector,
  ) {
    super(simulation);
    set.eager.forEach((provider) => this.create(provider, {}));
  }

  /** Answers a request from here or from an ancestor. */
  resolve(need: Need, path: readonly string[]): void {
    const { simulation, parent } = this;
    const found =
      lookUp(simulation, [this.set], need.token) ??
      (parent ? undefined : simulation.providers.findDefault(need.token));
    if (this.answer(need, found)) {
      return;
    }
    if (parent) {
      parent.resolve(need, path);
    } else {
      simulation.missing.push({ need, path });
    }
  }

  protected start(need: Need): void {
    const { simulation, parent, path } = this;
    if (need.self) {
      this.answer(need, lookUp(simulation, [this.set], need.token));
    } else if (parent ?? !need.skipSelf) {
      (need.skipSelf ? parent : this)?.resolve(need, path);
    } else if (
      // Only the platform is above the root.
      simulation.providers.findDefault(need.token) !== 'unknown' &&
      lookUp(simulation, [this.set], need.token) !== 'unknown'
    ) {
      simulation.missing.push({ need, path });
    }
  }
}
