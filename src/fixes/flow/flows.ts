import type * as ts from 'typescript';
import { isAssignable } from '../../ngtsc/private-api/checker';
import { isInPackage, presentParts } from '../../analysis/types';
import { hasKind, isHollow, takesAnything, typeArgumentsOf } from './kinds';
import { type Cell, KINDS } from './slots';
import { argumentOf, ELEMENT, RESULT, type Step, type Term } from './term';
import type { Values } from './values';

/** A type from the checker, with the term that says where the type comes from. */
export interface Typed {
  readonly type: ts.Type;
  readonly term: Term;
}

/**
 * A "site" is one place where the compiler checks a value against a type, and can report one error:
 * an initializer, an assignment, an argument, a returned value or an overriding member.
 *
 * ```ts
 * function greet(name: string) {}
 * greet(user.nickname);
 * ```
 *
 * The argument is a site. If `nickname` can be null today, the site has an error, and
 * `requiredChanges` holds "add `null` to `name`". If not, `links` records that adding `null` to
 * `nickname` would require adding it to `name`.
 */
export class Site {
  /** The changes that would make the target type accept the value as it is today. */
  readonly needs = new Set<Cell>();
  /** Whether the value can be null or undefined, and no change makes the target accept that. */
  isHopeless = false;
  /** The changes that a rejected null or undefined could come from, whether made already or not. */
  readonly origins = new Set<Cell>();
  /**
   * Pairs of `[sources, receivers]`. If one of the source changes is made, all the receiver changes
   * are required. If the receivers are `undefined`, a source change breaks this site.
   */
  readonly links: (readonly [readonly Cell[], readonly Cell[] | undefined])[] = [];

  constructor(readonly node: ts.Node) {}
}

/** How many levels deep the parts of a type are followed. */
const MAX_DEPTH = 6;

/** How many members of a union are followed. */
const MAX_PARTS = 8;
/** How many properties of an object are followed. */
const MAX_MEMBERS = 200;

/**
 * Records flows. A "flow" is a value that is assigned or passed to a type. Each flow is followed
 * into the parts of both types: passing an `Observable<User>` to an `Observable<Person>` also makes
 * the `User` flow into the `Person`.
 */
export class Flows {
  readonly sites = new Map<ts.Node, Site>();
  /** For each value type, the target types whose members it has been compared with already. */
  private readonly linked = new Map<ts.Type, Set<ts.Type>>();

  constructor(private readonly values: Values) {}

  siteAt(node: ts.Node): Site {
    const site = this.sites.get(node) ?? new Site(node);
    this.sites.set(node, site);
    return site;
  }

  /** Records on a site that a value flows into a target type, and which changes that involves. */
  add(site: Site, value: Typed, target: Typed, depth = 0): void {
    const { values } = this;
    const { checker } = values;
    const slot = target.term.receivers('null')?.[0]?.slot;
    const isUnwritten = slot !== undefined && slot.role !== 'written';
    if (isUnwritten) {
      const sources = (): Cell[] => KINDS.flatMap(value.term.sources);
      slot.inflows.push({ type: value.type, sources });
    }
    if (depth === 0 && isHollow(values, value.type)) {
      value.term.receivers('null')?.[0]?.slot.outflows.push(target.type);
    }
    if (takesAnything(values, target.type) || takesAnything(values, value.type)) {
      return;
    }
    for (const kind of KINDS.filter((item) => !hasKind(values, target.type, item))) {
      const [sources, receivers] = [value.term.sources(kind), target.term.receivers(kind)];
      if (hasKind(values, value.type, kind)) {
        site.isHopeless ||= !receivers;
        receivers?.forEach((cell) => site.needs.add(cell));
        sources.forEach((cell) => site.origins.add(cell));
      } else if (sources.length > 0 && receivers?.length !== 0) {
        // A variable whose type is inferred from this value widens with it, and needs no edit.
        const own = isUnwritten ? target.term.sources(kind) : [];
        site.links.push([sources.filter((cell) => !own.includes(cell)), receivers]);
      }
    }
    if (isUnwritten && !isAssignable(checker, value.type.getNonNullableType(), target.type)) {
      site.needs.add(slot.cells.written);
    }
    const objectsIn = ({ type }: Typed): ts.Type[] =>
      presentParts(values, type)
        .filter(
          ({ flags }) => flags & (values.ts.TypeFlags.Object | values.ts.TypeFlags.Intersection),
        )
        .slice(0, MAX_PARTS);
    const targets = depth < MAX_DEPTH ? objectsIn(target) : [];
    for (const part of targets.length > 0 ? objectsIn(value) : []) {
      const type = targets.length > 1 ? this.counterpartOf(part, targets) : targets[0];
      if (type) {
        this.addParts(site, { ...value, type: part }, { ...target, type }, depth + 1);
      }
    }
  }

  /** Finds the member of a target union that one member of the value's union is assigned to. */
  private counterpartOf(type: ts.Type, targets: readonly ts.Type[]): ts.Type | undefined {
    const isCallable = (item: ts.Type): boolean => item.getCallSignatures().length > 0;
    const alike = targets.filter((item) => isCallable(item) === isCallable(type));
    return (
      alike.find((item) => item === type) ??
      alike.find((item) => isAssignable(this.values.checker, type, item)) ??
      alike.find((item) => item.getSymbol() === type.getSymbol()) ??
      (alike.length === 1 ? alike[0] : undefined)
    );
  }

