import type { TemplateOutline } from '../../model/code-summary';
import { memoize } from '../../util/collections';
import { type ClassItem, hasRole, type Item } from './code-graph';
import {
  Injector,
  isNeverListed,
  type Lookup,
  lookUp,
  markAsMet,
  type Need,
  type Simulation,
} from './injector';
import { ProviderSet } from './provider-set';
import type { Place } from './providers';
import type { Scopes } from './scopes';
import { BLOCK_TAG } from './template-outline';

/** Matches the templates of `ngSwitch`, whose directives leave the rendering to a helper. */
const PLAIN_TEMPLATE = /^ngSwitch(Case|Default)(=|$)/m;

/** What a component's view needs from outside, and what it offers to routed components. */
interface View {
  readonly needs: readonly Need[];
  /** The elements from the top of the view to each `<router-outlet>`. Undefined if it has none. */
  readonly aroundOutlets: ReadonlySet<ElementInjector> | undefined;
}

/** Takes a request that leaves an element. */
type Receiver = (need: Need, isConditional: boolean) => void;

/** The injector of one element, with the providers of its directives. */
export class ElementInjector extends Injector {
  readonly component: ClassItem | undefined;

  constructor(
    simulation: Simulation,
    private readonly views: Views,
    private readonly directives: readonly ClassItem[],
    private readonly passUp: Receiver,
    /** Whether the element can have no other directives. */
    private readonly isComplete: boolean,
  ) {
    super(simulation);
    this.component = directives.find((item) => hasRole(item, 'Component'));
  }

  /** Creates the directives, and answers what the view of the element's component needs. */
  createAll(place?: Place): void {
    const { simulation, component } = this;
    for (const directive of this.directives) {
      this.create(simulation.providers.forClass(directive), { place }, directive === component);
    }
    for (const need of component ? this.views.find(component).needs : []) {
      // A request with `host` ends here. It sees only the component and its `viewProviders`.
      if (!need.host) {
        this.receive(need, false, true);
      } else if (need.token === component) {
        markAsMet(need);
      } else if (!this.answer(need, this.findInView(need.token), true)) {
        simulation.missing.push({ need, path: [] });
      }
    }
  }

  receive(need: Need, isConditional: boolean, seesView = false): void {
    if (!this.answerHere(need, seesView)) {
      this.passUp(need, isConditional);
    }
  }

  /** Looks for a token among all that the element's content or its component's view can see. */
  find(token: Item): Lookup {
    return this.findInView(token) ?? this.findOnElement(token);
  }

  protected start(need: Need, seesView: boolean): void {
    if (need.skipSelf || !this.answerHere(need, seesView)) {
      if (!need.self) {
        this.passUp(need, false);
      } else if (
        !need.skipSelf &&
        (this.isComplete || isNeverListed(this.simulation, need.token))
      ) {
        this.simulation.missing.push({ need, path: [] });
      }
    }
  }

  private answerHere(need: Need, seesView: boolean): boolean {
    return (
      (seesView && this.answer(need, this.findInView(need.token), true)) ||
      this.answer(need, this.findOnElement(need.token), need.token === this.component)
    );
  }

  private findInView(token: Item): Lookup {
    const { simulation, component, views } = this;
    return component && lookUp(simulation, [views.getViewProviders(component)], token);
  }

  private readonly findOnElement = memoize((token: Item): Lookup => {
    const { simulation, directives, views } = this;
    const directive = directives.find((item) => item === token);
    return (
      lookUp(simulation, directives.map(views.getProviders), token) ??
      (directive && simulation.providers.forClass(directive))
    );
  });
}

/** Follows the injections in templates, once for each component. */
export class Views {
  private readonly views = new Map<ClassItem, View>();

  constructor(
    private readonly simulation: Simulation,
    private readonly scopes: Scopes,
  ) {}

  readonly getProviders = memoize((directive: ClassItem) => this.read(directive, 'providers'));
  readonly getViewProviders = memoize((directive: ClassItem) =>
    this.read(directive, 'viewProviders'),
  );

