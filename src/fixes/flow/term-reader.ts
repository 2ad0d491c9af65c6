import type * as ts from 'typescript';
import { listEagerNodes, hasModifier, isAccess, getDeclarationName } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { memoize } from '../../util/collections';
import { type Call, type CallTerms, computeCallTerms, listValueParameters } from './calls';
import { getParent } from './declarations';
import { narrowTerm } from './narrowing';
import { includesKind } from './type-queries';
import {
  type SlotChange,
  type NullishKind,
  NULLISH_KINDS,
  type SlotRegistry,
  resolveSymbol,
} from './slots';
import {
  INFERRED,
  AWAITED_STEP,
  type TypeBindings,
  createContainerTerm,
  createLazyTerm,
  createUnionTerm,
  ELEMENT_STEP,
  UNCHANGEABLE,
  type TermReader,
  RETURN_STEP,
  type TypeTerm,
  NO_BINDINGS,
  excludeKinds,
} from './term';
import { createUnwrittenTypeTerm } from './unwritten-types';
import { createBindings, createInstanceTerm, getWrittenTypeTerm } from './written-types';

/**
 * Computes the term (see `TypeTerm`) of each expression and declaration in a program. It follows
 * the way the compiler computes types: the term of `user.name` comes from the declaration of
 * `name`, and the term of `a ?? b` from the terms of both operands.
 */
export class ProgramTermReader implements TermReader {
  readonly getCallTerms = memoize((call: Call): CallTerms => computeCallTerms(this, call));

  constructor(
    readonly ts: Ts,
    readonly checker: ts.TypeChecker,
    readonly slots: SlotRegistry,
  ) {}

