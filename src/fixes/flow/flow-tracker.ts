import type * as ts from 'typescript';
import { isAssignable } from '../../ngtsc/private-api/checker';
import { isInPackage, getNonNullishMembers } from '../../analysis/types';
import { getParent } from './declarations';
import { includesKind, isUninformative, isAnyOrUnknown, getOwnTypeArguments } from './type-queries';
import { type SlotChange, NULLISH_KINDS } from './slots';
import {
  getTypeArgumentStep,
  ELEMENT_STEP,
  RETURN_STEP,
  type TypeStep,
  type TypeTerm,
} from './term';
import type { ProgramTermReader } from './term-reader';

/** A type from the checker, with the term that says where the type comes from. */
export interface TypeWithTerm {
  readonly type: ts.Type;
  readonly term: TypeTerm;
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
export class FlowSite {
  /** The changes that would make the target type accept the value as it is today. */
  readonly requiredChanges = new Set<SlotChange>();
  /** Whether the value can be null or undefined, and no change makes the target accept that. */
  isUnfixable = false;
  /** The changes that a rejected null or undefined could come from, whether made already or not. */
  readonly nullishSources = new Set<SlotChange>();
  /**
   * Pairs of `[sources, receivers]`. If one of the source changes is made, all the receiver changes
   * are required. If the receivers are `undefined`, a source change breaks this site.
   */
  readonly links: (readonly [readonly SlotChange[], readonly SlotChange[] | undefined])[] = [];

  constructor(readonly node: ts.Node) {}
}

/** How many levels deep the parts of a type are followed. */
const MAX_DEPTH = 6;

/** How many members of a union are followed. */
const MAX_UNION_MEMBERS = 8;
/** How many properties of an object are followed. */
const MAX_PROPERTIES = 200;

/**
 * Records flows. A "flow" is a value that is assigned or passed to a type. Each flow is followed
 * into the parts of both types: passing an `Observable<User>` to an `Observable<Person>` also makes
 * the `User` flow into the `Person`.
 */
export class FlowTracker {
  readonly sites = new Map<ts.Node, FlowSite>();
  /** For each method, the types of the members that override it or are assigned to it. */
  readonly implementations = new Map<ts.Declaration, ts.Type[]>();
  /** For each value type, the target types whose members it has been compared with already. */
  private readonly comparedTypes = new Map<ts.Type, Set<ts.Type>>();

  constructor(private readonly reader: ProgramTermReader) {}

  getSite(node: ts.Node): FlowSite {
    const site = this.sites.get(node) ?? new FlowSite(node);
    this.sites.set(node, site);
    return site;
  }

  /** Records on a site that a value flows into a target type, and which changes that involves. */
  addFlow(site: FlowSite, value: TypeWithTerm, target: TypeWithTerm, depth = 0): void {
    const { reader } = this;
    const { checker } = reader;
    const slot = target.term.getReceivers('null')?.[0]?.slot;
    const isUnwritten = slot !== undefined && slot.role !== 'written';
    if (isUnwritten) {
      const getSources = (): SlotChange[] => NULLISH_KINDS.flatMap(value.term.getSources);
      slot.incomingValues.push({ node: site.node, type: value.type, getSources });
    }
    if (depth === 0 && isUninformative(reader, value.type)) {
      value.term.getReceivers('null')?.[0]?.slot.targetTypes.push(target.type);
    }
    if (isAnyOrUnknown(reader, target.type) || isAnyOrUnknown(reader, value.type)) {
      return;
    }
    for (const kind of NULLISH_KINDS.filter((item) => !includesKind(reader, target.type, item))) {
      const [sources, receivers] = [value.term.getSources(kind), target.term.getReceivers(kind)];
      if (includesKind(reader, value.type, kind)) {
        site.isUnfixable ||= !receivers;
        receivers?.forEach((change) => site.requiredChanges.add(change));
        sources.forEach((change) => site.nullishSources.add(change));
      } else if (sources.length > 0 && receivers?.length !== 0) {
        // A variable whose type is inferred from this value widens with it, and needs no edit.
        const targetSources = isUnwritten ? target.term.getSources(kind) : [];
        site.links.push([sources.filter((change) => !targetSources.includes(change)), receivers]);
      }
    }
    if (isUnwritten && !isAssignable(checker, value.type.getNonNullableType(), target.type)) {
      site.requiredChanges.add(slot.changes.written);
    }
    const listObjectTypes = ({ type }: TypeWithTerm): ts.Type[] =>
      getNonNullishMembers(reader, type)
        .filter(
          ({ flags }) => flags & (reader.ts.TypeFlags.Object | reader.ts.TypeFlags.Intersection),
        )
        .slice(0, MAX_UNION_MEMBERS);
    const targets = depth < MAX_DEPTH ? listObjectTypes(target) : [];
    for (const part of targets.length > 0 ? listObjectTypes(value) : []) {
      const type = targets.length > 1 ? this.findMatchingTarget(part, targets) : targets[0];
      if (type) {
        this.addPartFlows(site, { ...value, type: part }, { ...target, type }, depth + 1);
      }
    }
  }

