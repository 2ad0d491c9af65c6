import type * as ts from 'typescript';
import { hasModifier } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { insertAt, type Splice } from '../../util/files/splice';
import { memoized } from '../../util/collections';
import { hasKind, isHollow, typeArgumentsOf } from './kinds';
import { type Cell, KINDS, type Slot } from './slots';
import { spelled, type Spelling, unionOf } from './spelling';
import type { Reader } from './term';

/** Whether a property must not be made optional, as is true of a required input. */
export type IsRequired = (property: ts.PropertyDeclaration) => boolean;

/**
 * Turns changes to slots into text edits. A written type is widened, so that `name: string` becomes
 * `name: string | null`. A missing type is written out, so that `user = null` becomes
 * `user: User | null = null`.
 */
export class SlotWriter {
  constructor(
    private readonly reader: Reader,
    private readonly isRequired: IsRequired,
    /** Whether `emitDecoratorMetadata` is on, which emits the types of decorated members. */
    private readonly hasMetadata: boolean,
  ) {}

  /**
   * Returns the edits that make some changes, or undefined if they cannot be written. All the
   * changes must belong to the given slot or to its element slot.
   */
  editsOf(slot: Slot, cells: readonly Cell[]): Splice[] | undefined {
    const kindsOf = (owner: Slot): string[] =>
      cells.filter((cell) => cell.slot === owner).map(({ kind }) => kind);
    return slot.role === 'written'
      ? this.widen(slot, kindsOf(slot))
      : this.declare(slot, kindsOf(slot), kindsOf(slot.element));
  }

  /**
   * Whether a slot's type has to be built from the values that it receives, because its initializer
   * (such as `null`, `[]` or `{}`) and its context say too little.
   */
  isFromInflows(slot: Slot): boolean {
    const type = this.typeOf(slot);
    return (
      type !== undefined &&
      !this.expectedOf(slot) &&
      (isHollow(this.reader, type) || this.isRecord(slot))
    );
  }

  /** Adds `| null`, `| undefined` or `?` to a written type, with parentheses if they are needed. */
  private widen(slot: Slot, wanted: readonly string[]): Splice[] {
    const { ts, checker } = this.reader;
    const node = slot.node as ts.TypeNode;
    const { parent } = node;
    const type = checker.getTypeFromTypeNode(node);
    const missing = KINDS.filter(
      (kind) => wanted.includes(kind) && !hasKind(this.reader, type, kind),
    );
    const isOptional = missing.includes('undefined') && this.takesQuestionMark(slot);
    const added = missing
      .filter((kind) => !(isOptional && kind === 'undefined'))
      .map((kind) => ` | ${kind}`);
    const mark = isOptional ? [insertAt((parent as ts.PropertyDeclaration).name.end, '?')] : [];
    const bindsLooser =
      ts.isFunctionTypeNode(node) ||
      ts.isConstructorTypeNode(node) ||
      ts.isConditionalTypeNode(node);
    if (
      added.length > 0 &&
      (bindsLooser || (ts.isArrayTypeNode(parent) && !ts.isParenthesizedTypeNode(node)))
    ) {
      const end = bindsLooser ? `)${added.join('')}` : `${added.join('')})`;
      return [...mark, insertAt(node.getStart(), '('), insertAt(node.end, end)];
    }
    const end =
      ts.isParenthesizedTypeNode(node) && ts.isArrayTypeNode(parent) ? node.type.end : node.end;
    return [...mark, ...added.map((text) => insertAt(end, text))];
  }

  /**
   * Whether to write `name?: T` in place of `name: T | undefined`. That is the idiom for a class
   * property without an initializer, provided that the members it must match can be optional too.
   */
  private takesQuestionMark(slot: Slot | undefined, seen: readonly Slot[] = []): boolean {
    const { ts, slots } = this.reader;
    const property = slot?.node.parent;
    if (
      !slot ||
      !property ||
      !ts.isPropertyDeclaration(property) ||
      !this.mayBeOptional(property)
    ) {
      return false;
    }
    return (
      seen.includes(slot) ||
      [...slot.counterparts].every(({ flags, valueDeclaration }) => {
        const { type } = (valueDeclaration ?? {}) as { type?: ts.Node };
        return (
          flags & ts.SymbolFlags.Optional ||
          this.takesQuestionMark(type && slots.of('written', type), [...seen, slot])
        );
      })
    );
  }

  private mayBeOptional(property: ts.PropertyDeclaration): boolean {
    const { ts } = this.reader;
    return (
      !(property.initializer ?? property.exclamationToken ?? property.questionToken) &&
      !hasModifier(ts, property, ts.SyntaxKind.AccessorKeyword) &&
      !this.isRequired(property)
    );
  }

  /** Writes the annotation or type argument that a slot lacks. Returns undefined if it cannot. */
  private declare(
    slot: Slot,
    kinds: readonly string[],
    inner: readonly string[],
  ): Splice[] | undefined {
    const { ts } = this.reader;
    const { node } = slot;
    const base = this.baseOf(slot);
    // Writing out a type that the compiler already infers correctly fixes nothing.
    const isIdle = kinds.includes('written') && !this.expectedOf(slot) && !this.isFromInflows(slot);
    if (!base || isIdle || this.isMetadata(node)) {
      return undefined;
    }
    const { members, imports, shape } = base;
    const elements = unionOf(members, base.elementKinds, inner);
    const present =
      shape === 'record'
        ? [`Record<string, ${elements}>`]
        : shape === 'array'
          ? [elements.includes(' | ') ? `(${elements})[]` : `${elements}[]`]
          : members;
    if (ts.isCallOrNewExpression(node)) {
      return [
        ...imports,
        insertAt(node.expression.end, `<${unionOf(present, base.kinds, kinds)}>`),
      ];
    }
    const { questionToken, initializer } = node as ts.ParameterDeclaration;
    const isOptional = ts.isPropertyDeclaration(node) && this.mayBeOptional(node);
    const isImplied =
      isOptional || questionToken !== undefined || (ts.isParameter(node) && initializer);
    const all = [...base.kinds, ...kinds].filter((kind) => !(isImplied && kind === 'undefined'));
    const text = `${isOptional ? '?' : ''}: ${unionOf(present, all)}`;
    return [...imports, ...annotation(ts, node as ts.ParameterDeclaration, text)];
  }