  /** Creates the element of a component that is in no template, such as a routed one. */
  createHost(
    component: ClassItem,
    passUp: (need: Need) => void,
    isComplete: boolean,
  ): ElementInjector {
    const directives = new Set([component]);
    for (const item of directives) {
      this.scopes.listHostDirectives(item).forEach((host) => directives.add(host));
    }
    const host = new ElementInjector(this.simulation, this, [...directives], passUp, isComplete);
    host.createAll();
    return host;
  }

  find(component: ClassItem): View {
    // A component that contains itself needs nothing more for that.
    if (!this.views.has(component)) {
      this.views.set(component, { needs: [], aroundOutlets: undefined });
      this.views.set(component, this.follow(component));
    }
    return this.views.get(component) as View;
  }

  /** Wraps a receiver for a place where injectors that are not known may come in between. */
  keepOnlyCertain<T extends unknown[]>(
    receive: (need: Need, ...rest: T) => void,
  ): (need: Need, ...rest: T) => void {
    return (need, ...rest) =>
      isNeverListed(this.simulation, need.token) ? receive(need, ...rest) : markAsMet(need);
  }

  private follow(component: ClassItem): View {
    const { simulation, scopes } = this;
    const { template } = component.value;
    if (!template) {
      return { needs: [], aroundOutlets: undefined };
    }
    const needs = new Map<Item, Need[]>();
    let aroundOutlets: Set<ElementInjector> | undefined;
    const leaveView: Receiver = (inner, isConditional) => {
      const { token, host = false, optional = false, isList = false } = inner;
      const similar = needs.set(token, needs.get(token) ?? []).get(token) as Need[];
      let need = similar.find(
        (item) => item.host === host && item.optional === optional && item.isList === isList,
      );
      need ??= similar[similar.length] = {
        token,
        host,
        optional,
        isList,
        reasons: [],
        view: component,
      };
      need.reasons.push({ inner, isConditional });
    };
    const { isOpen } = scopes.findScope(component);
    const where = { file: component.module.file, component: component.name ?? '' };
    const visit = (node: TemplateOutline, passUp: Receiver, around: ElementInjector[]): void => {
      const { tag, pipes = [], children = [] } = node;
      const directives = scopes.listDirectives(component, tag);
      const leave = isOpen ? this.keepOnlyCertain(passUp) : passUp;
      let receive = leave;
      if (directives.length > 0) {
        const element = new ElementInjector(simulation, this, directives, leave, !isOpen);
        element.createAll({ ...where, tag });
        receive = (need, isConditional) => element.receive(need, isConditional);
        around = [...around, element];
        const inner = element.component && this.find(element.component).aroundOutlets;
        if (inner ?? /^router-outlet$/m.test(tag)) {
          aroundOutlets = new Set([...(aroundOutlets ?? []), ...around, ...(inner ?? [])]);
        }
      }
      const isTemplate = /^ng-template(\n|$)/.test(tag);
      const conditional: Receiver = (need) => receive(need, true);
      const inside =
        isTemplate &&
        !PLAIN_TEMPLATE.test(tag) &&
        !directives.some(({ value }) => value.rendersInPlace)
          ? this.keepOnlyCertain(conditional)
          : isTemplate || tag.startsWith(BLOCK_TAG)
            ? conditional
            : receive;
      for (const name of pipes) {
        const pipe = scopes.findPipe(component, name);
        if (pipe) {
          const injector = new ElementInjector(simulation, this, [], inside, false);
          injector.create(simulation.providers.forClass(pipe), { place: { ...where, pipe: name } });
        }
      }
      children.forEach((child) => visit(child, inside, around));
    };
    visit(template, leaveView, []);
    return { needs: [...needs.values()].flat(), aroundOutlets };
  }

  private read(directive: ClassItem, key: string): ProviderSet {
    const { providers } = this.simulation;
    const [, ...bases] = providers.graph.listClassAndBases(directive);
    const set = new ProviderSet(providers).addProviders(
      providers.graph.getProperty(directive, key),
    );
    bases.forEach((base) => set.addPossible(providers.graph.getProperty(base, key)));
    return hasRole(directive, 'unknown') ? set.addPossible(directive) : set;
  }
}