  readonly getExpressionTerm = memoize((node: ts.Expression): TypeTerm => {
    const { ts } = this;
    if (ts.isIdentifier(node) || isAccess(ts, node) || ts.isCallOrNewExpression(node)) {
      return createLazyTerm(() => this.applyOptionalChain(node, this.getChainLinkTerm(node)));
    }
    if (ts.isParenthesizedExpression(node) || ts.isSatisfiesExpression(node)) {
      return this.getExpressionTerm(node.expression);
    }
    if (ts.isNonNullExpression(node)) {
      return excludeKinds(this.getExpressionTerm(node.expression), NULLISH_KINDS);
    }
    if (ts.isAssertionExpression(node)) {
      return getWrittenTypeTerm(this, node.type, NO_BINDINGS);
    }
    if (ts.isAwaitExpression(node)) {
      const value = this.getExpressionTerm(node.expression);
      return createUnionTerm([value.getPart(AWAITED_STEP), value]);
    }
    if (ts.isConditionalExpression(node)) {
      return createUnionTerm([
        this.getExpressionTerm(node.whenTrue),
        this.getExpressionTerm(node.whenFalse),
      ]);
    }
    if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) {
      return this.getSignatureTerm(node, NO_BINDINGS);
    }
    if (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword) {
      const owner = ts.findAncestor(node, ts.isClassLike);
      return createInstanceTerm(this, owner ? [owner] : [], () => UNCHANGEABLE);
    }
    return ts.isBinaryExpression(node) ? this.getBinaryTerm(node) : this.getLiteralTerm(node);
  });

  /**
   * Returns the term of a name, a property access or a call. It leaves out the `undefined` that a
   * `?.` in the same chain adds.
   */
  getChainLinkTerm(node: ts.Expression): TypeTerm {
    return this.ts.isCallOrNewExpression(node)
      ? this.getCallTerms(node).result
      : narrowTerm(this, node, this.getReferenceTerm(node));
  }

  /**
   * Returns the term of a variable or member as it is declared, before any narrowing.
   *
   * @param isAssignedTo Whether the reference is assigned to, so that a setter's type applies.
   */
  getReferenceTerm(node: ts.Expression, isAssignedTo = false): TypeTerm {
    const { ts, checker } = this;
    if (!isAccess(ts, node)) {
      const declaration = resolveSymbol(this, node)?.valueDeclaration;
      return declaration ? this.getDeclarationTerm(declaration, NO_BINDINGS) : UNCHANGEABLE;
    }
    const receiver = this.getExpressionTerm(node.expression);
    const key = 'name' in node ? undefined : checker.getTypeAtLocation(node.argumentExpression);
    const name = key?.isStringLiteral()
      ? key.value
      : (key as ts.UniqueESSymbolType | undefined)?.escapedName;
    const member =
      'name' in node
        ? resolveSymbol(this, node.name)
        : name === undefined
          ? undefined
          : checker
              .getTypeAtLocation(node.expression)
              .getNonNullableType()
              .getProperties()
              .find((item) => [item.name, item.escapedName].includes(name));
    return member?.declarations && !member.declarations.some(ts.isIndexSignatureDeclaration)
      ? this.getMemberTerm(receiver, member, isAssignedTo)
      : receiver.getPart(
          key?.isNumberLiteral() ? { ...ELEMENT_STEP, index: key.value } : ELEMENT_STEP,
        );
  }

  /** Returns the term of a member, with the type arguments of the object that it is read from. */
  getMemberTerm(
    receiver: TypeTerm,
    { declarations = [], name }: ts.Symbol,
    isAssignedTo = false,
  ): TypeTerm {
    const { ts } = this;
    const setter = isAssignedTo ? declarations.find(ts.isSetAccessor) : undefined;
    const getter = declarations.find(ts.isGetAccessor);
    const owner = declarations[0] && getParent(declarations[0]);
    if (
      owner &&
      ts.isTypeLiteralNode(owner) &&
      ts.isTypeAliasDeclaration(owner.parent) &&
      owner.parent.typeParameters
    ) {
      return receiver.getPart({ kind: 'member', name });
    }
    // A member of a union has a declaration in each of its types.
    const relevantDeclarations =
      (setter ?? getter) ? [(setter ?? getter) as ts.Node] : declarations;
    return createUnionTerm(
      relevantDeclarations.map((item) =>
        this.getDeclarationTerm(item, createBindings(this, receiver)),
      ),
    );
  }

  getDeclarationTerm(node: ts.Node, bindings: TypeBindings): TypeTerm {
    const { ts } = this;
    if (ts.isAccessor(node)) {
      const type = this.getReturnTypeNode(node);
      return type
        ? getWrittenTypeTerm(this, type, bindings)
        : this.getSignatureTerm(node, bindings).getPart(RETURN_STEP);
    }
    if (ts.isFunctionLike(node)) {
      return this.getSignatureTerm(node, bindings);
    }
    if (ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node)) {
      return this.getExpressionTerm(ts.isPropertyAssignment(node) ? node.initializer : node.name);
    }
    const { type, initializer } = node as Partial<ts.VariableDeclaration>;
    const term = type ? getWrittenTypeTerm(this, type, bindings) : this.getUnannotatedTerm(node);
    return initializer && ts.isParameter(node) ? excludeKinds(term, ['undefined']) : term;
  }

  getSignatureTerm(node: ts.SignatureDeclaration, bindings: TypeBindings): TypeTerm {
    return createContainerTerm(({ kind, index = 0 }) => {
      if (kind === 'result') {
        return node.type
          ? getWrittenTypeTerm(this, node.type, bindings)
          : this.getInferredReturnTerm(node);
      }
      const parameters = kind === 'parameter' ? listValueParameters(node) : [];
      const parameter = parameters[index] ?? parameters.find((item) => item.dotDotDotToken);
      const term =
        parameter &&
        (this.isContextuallyTyped(parameter)
          ? INFERRED
          : this.getDeclarationTerm(parameter, bindings));
      return parameter?.dotDotDotToken ? term?.getPart(ELEMENT_STEP) : term;
    });
  }

  getContextualTerm(node: ts.Expression | ts.MethodDeclaration): TypeTerm {
    const { ts } = this;
    const { parent } = node;
    if (ts.isCallOrNewExpression(parent) && parent.expression !== node) {
      return this.getCallTerms(parent).getParameterTerm(
        parent.arguments?.indexOf(node as ts.Expression) ?? 0,
      );
    }
    if (ts.isParenthesizedExpression(parent) || ts.isConditionalExpression(parent)) {
      return this.getContextualTerm(parent);
    }
    const member = ts.isMethodDeclaration(node) ? node : parent;
    if (ts.isObjectLiteralExpression(member.parent)) {
      const name = getDeclarationName(member as ts.ObjectLiteralElement);
      return this.getContextualTerm(member.parent).getPart({ kind: 'member', name });
    }
    if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
      return this.getReferenceTerm(parent.left, true);
    }
    const owner =
      ts.isReturnStatement(parent) || ts.isArrowFunction(parent)
        ? ts.findAncestor(parent, ts.isFunctionLike)
        : undefined;
    const { type } = (owner ?? parent) as { type?: ts.TypeNode };
    return type
      ? getWrittenTypeTerm(this, type, NO_BINDINGS)
      : owner && ts.isExpression(owner)
        ? this.getContextualTerm(owner).getPart(RETURN_STEP)
        : UNCHANGEABLE;
  }

  /** Returns the declared return type of a function. A getter and a setter share their type. */
  getReturnTypeNode(node: ts.SignatureDeclaration): ts.TypeNode | undefined {
    const { ts } = this;
    const accessors = ts.isAccessor(node)
      ? resolveSymbol(this, node.name)?.declarations?.filter(ts.isAccessor)
      : [];
    return [node, ...(accessors ?? [])]
      .map((item) => (ts.isSetAccessor(item) ? item.parameters[0]?.type : item.type))
      .find(Boolean);
  }

  findReturnedExpressions(node: ts.SignatureDeclaration): ts.Expression[] {
    const { ts } = this;
    const { body } = node as ts.FunctionLikeDeclaration;
    return body && !ts.isBlock(body)
      ? [body]
      : (body ? listEagerNodes(ts, body) : [])
          .filter(ts.isReturnStatement)
          .flatMap(({ expression }) => expression ?? []);
  }

  /** Whether a parameter has no annotation and gets its type from the context, as in a callback. */
  private isContextuallyTyped({ type, parent }: ts.ParameterDeclaration): boolean {
    const { ts, checker } = this;
    return (
      !type &&
      (ts.isExpression(parent)
        ? checker.getContextualType(parent) !== undefined
        : ts.isSetAccessor(parent) || ts.isObjectLiteralExpression(parent.parent))
    );
  }

  /** Returns the term of a return type that is inferred from the function's body. */
  private readonly getInferredReturnTerm = memoize((node: ts.SignatureDeclaration): TypeTerm => {
    const value = createLazyTerm(() =>
      createUnionTerm(this.findReturnedExpressions(node).map(this.getExpressionTerm)),
    );
    return hasModifier(this.ts, node, this.ts.SyntaxKind.AsyncKeyword)
      ? createContainerTerm((step) =>
          step.name === AWAITED_STEP.name
            ? createUnionTerm([value.getPart(step), value])
            : UNCHANGEABLE,
        )
      : { ...value, getReceivers: () => [] };
  });

  /** Returns the term of a declaration that has no type annotation. */
  private readonly getUnannotatedTerm = memoize((node: ts.Node): TypeTerm =>
    createLazyTerm(() => {
      const { ts } = this;
      const { parent } = node;
      if (ts.isBindingElement(node)) {
        const part = this.getBindingElementTerm(node);
        return node.initializer ? excludeKinds(part, ['undefined']) : part;
      }
      if (ts.isParameter(node) && this.isContextuallyTyped(node)) {
        const owner = node.parent;
        const index = listValueParameters(owner).indexOf(node);
        return ts.isSetAccessor(owner)
          ? this.getDeclarationTerm(owner, NO_BINDINGS)
          : this.getContextualTerm(owner as ts.ArrowFunction).getPart({ kind: 'parameter', index });
      }
      if (!(
        ts.isVariableDeclaration(node) ||
        ts.isPropertyDeclaration(node) ||
        ts.isParameter(node)
      )) {
        return UNCHANGEABLE;
      }
      if (ts.isForOfStatement(parent.parent) && ts.isVariableDeclarationList(parent)) {
        return this.getExpressionTerm(parent.parent.expression).getPart(ELEMENT_STEP);
      }
      const initialTerm = node.initializer
        ? this.getExpressionTerm(node.initializer)
        : UNCHANGEABLE;
      const slot = ts.isIdentifier(node.name) && this.slots.getSlot('annotation', node);
      return slot
        ? createUnwrittenTypeTerm(this, slot, initialTerm, node.initializer)
        : initialTerm;
    }),
  );

  /** Returns the term of a destructured name, such as `id` in `const { id } = user`. */
  private getBindingElementTerm(node: ts.BindingElement): TypeTerm {
    const pattern = node.parent;
    const whole = this.getDeclarationTerm(pattern.parent, NO_BINDINGS);
    if (node.dotDotDotToken) {
      return createContainerTerm((step) => whole.getPart(step));
    }
    if (this.ts.isArrayBindingPattern(pattern)) {
      return whole.getPart({ ...ELEMENT_STEP, index: pattern.elements.indexOf(node) });
    }
    const name = (node.propertyName ?? node.name).getText().replace(/['"]/g, '');
    const member = this.checker.getTypeAtLocation(pattern).getProperty(name);
    return member?.declarations
      ? this.getMemberTerm(whole, member)
      : whole.getPart({ kind: 'member', name });
  }

  /** Adds the effect of `?.` to a term: `a?.b` is undefined if `a` is null or undefined. */
  private applyOptionalChain(node: ts.Expression, term: TypeTerm): TypeTerm {
    if (!this.ts.isOptionalChain(node)) {
      return term;
    }
    const listOptionalReceivers = (link: ts.Expression): TypeTerm[] =>
      this.ts.isOptionalChain(link)
        ? [
            ...((link as ts.CallChain).questionDotToken
              ? [this.getExpressionTerm(link.expression)]
              : []),
            ...listOptionalReceivers(link.expression),
          ]
        : [];
    return {
      ...term,
      getSources: (kind) => [
        ...term.getSources(kind),
        ...(kind === 'undefined'
          ? NULLISH_KINDS.flatMap((item) =>
              createUnionTerm(listOptionalReceivers(node)).getSources(item),
            )
          : []),
      ],
    };
  }

  private getBinaryTerm({ left, right, operatorToken }: ts.BinaryExpression): TypeTerm {
    // Treat `??=`, `||=` and `&&=` like `??`, `||` and `&&`.
    const operator = this.ts.tokenToString(operatorToken.kind)?.replace(/(?<=[?|&])=$/, '');
    if (operator === '&&') {
      const leftTerm = { ...UNCHANGEABLE, getSources: this.getExpressionTerm(left).getSources };
      return createUnionTerm([this.getExpressionTerm(right), leftTerm]);
    }
    if (operator !== '??' && operator !== '||') {
      return operator === '=' || operator === ',' ? this.getExpressionTerm(right) : UNCHANGEABLE;
    }
    const leftTerm = this.getExpressionTerm(left);
    // The compiler ignores the fallback while the left side cannot be nullish. So widening `a`
    // makes `a ?? null` nullable.
    const getFallbackSources = (kind: NullishKind): readonly SlotChange[] =>
      includesKind(this, this.checker.getTypeAtLocation(right), kind)
        ? NULLISH_KINDS.flatMap(leftTerm.getSources)
        : [];
    return createUnionTerm([
      { ...leftTerm, getSources: getFallbackSources },
      this.getExpressionTerm(right),
    ]);
  }

  private getLiteralTerm(node: ts.Expression): TypeTerm {
    const { ts } = this;
    if (ts.isArrayLiteralExpression(node)) {
      return createContainerTerm(({ kind, index }) =>
        createUnionTerm(
          node.elements
            .filter((_, position) => kind === 'element' && (index ?? position) === position)
            .map((item) =>
              ts.isSpreadElement(item)
                ? this.getExpressionTerm(item.expression).getPart(ELEMENT_STEP)
                : this.getExpressionTerm(item),
            ),
        ),
      );
    }
    return ts.isObjectLiteralExpression(node)
      ? createContainerTerm(({ kind, name }) =>
          createUnionTerm(
            node.properties
              .filter(
                (item) =>
                  kind === 'element' || (kind === 'member' && getDeclarationName(item) === name),
              )
              .map((item) =>
                ts.isSpreadAssignment(item)
                  ? UNCHANGEABLE
                  : this.getDeclarationTerm(item, NO_BINDINGS),
              ),
          ),
        )
      : UNCHANGEABLE;
  }
}