  /** Whether a declaration's type would be emitted into the JavaScript as decorator metadata. */
  isMetadata(node: ts.Node): boolean {
    const { ts } = this.reader;
    const owners = ts.isParameter(node)
      ? [
          ts.isConstructorDeclaration(node.parent) ? node.parent.parent : node.parent,
          ...node.parent.parameters,
        ]
      : [node];
    return (
      this.hasMetadata &&
      owners.some((item) => ts.canHaveDecorators(item) && ts.getDecorators(item))
    );
  }

  /** Returns the type that the compiler infers for a slot, or undefined for a written slot. */
  private typeOf({ role, node }: Slot): ts.Type | undefined {
    const type = role === 'written' ? undefined : this.reader.checker.getTypeAtLocation(node);
    return type && role === 'argument' ? typeArgumentsOf(this.reader, type)[0] : type;
  }

  /**
   * Returns the type argument that the context expects of a call. In
   * `a: Subject<User> = new Subject(null)`, that is `User`.
   */
  private expectedOf({ role, node }: Slot): ts.Type | undefined {
    const { checker } = this.reader;
    const expected =
      role === 'argument'
        ? checker.getContextualType(node as ts.Expression)?.getNonNullableType()
        : undefined;
    return expected && expected.getSymbol() === checker.getTypeAtLocation(node).getSymbol()
      ? typeArgumentsOf(this.reader, expected)[0]
      : undefined;
  }

  /** Whether a slot is initialised with an object literal, and so would be typed as a `Record`. */
  private isRecord({ role, node }: Slot): boolean {
    const { initializer } = node as Partial<ts.VariableDeclaration>;
    return (
      role === 'annotation' &&
      initializer !== undefined &&
      this.reader.ts.isObjectLiteralExpression(initializer)
    );
  }

  /** Finds the type for an array that stays empty, from the array types that it is passed to. */
  private expectedOfEmpty({ node, outflows }: Slot, own: ts.Type): Base | undefined {
    const lists = outflows
      .map((type) => type.getNonNullableType())
      .filter((type) => type.getSymbol()?.name === 'Array');
    const spelling = own.getNumberIndexType() && spelled(this.reader, lists, node);
    return spelling && { ...spelling, elementKinds: [] };
  }

  /** Works out the type to write for a slot, before the changes add `null` or `undefined`. */
  private readonly baseOf = memoized((slot: Slot): Base | undefined => {
    const { reader } = this;
    const { checker } = reader;
    const own = this.typeOf(slot);
    if (!own) {
      return undefined;
    }
    const typesIn = ({ inflows }: Slot): ts.Type[] => inflows.map(({ type }) => type);
    const kindsIn = (types: readonly ts.Type[]): string[] =>
      KINDS.filter((kind) => types.some((type) => hasKind(reader, type, kind)));
    const whole = (types: readonly ts.Type[]): Base | undefined => {
      const spelling = spelled(reader, types, slot.node);
      return spelling && { ...spelling, kinds: kindsIn([own, ...types]), elementKinds: [] };
    };
    const ofElements = (shape: Base['shape'], types: readonly ts.Type[]): Base | undefined => {
      const spelling = spelled(reader, types, slot.node);
      const kinds = kindsIn([own, ...typesIn(slot)]);
      return spelling && { ...spelling, shape, kinds, elementKinds: spelling.kinds };
    };
    if (!this.isFromInflows(slot)) {
      return whole([this.expectedOf(slot) ?? own]);
    }
    if (this.isRecord(slot)) {
      const types = [
        ...own.getProperties().map((item) => checker.getTypeOfSymbol(item)),
        ...typesIn(slot.element),
      ];
      const mixed = { members: ['unknown'], imports: [], kinds: [], elementKinds: [] };
      return (
        ofElements('record', types) ??
        (slot.element.inflows.length > 0 ? { ...mixed, shape: 'record' } : undefined)
      );
    }
    return slot.inflows.some(
      ({ type }) => !isHollow(reader, type) || type.flags & reader.ts.TypeFlags.Any,
    )
      ? whole(typesIn(slot))
      : slot.element.inflows.length > 0
        ? ofElements('array', typesIn(slot.element))
        : this.expectedOfEmpty(slot, own);
  });
}

/**
 * Returns the edits that put a type after a declaration's name. The parameter in `x => …` also gets
 * parentheses.
 */
export function annotation(ts: Ts, node: ts.ParameterDeclaration, text: string): Splice[] {
  const { end } = node.questionToken ?? node.name;
  const isBare =
    ts.isArrowFunction(node.parent) &&
    node.parent.getChildren().every(({ kind }) => kind !== ts.SyntaxKind.OpenParenToken);
  return isBare
    ? [insertAt(node.getStart(), '('), insertAt(end, `${text})`)]
    : [insertAt(end, text)];
}

/** The type to write for a slot that has none, before the changes add `null` or `undefined`. */
interface Base extends Omit<Spelling, 'kinds'> {
  /** The kind of collection, if `members` describes its elements and not the whole type. */
  readonly shape?: 'array' | 'record' | undefined;
  readonly kinds: readonly string[];
  readonly elementKinds: readonly string[];
}