  /**
   * Adds the flows between the matching parts of two object types: signatures, elements, type
   * arguments or members. Parameters flow in reverse, from the target to the value.
   */
  private addParts(site: Site, value: Typed, target: Typed, depth: number): void {
    const { values } = this;
    const follow = (step: Step, from?: ts.Type, to?: ts.Type, isReversed = false): void => {
      const source = from && { type: from, term: value.term.at(step) };
      const sink = to && { type: to, term: target.term.at(step) };
      if (source && sink) {
        this.add(site, isReversed ? sink : source, isReversed ? source : sink, depth);
      }
    };
    const [given, taken] = [value, target].map(({ type }) => typeArgumentsOf(values, type));
    const [own] = value.type.getCallSignatures();
    const [wanted, overload] = target.type.getCallSignatures();
    const name = target.type.getSymbol()?.name;
    if (own && wanted && !overload) {
      follow(RESULT, own.getReturnType(), wanted.getReturnType());
      own.parameters.slice(0, wanted.parameters.length).forEach((_, index) => {
        const [from, to] = [own, wanted].map((item) => item.getTypeParameterAtPosition(index));
        follow({ kind: 'parameter', index }, from, to, true);
      });
    } else if (target.type.getNumberIndexType() && taken?.length) {
      const isTuple = name === undefined && given?.length === taken.length;
      (isTuple ? taken : [target.type.getNumberIndexType()]).forEach((type, index) =>
        isTuple
          ? follow({ ...ELEMENT, index }, given[index], type)
          : follow(ELEMENT, value.type.getNumberIndexType(), type),
      );
    } else if (name !== undefined && taken?.length && !this.isLiteral(value.type)) {
      // A subject both emits and accepts values, so the type arguments of two subjects must match
      // in both directions. So should those of `a: Box<A> = new Box<A>()`.
      const made = value.term.at(argumentOf(name, 0)).receivers('null')?.[0]?.slot;
      const isExact =
        value.type.getSymbol() === target.type.getSymbol() &&
        ((made?.role === 'written' && made.node.parent.parent === site.node) ||
          ['next', 'subscribe'].every((member) => target.type.getProperty(member)));
      taken.forEach((type, index) => {
        const from = given?.length === taken.length ? given[index] : type;
        follow(argumentOf(name, index), from, type);
        if (isExact) {
          follow(argumentOf(name, index), from, type, true);
        }
      });
    } else {
      follow(ELEMENT, value.type.getStringIndexType(), target.type.getStringIndexType());
      this.addMembers(site, value, target, depth);
    }
  }

  private isLiteral(type: ts.Type): boolean {
    return ((type.getSymbol()?.flags ?? 0) & this.values.ts.SymbolFlags.ObjectLiteral) !== 0;
  }

  private addMembers(site: Site, value: Typed, target: Typed, depth: number): void {
    const { values } = this;
    const { ts, checker } = values;
    const isLiteral = this.isLiteral(value.type);
    const done = this.linked.get(value.type) ?? new Set();
    if (value.type === target.type || done.has(target.type)) {
      return;
    }
    if (!isLiteral && isAssignable(checker, value.type, target.type)) {
      this.linked.set(value.type, done.add(target.type));
    }
    const index = isLiteral ? target.type.getStringIndexType() : undefined;
    for (const member of value.type.getProperties().slice(0, MAX_MEMBERS)) {
      const other = target.type.getProperty(member.name);
      const [declaration, otherDeclaration] = [member, other].map(
        (item) => item?.declarations?.[0],
      );
      const isOwn = [declaration, otherDeclaration].some((item) => item && !isInPackage(item));
      if (declaration && declaration !== otherDeclaration && isOwn) {
        // The compiler reports each property of an object literal separately.
        const isInline =
          ts.isObjectLiteralExpression(declaration.parent) &&
          ts.findAncestor(declaration, (node) => node === site.node);
        const at = isInline ? this.siteAt(declaration) : site;
        const source = {
          type: checker.getTypeOfSymbol(member),
          term: values.ofMember(value.term, member),
        };
        if (other) {
          this.addMember(at, source, declaration, target.term, other, depth);
        } else if (index) {
          this.add(at, source, { type: index, term: target.term.at(ELEMENT) }, depth);
        }
      }
    }
  }

  /** Adds the flow from a member to the member of another type that it overrides or must match. */
  addMember(
    site: Site,
    value: Typed,
    declaration: ts.Declaration,
    receiver: Term,
    other: ts.Symbol,
    depth = 0,
  ): void {
    const { values } = this;
    const { ts, checker } = values;
    if (ts.isPropertyDeclaration(declaration) && declaration.type) {
      values.slots.of('written', declaration.type)?.counterparts.add(other);
    }
    const term = other.declarations
      ? values.ofMember(receiver, other)
      : receiver.at({ kind: 'member', name: other.name });
    this.add(site, value, { type: checker.getTypeOfSymbol(other), term }, depth);
  }
}
