import type * as ts from 'typescript';
import type { Ts } from '../../ngtsc/toolchain';

export const KINDS = ['null', 'undefined'] as const;
export type Kind = (typeof KINDS)[number];

/** One change to one slot: that it takes a kind of value, or only that it is written out. */
export class Cell {
  /** The changes that this one makes necessary. */
  readonly needs = new Set<Cell>();
  /** The code that this change would break, and that no other change can mend. */
  readonly obstacles = new Set<ts.Node>();

  constructor(
    readonly slot: Slot,
    readonly kind: Kind | 'written',
  ) {}
}

/** A value that reaches a slot whose type is not written. */
export interface Inflow {
  readonly type: ts.Type;
  /** The changes that would give the value another type. */
  readonly sources: () => readonly Cell[];
}

/**
 * - `written`: the node is a type.
 * - `annotation`: the node is a declaration, or a function, that has none.
 * - `argument`: the node is a call that leaves its type argument to inference.
 * - `element`: what is put into the empty array or the object literal of one of the last two.
 */
export type Role = 'written' | 'annotation' | 'argument' | 'element';

/** A place in the user's code where a type stands, or could stand. */
export class Slot {
  readonly cells = {
    null: new Cell(this, 'null'),
    undefined: new Cell(this, 'undefined'),
    written: new Cell(this, 'written'),
  };
  readonly inflows: Inflow[] = [];
  /** The types into which its value goes. */
  readonly outflows: ts.Type[] = [];
  /** For a property, the members that it stands in for, and that `?` must not contradict. */
  readonly counterparts = new Set<ts.Symbol>();
  private inner: Slot | undefined;

  constructor(
    readonly role: Role,
    readonly node: ts.Node,
    private readonly outer?: Slot,
  ) {}

  get element(): Slot {
    return (this.inner ??= new Slot('element', this.node, this));
  }

  /** The slot whose edit writes this one. */
  get root(): Slot {
    return this.outer ?? this;
  }
}

/** The slots of one program. A place that must not be edited has none. */
export class Slots {
  private readonly known = new Map<ts.Node, Slot | undefined>();

  constructor(
    private readonly ts: Ts,
    private readonly checker: ts.TypeChecker,
    private readonly isEditable: (file: ts.SourceFile) => boolean,
  ) {}

  of(role: Exclude<Role, 'element'>, node: ts.Node): Slot | undefined {
    if (!this.known.has(node)) {
      const isSlot =
        this.isEditable(node.getSourceFile()) && (role !== 'written' || this.describesValue(node));
      this.known.set(node, isSlot ? new Slot(role, node) : undefined);
    }
    return this.known.get(node);
  }

  /** Whether a type says what a declaration holds. A cast, a base class and a bound do not. */
  private describesValue(node: ts.Node): boolean {
    const { ts } = this;
    const { parent } = node;
    const index = (parent as ts.NodeWithTypeArguments).typeArguments?.indexOf(node as ts.TypeNode);
    if (index !== undefined && index >= 0 && this.parametersOf(parent)?.[index]?.constraint) {
      return false;
    }
    // `Observable<T | undefined>` would change what a generic function means to all its users.
    const name = ts.isTypeReferenceNode(node) && ts.isTypeNode(parent) ? node.typeName : undefined;
    if (
      name &&
      (symbolAt({ ts, checker: this.checker }, name)?.flags ?? 0) & ts.SymbolFlags.TypeParameter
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

  /** The type parameters to which a node gives arguments. */
  parametersOf(user: ts.Node): readonly ts.TypeParameterDeclaration[] | undefined {
    const { ts, checker } = this;
    const name = ts.isTypeReferenceNode(user)
      ? user.typeName
      : ts.isExpressionWithTypeArguments(user)
        ? user.expression
        : undefined;
    const declaration = ts.isCallOrNewExpression(user)
      ? checker.getResolvedSignature(user)?.declaration
      : name && symbolAt({ ts, checker }, name)?.declarations?.[0];
    const owner =
      declaration && ts.isConstructorDeclaration(declaration) ? declaration.parent : declaration;
    return (owner as ts.SignatureDeclaration | undefined)?.typeParameters;
  }
}

/** What a name stands for, through imports. */
export function symbolAt(
  { ts, checker }: { readonly ts: Ts; readonly checker: ts.TypeChecker },
  name: ts.Node,
): ts.Symbol | undefined {
  const symbol = ts.isShorthandPropertyAssignment(name.parent)
    ? checker.getShorthandAssignmentValueSymbol(name.parent)
    : checker.getSymbolAtLocation(name);
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}
