import type * as ts from 'typescript';
import { hasModifier } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';

/** The two kinds of nullish value. The analysis follows each kind separately. */
export const NULLISH_KINDS = ['null', 'undefined'] as const;
export type NullishKind = (typeof NULLISH_KINDS)[number];

/**
 * One possible change to one slot: to add `null` to its type, to add `undefined`, or (with the kind
 * `written`) only to write out a type that is inferred today. Changes are the nodes of the flow
 * graph.
 *
 * ```ts
 * let a: string = '';
 * let b: string = a;
 * b.trim();
 * ```
 *
 * Here the change "add `null` to `a`" requires the change "add `null` to `b`", and that second
 * change breaks `b.trim()`.
 */
export class SlotChange {
  /** The other changes that must be made together with this change. */
  readonly requiredChanges = new Set<SlotChange>();
  /** The code that this change would break, and that no other change can repair. */
  readonly brokenNodes = new Set<ts.Node>();

  constructor(
    readonly slot: TypeSlot,
    readonly kind: NullishKind | 'written',
  ) {}
}

/** A value that is assigned or passed to a slot whose type is not written. */
export interface IncomingValue {
  /** The argument, assignment or other site at which the value arrives. */
  readonly node: ts.Node;
  readonly type: ts.Type;
  /** Returns the changes that would give the value another type. */
  readonly getSources: () => readonly SlotChange[];
}

/**
 * What kind of place a slot is:
 *
 * - `written`: the node is a type in the source, such as the `string` in `name: string`.
 * - `annotation`: the node is a declaration without a type, such as `user = null`.
 * - `argument`: the node is a call whose type argument is inferred, such as `signal(null)`.
 * - `element`: the elements of the empty array or object literal that initialises an `annotation`
 *   or `argument` slot, such as those of `items = []`.
 */
export type SlotRole = 'written' | 'annotation' | 'argument' | 'element';

/**
 * A "slot" is a place in the user's code where a type is written, or where a fix could write one.
 * `names: string[]` has two slots, `string[]` and `string`, because either can be widened.
 * `user = null` has one, for its missing annotation.
 */
export class TypeSlot {
  /** The three changes that can be made to this slot. */
  readonly changes = {
    null: new SlotChange(this, 'null'),
    undefined: new SlotChange(this, 'undefined'),
    written: new SlotChange(this, 'written'),
  };
  /** The values that the slot receives. If its type is not written, a fix builds it from these. */
  readonly incomingValues: IncomingValue[] = [];
  /** The types that the slot's value is assigned to, if its own type is as vague as `never[]`. */
  readonly targetTypes: ts.Type[] = [];
  /**
   * For a property, the members of other types that it overrides, implements or is assigned to. The
   * property can only get a `?` if those members are optional too.
   */
  readonly matchedMembers = new Set<ts.Symbol>();
  private elementSlot: TypeSlot | undefined;

  constructor(
    readonly role: SlotRole,
    readonly node: ts.Node,
    private readonly outerSlot?: TypeSlot,
  ) {}

  /** The slot for the elements of this slot's array or record. */
  get element(): TypeSlot {
    return (this.elementSlot ??= new TypeSlot('element', this.node, this));
  }

  /** The slot whose edit writes this slot's type: the outer slot of an element, or else itself. */
  get root(): TypeSlot {
    return this.outerSlot ?? this;
  }
}

/** Creates and remembers the slots of one program. */
export class SlotRegistry {
  private readonly slotsByNode = new Map<ts.Node, TypeSlot | undefined>();

  constructor(
    private readonly ts: Ts,
    private readonly checker: ts.TypeChecker,
    private readonly isEditable: (file: ts.SourceFile) => boolean,
  ) {}

  /** Returns the slot at a node, or undefined if a fix must not edit the type there. */
  getSlot(role: Exclude<SlotRole, 'element'>, node: ts.Node): TypeSlot | undefined {
    if (!this.slotsByNode.has(node)) {
      const isSlot =
        this.isEditable(node.getSourceFile()) &&
        !isAmbient(this.ts, node) &&
        (role !== 'written' || this.describesValue(node));
      this.slotsByNode.set(node, isSlot ? new TypeSlot(role, node) : undefined);
    }
    return this.slotsByNode.get(node);
  }

