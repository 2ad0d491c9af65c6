import type * as ts from 'typescript';
import { findAngularDecorator, hasModifier } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { insertAt, type Splice } from '../../util/files/splice';
import { memoize } from '../../util/collections';
import { includesKind, isUninformative, getOwnTypeArguments } from './type-queries';
import { type SlotChange, NULLISH_KINDS, type TypeSlot } from './slots';
import { inferParameterType } from './parameter-type';
import { printUnionType, type PrintedType, formatUnion, TIMER_TYPE } from './print-type';
import type { TermReader } from './term';

/** Whether a property must not be made optional, as is true of a required input. */
export type IsRequiredProperty = (property: ts.PropertyDeclaration) => boolean;

/**
 * Turns changes to slots into text edits. A written type is widened, so that `name: string` becomes
 * `name: string | null`. A missing type is written out, so that `user = null` becomes
 * `user: User | null = null`.
 */
export class SlotWriter {
  constructor(
    private readonly reader: TermReader,
    private readonly isRequired: IsRequiredProperty,
    /** Whether `emitDecoratorMetadata` is on, which emits the types of decorated members. */
    private readonly emitsDecoratorMetadata: boolean,
  ) {}

  /**
   * Returns the edits that make some changes, or undefined if they cannot be written. All the
   * changes must belong to the given slot or to its element slot.
   */
  createEdits(slot: TypeSlot, changes: readonly SlotChange[]): Splice[] | undefined {
    const listKinds = (owner: TypeSlot): string[] =>
      changes.filter((change) => change.slot === owner).map(({ kind }) => kind);
    // `name!: T` says that the author knows better than to expect undefined.
    const { type, exclamationToken } = slot.node.parent as Partial<ts.PropertyDeclaration>;
    const isAsserted = type === slot.node && exclamationToken !== undefined;
    if (this.isInjectionToken(slot.node) || (isAsserted && listKinds(slot).includes('undefined'))) {
      return undefined;
    }
    if (slot.role !== 'written') {
      return this.writeMissingType(slot, listKinds(slot), listKinds(slot.element));
    }
    const edits = this.widenWrittenType(slot, listKinds(slot));
    // Under `strictNullChecks`, the metadata for `User | null` is `Object`. A `?` changes nothing.
    const changesMetadata =
      type === slot.node &&
      edits.some(({ text }) => text.includes('|')) &&
      this.isEmittedAsMetadata(slot.node.parent);
    return changesMetadata ? undefined : edits;
  }

  /**
   * Whether a slot's type has to be built from the values that it receives, because its initializer
   * (such as `null`, `[]` or `{}`) and its context say too little.
   */
  isTypedByIncomingValues(slot: TypeSlot): boolean {
    const type = this.getInferredType(slot);
    return (
      type !== undefined &&
      !this.getExpectedTypeArgument(slot) &&
      (isUninformative(this.reader, type) || this.isRecord(slot))
    );
  }

