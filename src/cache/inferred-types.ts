import type * as ts from 'typescript';
import { getDeclarationName } from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';
import { getRelativePath } from '../util/files/paths';
import { findFunctionsWithInferredReturnType } from './outline';
import { sortUnionMembers } from './union-order';

/** How many types one result may consist of. A generic type can expand without end. */
const MAX_TYPES = 500;

/**
 * Serialises the result types that TypeScript infers for a file's functions. Equal texts mean equal
 * types, as long as the outlines of the files that declare these types are unchanged.
 */
export function serialiseInferredResults(
  ts: Ts,
  checker: ts.TypeChecker,
  file: ts.SourceFile,
  workspaceRoot: string,
): string[] {
  return findFunctionsWithInferredReturnType(ts, file).map((node) => {
    const signature = checker.getSignatureFromDeclaration(node);
    const serialiser = new TypeSerialiser(ts, checker, workspaceRoot);
    const resolved = signature && serialiser.serialiseResult(signature);
    // Any part of the file may decide a type that could not be serialised.
    return resolved && !serialiser.isInDoubt ? resolved : file.text;
  });
}

/** Writes a type out with the declaration of each name, because two types can print alike. */
class TypeSerialiser {
  isInDoubt = false;
  private count = 0;
  /** The anonymous types that enclose the one being written. They can refer to themselves. */
  private readonly enclosing: ts.Type[] = [];

  constructor(
    private readonly ts: Ts,
    private readonly checker: ts.TypeChecker,
    private readonly workspaceRoot: string,
  ) {}

  serialiseResult(signature: ts.Signature): string {
    const predicate = this.checker.getTypePredicateOfSignature(signature);
    const type = this.serialise(predicate?.type ?? signature.getReturnType());
    return predicate ? `${predicate.kind}:${predicate.parameterIndex ?? ''} is ${type}` : type;
  }

  private readonly serialise = (type: ts.Type | undefined): string => {
    const { ts, checker } = this;
    const { TypeFlags } = ts;
    this.isInDoubt ||= ++this.count > MAX_TYPES;
    if (!type || this.isInDoubt) {
      return '';
    }
    if (type.aliasSymbol) {
      return this.identify(type.aliasSymbol) + this.serialiseList(type.aliasTypeArguments);
    }
    if (type.isUnion()) {
      return `(${type.types.map(this.serialise).sort().join('|')})`;
    }
    if (type.isIntersection()) {
      return `&${this.serialiseList(type.types)}`;
    }
    if (type.flags & TypeFlags.Object) {
      return this.serialiseObject(type as ts.ObjectType);
    }
    if (type.flags & TypeFlags.IndexedAccess) {
      const { objectType, indexType } = type as ts.IndexedAccessType;
      return `[]${this.serialiseList([objectType, indexType])}`;
    }
    if (type.flags & TypeFlags.Index) {
      return `keyof ${this.serialise((type as ts.IndexType).type)}`;
    }
    if (type.flags & TypeFlags.TemplateLiteral) {
      const { texts, types } = type as ts.TemplateLiteralType;
      return JSON.stringify(texts) + this.serialiseList(types);
    }
    this.isInDoubt ||= (type.flags & TypeFlags.Instantiable & ~TypeFlags.TypeParameter) !== 0;
    // A variable widens a literal type only if it is fresh.
    const isFresh = (type as ts.LiteralType).freshType === type;
    const text = checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
    return `${this.identify(type.getSymbol())}${isFresh ? 'fresh ' : ''}${text}`;
  };