  /** Returns the slot at a node, if the analysis has created one. */
  findSlot(node: ts.Node): TypeSlot | undefined {
    return this.slotsByNode.get(node);
  }

  /**
   * Whether a type node says what a declaration holds. The type in a cast, a heritage clause or a
   * type parameter's constraint does not.
   */
  private describesValue(node: ts.Node): boolean {
    const { ts } = this;
    const { parent } = node;
    const index = (parent as ts.NodeWithTypeArguments).typeArguments?.indexOf(node as ts.TypeNode);
    if (index !== undefined && index >= 0 && this.getTypeParameters(parent)?.[index]?.constraint) {
      return false;
    }
    // A type parameter inside another type is not widened: `Observable<T | undefined>` would change
    // the meaning of a generic function for all its callers.
    const name = ts.isTypeReferenceNode(node) && ts.isTypeNode(parent) ? node.typeName : undefined;
    if (
      name &&
      (resolveSymbol({ ts, checker: this.checker }, name)?.flags ?? 0) &
        ts.SymbolFlags.TypeParameter
    ) {
      return false;
    }
    if (ts.isParameter(parent)) {
      return !parent.dotDotDotToken && !ts.isIndexSignatureDeclaration(parent.parent);
    }
    if (ts.isFunctionLike(parent)) {
      const isAsync = ts.getCombinedModifierFlags(parent) & ts.ModifierFlags.Async;
      return !isAsync && !ts.isTypePredicateNode(node);
    }
    const holdsValues =
      ts.isTypeReferenceNode(parent) ||
      ts.isArrayTypeNode(parent) ||
      ts.isTupleTypeNode(parent) ||
      ts.isNamedTupleMember(parent) ||
      ts.isCallOrNewExpression(parent) ||
      ts.isPropertyDeclaration(parent) ||
      ts.isPropertySignature(parent) ||
      ts.isVariableDeclaration(parent);
    const root = ts.findAncestor(parent, (item) => !ts.isTypeNode(item));
    return (
      holdsValues &&
      root !== undefined &&
      !(ts.isAssertionExpression(root) || ts.isSatisfiesExpression(root)) &&
      !(ts.isHeritageClause(root) || ts.isTypeParameterDeclaration(root))
    );
  }

  /** Returns the type parameters of the generic type or function that a node refers to or calls. */
  getTypeParameters(node: ts.Node): readonly ts.TypeParameterDeclaration[] | undefined {
    const { ts, checker } = this;
    const name = ts.isTypeReferenceNode(node)
      ? node.typeName
      : ts.isExpressionWithTypeArguments(node)
        ? node.expression
        : undefined;
    const declaration = ts.isCallOrNewExpression(node)
      ? checker.getResolvedSignature(node)?.declaration
      : name && resolveSymbol({ ts, checker }, name)?.declarations?.[0];
    const owner =
      declaration && ts.isConstructorDeclaration(declaration) ? declaration.parent : declaration;
    return (owner as ts.SignatureDeclaration | undefined)?.typeParameters;
  }
}

/** Returns the symbol that a name refers to, following imports and shorthand properties. */
export function resolveSymbol(
  { ts, checker }: { readonly ts: Ts; readonly checker: ts.TypeChecker },
  name: ts.Node,
): ts.Symbol | undefined {
  const symbol = ts.isShorthandPropertyAssignment(name.parent)
    ? checker.getShorthandAssignmentValueSymbol(name.parent)
    : checker.getSymbolAtLocation(name);
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** Whether a node is in a `declare` statement, which describes code that cannot be seen. */
function isAmbient(ts: Ts, node: ts.Node): boolean {
  const statement = ts.findAncestor(
    node,
    (item) => ts.isSourceFile(item) || ts.isSourceFile(item.parent),
  );
  return statement !== undefined && hasModifier(ts, statement, ts.SyntaxKind.DeclareKeyword);
}