  /** Finds the member of a target union that one member of the value's union is assigned to. */
  private findMatchingTarget(type: ts.Type, targets: readonly ts.Type[]): ts.Type | undefined {
    const isCallable = (item: ts.Type): boolean => item.getCallSignatures().length > 0;
    const similarTargets = targets.filter((item) => isCallable(item) === isCallable(type));
    return (
      similarTargets.find((item) => item === type) ??
      similarTargets.find((item) => isAssignable(this.reader.checker, type, item)) ??
      similarTargets.find((item) => item.getSymbol() === type.getSymbol()) ??
      (similarTargets.length === 1 ? similarTargets[0] : undefined)
    );
  }

  /**
   * Adds the flows between the matching parts of two object types: signatures, elements, type
   * arguments or members. Parameters flow in reverse, from the target to the value.
   */
  private addPartFlows(
    site: FlowSite,
    value: TypeWithTerm,
    target: TypeWithTerm,
    depth: number,
  ): void {
    const { reader } = this;
    const follow = (step: TypeStep, from?: ts.Type, to?: ts.Type, isReversed = false): void => {
      const source = from && { type: from, term: value.term.getPart(step) };
      const sink = to && { type: to, term: target.term.getPart(step) };
      if (source && sink) {
        this.addFlow(site, isReversed ? sink : source, isReversed ? source : sink, depth);
      }
    };
    const [valueArguments, targetArguments] = [value, target].map(({ type }) =>
      getOwnTypeArguments(reader, type),
    );
    const [valueSignature] = value.type.getCallSignatures();
    const [targetSignature, overload] = target.type.getCallSignatures();
    const name = target.type.getSymbol()?.name;
    if (valueSignature && targetSignature && !overload) {
      follow(RETURN_STEP, valueSignature.getReturnType(), targetSignature.getReturnType());
      valueSignature.parameters.slice(0, targetSignature.parameters.length).forEach((_, index) => {
        const [from, to] = [valueSignature, targetSignature].map((item) =>
          item.getTypeParameterAtPosition(index),
        );
        follow({ kind: 'parameter', index }, from, to, true);
      });
    } else if (target.type.getNumberIndexType() && targetArguments?.length) {
      const isTuple = name === undefined && valueArguments?.length === targetArguments.length;
      (isTuple ? targetArguments : [target.type.getNumberIndexType()]).forEach((type, index) =>
        isTuple
          ? follow({ ...ELEMENT_STEP, index }, valueArguments[index], type)
          : follow(ELEMENT_STEP, value.type.getNumberIndexType(), type),
      );
    } else if (name !== undefined && targetArguments?.length && !this.isLiteral(value.type)) {
      // A subject both emits and accepts values, so the type arguments of two subjects must match
      // in both directions. So should those of `a: Box<A> = new Box<A>()`.
      const argumentSlot = value.term
        .getPart(getTypeArgumentStep(name, 0))
        .getReceivers('null')?.[0]?.slot;
      const isInvariant =
        value.type.getSymbol() === target.type.getSymbol() &&
        ((argumentSlot?.role === 'written' && argumentSlot.node.parent.parent === site.node) ||
          ['next', 'subscribe'].every((member) => target.type.getProperty(member)));
      targetArguments.forEach((type, index) => {
        const from =
          valueArguments?.length === targetArguments.length ? valueArguments[index] : type;
        follow(getTypeArgumentStep(name, index), from, type);
        if (isInvariant) {
          follow(getTypeArgumentStep(name, index), from, type, true);
        }
      });
    } else {
      follow(ELEMENT_STEP, value.type.getStringIndexType(), target.type.getStringIndexType());
      this.addMemberFlows(site, value, target, depth);
    }
  }