  /** Whether Angular finds a constructor's dependency by this type, so that it must stay a name. */
  private isInjectionToken({ parent }: ts.Node): boolean {
    const { ts } = this.reader;
    const owner = ts.isParameter(parent) ? parent.parent : undefined;
    return (
      owner !== undefined &&
      ts.isConstructorDeclaration(owner) &&
      ts.isClassDeclaration(owner.parent) &&
      findAngularDecorator(ts, owner.parent) !== undefined &&
      !ts
        .getDecorators(parent as ts.ParameterDeclaration)
        ?.some((item) => /^@Inject\(/.test(item.getText()))
    );
  }

  /** Adds `| null`, `| undefined` or `?` to a written type, with parentheses if they are needed. */
  private widenWrittenType(slot: TypeSlot, wanted: readonly string[]): Splice[] {
    const { ts, checker } = this.reader;
    const node = slot.node as ts.TypeNode;
    const { parent } = node;
    const type = checker.getTypeFromTypeNode(node);
    const missing = NULLISH_KINDS.filter(
      (kind) => wanted.includes(kind) && !includesKind(this.reader, type, kind),
    );
    const isOptional = missing.includes('undefined') && this.takesQuestionMark(slot);
    const added = missing
      .filter((kind) => !(isOptional && kind === 'undefined'))
      .map((kind) => ` | ${kind}`);
    const mark = isOptional ? [insertAt((parent as ts.PropertyDeclaration).name.end, '?')] : [];
    const hasLowerPrecedence =
      ts.isFunctionTypeNode(node) ||
      ts.isConstructorTypeNode(node) ||
      ts.isConditionalTypeNode(node);
    if (
      added.length > 0 &&
      (hasLowerPrecedence || (ts.isArrayTypeNode(parent) && !ts.isParenthesizedTypeNode(node)))
    ) {
      const end = hasLowerPrecedence ? `)${added.join('')}` : `${added.join('')})`;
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
  private takesQuestionMark(slot: TypeSlot | undefined, seen: readonly TypeSlot[] = []): boolean {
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
      [...slot.matchedMembers].every(({ flags, valueDeclaration }) => {
        const { type } = (valueDeclaration ?? {}) as { type?: ts.Node };
        return (
          flags & ts.SymbolFlags.Optional ||
          this.takesQuestionMark(type && slots.getSlot('written', type), [...seen, slot])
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
  private writeMissingType(
    slot: TypeSlot,
    kinds: readonly string[],
    addedElementKinds: readonly string[],
  ): Splice[] | undefined {
    const { ts } = this.reader;
    const { node } = slot;
    const base = this.findTypeToWrite(slot);
    // Writing out a type that the compiler already infers correctly fixes nothing.
    const isPointless =
      kinds.includes('written') &&
      !this.getExpectedTypeArgument(slot) &&
      !this.isTypedByIncomingValues(slot);
    const isOptional = ts.isPropertyDeclaration(node) && this.mayBeOptional(node);
    const breaksCode = NULLISH_KINDS.some(
      (kind) =>
        (base?.kinds.includes(kind) === true || (kind === 'undefined' && isOptional)) &&
        slot.changes[kind].brokenNodes.size > 0,
    );
    if (!base || isPointless || breaksCode || this.isEmittedAsMetadata(node)) {
      return undefined;
    }
    const { members, imports, shape } = base;
    const elements = formatUnion(members, base.elementKinds, addedElementKinds);
    const nonNullMembers =
      shape === 'record'
        ? [`Record<string, ${elements}>`]
        : shape === 'array'
          ? [elements.includes(' | ') ? `(${elements})[]` : `${elements}[]`]
          : members;
    if (ts.isCallOrNewExpression(node)) {
      return [
        ...imports,
        insertAt(node.expression.end, `<${formatUnion(nonNullMembers, base.kinds, kinds)}>`),
      ];
    }
    const { questionToken, initializer } = node as ts.ParameterDeclaration;
    const isImplied =
      isOptional || questionToken !== undefined || (ts.isParameter(node) && initializer);
    const writtenKinds = [...base.kinds, ...kinds].filter(
      (kind) => !(isImplied && kind === 'undefined'),
    );
    const text = `${isOptional ? '?' : ''}: ${formatUnion(nonNullMembers, writtenKinds)}`;
    return [...imports, ...insertAnnotation(ts, node as ts.ParameterDeclaration, text)];
  }

  /** Whether a declaration's type would be emitted into the JavaScript as decorator metadata. */
  private isEmittedAsMetadata(node: ts.Node): boolean {
    const { ts } = this.reader;
    const owners = ts.isParameter(node)
      ? [
          ts.isConstructorDeclaration(node.parent) ? node.parent.parent : node.parent,
          ...node.parent.parameters,
        ]
      : [node];
    return (
      this.emitsDecoratorMetadata &&
      owners.some((item) => ts.canHaveDecorators(item) && ts.getDecorators(item))
    );
  }

  /** Returns the type that the compiler infers for a slot, or undefined for a written slot. */
  private getInferredType({ role, node }: TypeSlot): ts.Type | undefined {
    const type = role === 'written' ? undefined : this.reader.checker.getTypeAtLocation(node);
    return type && role === 'argument' ? getOwnTypeArguments(this.reader, type)[0] : type;
  }

  /**
   * Returns the type argument that the context expects of a call. In
   * `a: Subject<User> = new Subject(null)`, that is `User`.
   */
  private getExpectedTypeArgument({ role, node }: TypeSlot): ts.Type | undefined {
    const { checker } = this.reader;
    const expected =
      role === 'argument'
        ? checker.getContextualType(node as ts.Expression)?.getNonNullableType()
        : undefined;
    return expected && expected.getSymbol() === checker.getTypeAtLocation(node).getSymbol()
      ? getOwnTypeArguments(this.reader, expected)[0]
      : undefined;
  }

  /** Whether a slot is initialised with an object literal, and so would be typed as a `Record`. */
  private isRecord({ role, node }: TypeSlot): boolean {
    const { initializer } = node as Partial<ts.VariableDeclaration>;
    return (
      role === 'annotation' &&
      initializer !== undefined &&
      this.reader.ts.isObjectLiteralExpression(initializer)
    );
  }

  /** Finds the type for an array that stays empty, from the array types that it is passed to. */
  private findEmptyArrayType(
    { node, targetTypes }: TypeSlot,
    inferredType: ts.Type,
  ): TypeToWrite | undefined {
    const lists = targetTypes
      .map((type) => type.getNonNullableType())
      .filter((type) => type.getSymbol()?.name === 'Array');
    const printed = inferredType.getNumberIndexType() && printUnionType(this.reader, lists, node);
    return printed && { ...printed, elementKinds: [] };
  }

  /** Works out the type to write for a slot, before the changes add `null` or `undefined`. */
  private readonly findTypeToWrite = memoize((slot: TypeSlot): TypeToWrite | undefined => {
    const { reader } = this;
    const { checker } = reader;
    const inferredType = this.getInferredType(slot);
    if (!inferredType) {
      return undefined;
    }
    const listIncomingTypes = ({ incomingValues }: TypeSlot): ts.Type[] =>
      incomingValues.map(({ type }) => type);
    const listNullishKinds = (types: readonly ts.Type[]): string[] =>
      NULLISH_KINDS.filter((kind) => types.some((type) => includesKind(reader, type, kind)));
    const printWholeType = (types: readonly ts.Type[]): TypeToWrite | undefined => {
      const printed = printUnionType(reader, types, slot.node);
      return (
        printed && {
          ...printed,
          kinds: listNullishKinds([inferredType, ...types]),
          elementKinds: [],
        }
      );
    };
    const printCollectionType = (
      shape: TypeToWrite['shape'],
      types: readonly ts.Type[],
    ): TypeToWrite | undefined => {
      const printed = printUnionType(reader, types, slot.node);
      const kinds = listNullishKinds([inferredType, ...listIncomingTypes(slot)]);
      return printed && { ...printed, shape, kinds, elementKinds: printed.kinds };
    };
    if (!this.isTypedByIncomingValues(slot)) {
      return printWholeType([this.getExpectedTypeArgument(slot) ?? inferredType]);
    }
    if (reader.ts.isParameter(slot.node) && !slot.node.initializer) {
      const printed = inferParameterType(reader, slot.node, slot);
      return printed && { ...printed, elementKinds: [] };
    }
    if (this.isRecord(slot)) {
      const types = [
        ...inferredType.getProperties().map((item) => checker.getTypeOfSymbol(item)),
        ...listIncomingTypes(slot.element),
      ];
      const mixed = { members: ['unknown'], imports: [], kinds: [], elementKinds: [] };
      return (
        printCollectionType('record', types) ??
        (slot.element.incomingValues.length > 0 ? { ...mixed, shape: 'record' } : undefined)
      );
    }
    if (holdsOnlyTimers(reader, slot)) {
      const printed = printWholeType(listIncomingTypes(slot));
      return printed && { ...printed, members: [TIMER_TYPE] };
    }
    return slot.incomingValues.some(
      ({ type }) => !isUninformative(reader, type) || type.flags & reader.ts.TypeFlags.Any,
    )
      ? printWholeType(listIncomingTypes(slot))
      : slot.element.incomingValues.length > 0
        ? printCollectionType('array', listIncomingTypes(slot.element))
        : this.findEmptyArrayType(slot, inferredType);
  });
}

/**
 * Whether a slot gets the results of `setTimeout` or `setInterval`, and no other value. They are
 * numbers in the build, and objects in specs that have Node's types.
 */
function holdsOnlyTimers(reader: TermReader, { incomingValues }: TypeSlot): boolean {
  const values = incomingValues.filter(({ type }) => !isUninformative(reader, type));
  return (
    values.length > 0 &&
    values.every(({ node }) => {
      const { right, initializer } = node as { right?: ts.Node; initializer?: ts.Node };
      return /^set(Timeout|Interval)\(/.test((right ?? initializer ?? node).getText());
    })
  );
}

/**
 * Returns the edits that put a type after a declaration's name. The parameter in `x => …` also gets
 * parentheses.
 */
export function insertAnnotation(ts: Ts, node: ts.ParameterDeclaration, text: string): Splice[] {
  const { end } = node.questionToken ?? node.name;
  const lacksParentheses =
    ts.isArrowFunction(node.parent) &&
    node.parent.getChildren().every(({ kind }) => kind !== ts.SyntaxKind.OpenParenToken);
  return lacksParentheses
    ? [insertAt(node.getStart(), '('), insertAt(end, `${text})`)]
    : [insertAt(end, text)];
}

/** The type to write for a slot that has none, before the changes add `null` or `undefined`. */
interface TypeToWrite extends Omit<PrintedType, 'kinds'> {
  /** The kind of collection, if `members` describes its elements and not the whole type. */
  readonly shape?: 'array' | 'record' | undefined;
  readonly kinds: readonly string[];
  readonly elementKinds: readonly string[];
}
