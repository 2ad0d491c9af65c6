import type { ClassCode, Injection, Value } from '../../model/code-summary';
import { memoize } from '../../util/collections';
import {
  type ClassItem,
  type CodeGraph,
  CORE_MODULE,
  hasKind,
  hasRole,
  isCoreExport,
  type Item,
} from './code-graph';
import { NOTHING } from './value-reader';

/** Where in the app's own code a problem is reported. */
export interface Place {
  readonly file: string;
  /** The number of an injection in the file. */
  readonly site?: number;
  /** The name of a component, and the tag or the pipe in its template. */
  readonly component?: string;
  readonly tag?: string;
  readonly pipe?: string;
}

export interface Dependency extends Omit<Injection, 'token' | 'site'> {
  readonly token: Item;
  /** Undefined if the injection is in a package. */
  readonly place: Place | undefined;
}

/** What an injector has to create for a token. */
export interface Provider {
  readonly name: string;
  readonly dependencies: readonly Dependency[];
  readonly isMulti?: boolean;
  /** Whether it uses `useExisting`, which passes on that a request is optional. */
  readonly isAlias?: boolean;
  /** Whether the value is an instance of a class that extends nothing, and so is no list. */
  readonly isPlainInstance?: boolean;
}

/** The tokens that some code may provide, though it is not known how or whether. */
export interface Possible {
  readonly tokens: ReadonlySet<Item>;
  /** Whose tokens it may provide without naming them, because a part of it cannot be read. */
  readonly openTo: 'packages' | 'all' | undefined;
}

const OWN_FACTORY_KEYS = ['factory', 'useClass', 'useFactory', 'useExisting', 'useValue'];

/** Says what tokens, classes and functions need from an injector. */
export class Providers {
  constructor(readonly graph: CodeGraph) {}

  /** Whether an item is a token of which we know all that Angular knows. */
  isToken(item: Item): boolean {
    return hasKind(item, 'call')
      ? item.name !== undefined &&
          isCoreExport(this.graph.evaluate(item.module, item.value.callee), 'InjectionToken')
      : hasKind(item, 'class') && item.value.role !== 'unknown';
  }

  /** Returns how a class is created. It is the same object for each call. */
  readonly forClass = memoize((item: ClassItem): Provider => {
    const classes = this.graph.listClassAndBases(item);
    const constructed = classes.find(({ value }) => value.parameters);
    return {
      name: item.name ?? '',
      dependencies: [
        ...(constructed ? this.resolve(constructed, constructed.value.parameters) : []),
        ...classes.flatMap((owner) => this.resolve(owner, owner.value.injections)),
      ],
      isPlainInstance: item.value.base === undefined,
    };
  });

  /** Lists what a function injects when it is called. */
  listInjectedBy(item: Item | undefined, callers: readonly Item[] = []): Dependency[] {
    return item && hasKind(item, 'function') && !callers.includes(item)
      ? this.resolve(item, item.value.injections, [...callers, item])
      : [];
  }

  /** Reads an object such as `{ provide, useClass }`. */
  forObject(object: Item, token: Item): Provider {
    const { graph } = this;
    const [deps, factory, existing, value, multi, useClass] = [
      'deps',
      'useFactory',
      'useExisting',
      'useValue',
      'multi',
      'useClass',
    ].map((key) => graph.getProperty(object, key));
    const implementation = useClass ?? ((factory ?? existing ?? value) ? undefined : token);
    const created =
      implementation && hasKind(implementation, 'class')
        ? this.forClass(implementation)
        : undefined;
    return {
      name: token.name ?? '',
      dependencies: [
        ...[deps, factory, existing].flatMap((item) => this.listInjectedBy(item)),
        ...((deps ? undefined : created?.dependencies) ?? []),
      ],
      isMulti: multi !== undefined && !(hasKind(multi, 'literal') && multi.value.value === false),
      isAlias: existing !== undefined,
      isPlainInstance: created?.isPlainInstance === true,
    };
  }

  /**
   * Returns the provider that a token brings itself, as with `providedIn: 'root'`. It returns
   * `unknown` if the token may provide itself in some other way.
   */
  readonly findDefault = memoize((token: Item): Provider | 'unknown' | undefined => {
    const { graph } = this;
    if (hasKind(token, 'call')) {
      const [, value] = token.value.args;
      const options = value === undefined ? undefined : graph.evaluate(token.module, value);
      const factory = options && graph.getProperty(options, 'factory');
      return options && factory && (graph.getText(options, 'providedIn') ?? 'root') === 'root'
        ? { name: token.name ?? '', dependencies: this.listInjectedBy(factory) }
        : options && 'unknown';
    }
    if (!hasKind(token, 'class')) {
      return 'unknown';
    }
    const { metadata, role } = token.value;
    const scope = graph.getProperty(token, role === 'Service' ? 'autoProvided' : 'providedIn');
    const value = scope
      ? hasKind(scope, 'literal')
        ? scope.value.value
        : '?'
      : role === 'Service';
    const isInRoot = value === true || value === 'root';
    return isInRoot && !OWN_FACTORY_KEYS.some((key) => key in metadata)
      ? this.forClass(token)
      : value
        ? 'unknown'
        : undefined;
  });

  /** Returns the tokens that a value could provide, for a value that is not followed exactly. */
  findPossible(item: Item): Possible {
    const isUnique = item.name === undefined && item.value !== null && item.value !== NOTHING;
    const key = isUnique ? item.value : item;
    let possible = this.possibleByValue.get(key);
    if (!possible) {
      const tokens = new Set<Item>();
      this.graph.collectMentions(item, tokens, listProvidingParts);
      const unknown = [...tokens].filter((part) => part.value === null || hasRole(part, 'unknown'));
      const openTo = unknown.some(({ module }) => !module.isPackage) ? 'all' : 'packages';
      possible = { tokens, openTo: unknown.length > 0 ? openTo : undefined };
      this.possibleByValue.set(key, possible);
    }
    return possible;
  }

  private readonly possibleByValue = new Map<unknown, Possible>();

  private resolve(
    { module }: Item,
    injections: readonly Injection[] = [],
    callers: readonly Item[] = [],
  ): Dependency[] {
    return injections.flatMap(({ token: name, site, ...flags }) => {
      const token = this.graph.evaluate(module, name);
      const place = module.isPackage ? undefined : { file: module.file, site };
      return token.module !== CORE_MODULE && this.isToken(token)
        ? { ...flags, token, place }
        : this.listInjectedBy(token, callers);
    });
  }
}

/** Lists the parts of a class that can hold providers, if the class is in a list of them. */
function listProvidingParts({
  role,
  metadata,
  statics,
  body,
  base,
}: ClassCode): (Value | undefined)[] {
  return role
    ? [
        metadata['imports'],
        ...(role === 'NgModule' ? [metadata['providers'], metadata['exports']] : []),
      ]
    : [body, base, ...Object.values(statics)];
}