  private isLiteral(type: ts.Type): boolean {
    return ((type.getSymbol()?.flags ?? 0) & this.reader.ts.SymbolFlags.ObjectLiteral) !== 0;
  }

  private addMemberFlows(
    site: FlowSite,
    value: TypeWithTerm,
    target: TypeWithTerm,
    depth: number,
  ): void {
    const { reader } = this;
    const { ts, checker } = reader;
    const isLiteral = this.isLiteral(value.type);
    const comparedTargets = this.comparedTypes.get(value.type) ?? new Set();
    if (value.type === target.type || comparedTargets.has(target.type)) {
      return;
    }
    if (!isLiteral && isAssignable(checker, value.type, target.type)) {
      this.comparedTypes.set(value.type, comparedTargets.add(target.type));
    }
    const indexType = isLiteral ? target.type.getStringIndexType() : undefined;
    for (const member of value.type.getProperties().slice(0, MAX_PROPERTIES)) {
      const targetMember = target.type.getProperty(member.name);
      const [declaration, targetDeclaration] = [member, targetMember].map(
        (item) => item?.declarations?.[0],
      );
      const isInWorkspace = [declaration, targetDeclaration].some(
        (item) => item && !isInPackage(item),
      );
      if (declaration && declaration !== targetDeclaration && isInWorkspace) {
        // The compiler reports each property of an object literal separately.
        const owner = getParent(declaration);
        const isInline =
          owner &&
          ts.isObjectLiteralExpression(owner) &&
          ts.findAncestor(declaration, (node) => node === site.node);
        const memberSite = isInline ? this.getSite(declaration) : site;
        const source = {
          type: checker.getTypeOfSymbol(member),
          term: reader.getMemberTerm(value.term, member),
        };
        if (targetMember) {
          this.addMemberFlow(memberSite, source, declaration, target.term, targetMember, depth);
        } else if (indexType) {
          this.addFlow(
            memberSite,
            source,
            { type: indexType, term: target.term.getPart(ELEMENT_STEP) },
            depth,
          );
        }
      }
    }
  }

  /** Adds the flow from a member to the member of another type that it overrides or must match. */
  addMemberFlow(
    site: FlowSite,
    value: TypeWithTerm,
    declaration: ts.Declaration,
    receiver: TypeTerm,
    targetMember: ts.Symbol,
    depth = 0,
  ): void {
    const { reader } = this;
    const { ts, checker } = reader;
    if (ts.isPropertyDeclaration(declaration) && declaration.type) {
      reader.slots.getSlot('written', declaration.type)?.matchedMembers.add(targetMember);
    }
    targetMember.declarations
      ?.filter(ts.isFunctionLike)
      .forEach((method) =>
        this.implementations.set(method, [...(this.implementations.get(method) ?? []), value.type]),
      );
    const term = targetMember.declarations
      ? reader.getMemberTerm(receiver, targetMember)
      : receiver.getPart({ kind: 'member', name: targetMember.name });
    this.addFlow(site, value, { type: checker.getTypeOfSymbol(targetMember), term }, depth);
  }
}