  private serialiseObject(type: ts.ObjectType): string {
    const { ts, checker, enclosing } = this;
    const name = this.identify(type.getSymbol());
    if (type.objectFlags & ts.ObjectFlags.Reference) {
      const { target } = type as ts.TypeReference;
      const { elementFlags, readonly } = target as Partial<ts.TupleType>;
      return (
        (elementFlags ? JSON.stringify([elementFlags, readonly]) : name) +
        this.serialiseList(checker.getTypeArguments(type as ts.TypeReference))
      );
    }
    const declaration = type.getSymbol()?.valueDeclaration;
    const isTopLevelValue =
      declaration &&
      (ts.isSourceFile(declaration) ||
        (ts.isClassDeclaration(declaration) && ts.isSourceFile(declaration.parent)));
    if (type.objectFlags & ts.ObjectFlags.ClassOrInterface || isTopLevelValue) {
      return name;
    }
    if (enclosing.includes(type)) {
      return `^${enclosing.indexOf(type)}`;
    }
    enclosing.push(type);
    const members = [
      // Only the printed type shows which members are read-only.
      sortUnionMembers(checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation)),
      ...type.getProperties().map(this.serialiseMember),
      ...[...type.getCallSignatures(), ...type.getConstructSignatures()].map(
        this.serialiseSignature,
      ),
      ...checker
        .getIndexInfosOfType(type)
        .map((index) => this.serialiseList([index.keyType, index.type])),
    ];
    enclosing.pop();
    // A mapped type over a type parameter has no members to compare yet.
    this.isInDoubt ||= (type.objectFlags & ts.ObjectFlags.Mapped) !== 0 && members.length === 1;
    return `${name}{${members.join(';').replaceAll(`"${this.workspaceRoot}/`, '"')}}`;
  }

  private readonly serialiseSignature = (signature: ts.Signature): string =>
    [
      ...(signature.typeParameters ?? []).map((parameter) =>
        this.serialiseList([parameter.getConstraint(), parameter.getDefault()]),
      ),
      ...[signature.thisParameter ?? [], signature.parameters].flat().map(this.serialiseMember),
      this.serialiseResult(signature),
    ].join();

  private readonly serialiseMember = (symbol: ts.Symbol): string =>
    `${this.identify(symbol)}:${this.serialise(this.checker.getTypeOfSymbol(symbol))}`;

  private serialiseList(types: readonly (ts.Type | undefined)[] = []): string {
    return `<${types.map(this.serialise).join()}>`;
  }

  /** Names a declaration in a way that other edits of the function around it do not change. */
  private identify(symbol: ts.Symbol | undefined): string {
    const { ts } = this;
    const declaration = symbol?.declarations?.[0];
    if (!symbol || !declaration) {
      return '';
    }
    let [names, isLocal]: [string[], boolean] = [[], false];
    for (let node: ts.Node = declaration; !ts.isSourceFile(node); node = node.parent) {
      isLocal ||= ts.isBlock(node);
      names = ts.isBlock(node) ? [] : [getDeclarationName(node as ts.Declaration), ...names];
    }
    const { Class, Interface, Enum, EnumMember, TypeAlias } = ts.SymbolFlags;
    // Two blocks of one function can declare types of one name.
    const isLocalType =
      isLocal && symbol.flags & (Class | Interface | Enum | EnumMember | TypeAlias);
    return JSON.stringify([
      getRelativePath(this.workspaceRoot, declaration.getSourceFile().fileName),
      ...names.filter(Boolean),
      getDeclarationName(declaration),
      isLocalType ? declaration.pos : '',
    ]);
  }
}

/**
 * Whether the inferred result of one of a file's functions may depend on itself. TypeScript then
 * makes every type on the cycle `any`, and says so only under `noImplicitAny`.
 */
export function hasCircularResult(ts: Ts, checker: ts.TypeChecker, file: ts.SourceFile): boolean {
  const isAny = ({ flags }: ts.Type): boolean => (flags & ts.TypeFlags.Any) !== 0;
  const isUntyped = (node: ts.Declaration): boolean => {
    const type = checker.getTypeAtLocation(node);
    return isAny(type) || type.getCallSignatures().some((item) => isAny(item.getReturnType()));
  };
  return findFunctionsWithInferredReturnType(ts, file)
    .filter(isUntyped)
    .some((start) => {
      const reached = new Set<ts.Node>();
      const visit = (node: ts.Node): void => {
        const symbol = ts.isMemberName(node) ? checker.getSymbolAtLocation(node) : undefined;
        const target =
          symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
        target?.declarations
          ?.filter((item) => item !== node.parent && !item.getSourceFile().isDeclarationFile)
          .filter((item) => !reached.has(item) && !ts.isSourceFile(item) && isUntyped(item))
          .forEach((item) => reached.add(item));
        ts.forEachChild(node, visit);
      };
      visit(start);
      reached.forEach((node) => visit((node as ts.SignatureDeclaration).type ?? node));
      return reached.has(start);
    });
}
