import type * as ts from 'typescript';
import { hasModifier } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { insertAt, type Splice } from '../../util/files/splice';
import { memoized } from '../../util/collections';
import { hasKind, isHollow, typeArgumentsOf } from './kinds';
import { type Cell, KINDS, type Slot } from './slots';
import { spelled, type Spelling, unionOf } from './spelling';
import type { Reader } from './term';

/** Whether a property must stay as required as it is. */
export type IsRequired = (property: ts.PropertyDeclaration) => boolean;

/** Turns changes to slots into edits. */
export class SlotWriter {
  constructor(
    private readonly reader: Reader,
    private readonly isRequired: IsRequired,
    /** Whether the types of decorated members become run-time metadata. */
    private readonly hasMetadata: boolean,
  ) {}

  /** `undefined` where the changes cannot be written. All are of one slot, or of its elements. */
  editsOf(slot: Slot, cells: readonly Cell[]): Splice[] | undefined {
    const kindsOf = (owner: Slot): string[] =>
      cells.filter((cell) => cell.slot === owner).map(({ kind }) => kind);
    return slot.role === 'written'
      ? this.widen(slot, kindsOf(slot))
      : this.declare(slot, kindsOf(slot), kindsOf(slot.element));
  }

  /** Whether a slot's type is made from the values that reach it. */
  isFromInflows(slot: Slot): boolean {
    const type = this.typeOf(slot);
    return (
      type !== undefined &&
      !this.expectedOf(slot) &&
      (isHollow(this.reader, type) || this.isRecord(slot))
    );
  }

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

  /** `?` is the idiom on a class's property that has no value at first. */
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

  private declare(
    slot: Slot,
    kinds: readonly string[],
    inner: readonly string[],
  ): Splice[] | undefined {
    const { ts } = this.reader;
    const { node } = slot;
    const base = this.baseOf(slot);
    // Writing out a type that the compiler has right mends nothing.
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

  /** Whether a declaration's type would show in the JavaScript. */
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

  /** The type that the compiler gives a slot that is not written. */
  private typeOf({ role, node }: Slot): ts.Type | undefined {
    const type = role === 'written' ? undefined : this.reader.checker.getTypeAtLocation(node);
    return type && role === 'argument' ? typeArgumentsOf(this.reader, type)[0] : type;
  }

  /** For `new Subject(null)`, the type argument of what it is assigned to. */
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

  private isRecord({ role, node }: Slot): boolean {
    const { initializer } = node as Partial<ts.VariableDeclaration>;
    return (
      role === 'annotation' &&
      initializer !== undefined &&
      this.reader.ts.isObjectLiteralExpression(initializer)
    );
  }

  /** An array that stays empty has the type that it is passed as. */
  private expectedOfEmpty({ node, outflows }: Slot, own: ts.Type): Base | undefined {
    const lists = outflows
      .map((type) => type.getNonNullableType())
      .filter((type) => type.getSymbol()?.name === 'Array');
    const spelling = own.getNumberIndexType() && spelled(this.reader, lists, node);
    return spelling && { ...spelling, elementKinds: [] };
  }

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

/** Puts a type after a declaration's name. The one parameter of an arrow may need parentheses. */
export function annotation(ts: Ts, node: ts.ParameterDeclaration, text: string): Splice[] {
  const { end } = node.questionToken ?? node.name;
  const isBare =
    ts.isArrowFunction(node.parent) &&
    node.parent.getChildren().every(({ kind }) => kind !== ts.SyntaxKind.OpenParenToken);
  return isBare
    ? [insertAt(node.getStart(), '('), insertAt(end, `${text})`)]
    : [insertAt(end, text)];
}

/** What an unwritten type is, before any change. */
interface Base extends Omit<Spelling, 'kinds'> {
  /** Where the members are those of the elements, what holds them. */
  readonly shape?: 'array' | 'record' | undefined;
  readonly kinds: readonly string[];
  readonly elementKinds: readonly string[];
}
