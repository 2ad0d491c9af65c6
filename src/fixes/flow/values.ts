import type * as ts from 'typescript';
import { eagerNodes, hasModifier, isAccess, nameOf } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { memoized } from '../../util/collections';
import { type Call, type CallTerms, termsOfCall, valueParameters } from './calls';
import { narrowed } from './narrowing';
import { hasKind } from './kinds';
import { type Cell, type Kind, KINDS, type Slots, symbolAt } from './slots';
import {
  ADAPTING,
  AWAITED,
  type Bindings,
  container,
  deferred,
  either,
  ELEMENT,
  FIXED,
  type Reader,
  RESULT,
  type Term,
  UNBOUND,
  without,
} from './term';
import { unwritten } from './unwritten';
import { bindingsOf, instanceOf, written } from './written';

/**
 * Computes the term (see `TypeTerm`) of each expression and declaration in a program. It follows
 * the way the compiler computes types: the term of `user.name` comes from the declaration of
 * `name`, and the term of `a ?? b` from the terms of both operands.
 */
export class Values implements Reader {
  readonly ofCall = memoized((call: Call): CallTerms => termsOfCall(this, call));

  constructor(
    readonly ts: Ts,
    readonly checker: ts.TypeChecker,
    readonly slots: Slots,
  ) {}

  readonly ofExpression = memoized((node: ts.Expression): Term => {
    const { ts } = this;
    if (ts.isIdentifier(node) || isAccess(ts, node) || ts.isCallOrNewExpression(node)) {
      return deferred(() => this.chained(node, this.ofLink(node)));
    }
    if (ts.isParenthesizedExpression(node) || ts.isSatisfiesExpression(node)) {
      return this.ofExpression(node.expression);
    }
    if (ts.isNonNullExpression(node)) {
      return without(this.ofExpression(node.expression), KINDS);
    }
    if (ts.isAssertionExpression(node)) {
      return written(this, node.type, UNBOUND);
    }
    if (ts.isAwaitExpression(node)) {
      const value = this.ofExpression(node.expression);
      return either([value.at(AWAITED), value]);
    }
    if (ts.isConditionalExpression(node)) {
      return either([this.ofExpression(node.whenTrue), this.ofExpression(node.whenFalse)]);
    }
    if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) {
      return this.ofSignature(node, UNBOUND);
    }
    if (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword) {
      const owner = ts.findAncestor(node, ts.isClassLike);
      return instanceOf(this, owner ? [owner] : [], () => FIXED);
    }
    return ts.isBinaryExpression(node) ? this.ofOperation(node) : this.ofLiteral(node);
  });

  /**
   * Returns the term of a name, a property access or a call. It leaves out the `undefined` that a
   * `?.` in the same chain adds.
   */
  ofLink(node: ts.Expression): Term {
    return this.ts.isCallOrNewExpression(node)
      ? this.ofCall(node).result
      : narrowed(this, node, this.ofReference(node));
  }

  /**
   * Returns the term of a variable or member as it is declared, before any narrowing.
   *
   * @param isWritten Whether the reference is assigned to, so that a setter's type applies.
   */
  ofReference(node: ts.Expression, isWritten = false): Term {
    const { ts, checker } = this;
    if (!isAccess(ts, node)) {
      const declaration = symbolAt(this, node)?.valueDeclaration;
      return declaration ? this.ofDeclaration(declaration, UNBOUND) : FIXED;
    }
    const receiver = this.ofExpression(node.expression);
    const key = 'name' in node ? undefined : checker.getTypeAtLocation(node.argumentExpression);
    const name = key?.isStringLiteral()
      ? key.value
      : (key as ts.UniqueESSymbolType | undefined)?.escapedName;
    const member =
      'name' in node
        ? symbolAt(this, node.name)
        : name === undefined
          ? undefined
          : checker
              .getTypeAtLocation(node.expression)
              .getNonNullableType()
              .getProperties()
              .find((item) => [item.name, item.escapedName].includes(name));
    return member?.declarations && !member.declarations.some(ts.isIndexSignatureDeclaration)
      ? this.ofMember(receiver, member, isWritten)
      : receiver.at(key?.isNumberLiteral() ? { ...ELEMENT, index: key.value } : ELEMENT);
  }

  /** Returns the term of a member, with the type arguments of the object that it is read from. */
  ofMember(receiver: Term, { declarations = [], name }: ts.Symbol, isWritten = false): Term {
    const { ts } = this;
    const setter = isWritten ? declarations.find(ts.isSetAccessor) : undefined;
    const getter = declarations.find(ts.isGetAccessor);
    const [first] = declarations;
    if (
      first &&
      ts.isTypeLiteralNode(first.parent) &&
      ts.isTypeAliasDeclaration(first.parent.parent) &&
      first.parent.parent.typeParameters
    ) {
      return receiver.at({ kind: 'member', name });
    }
    // A member of a union has a declaration in each of its types.
    const all = (setter ?? getter) ? [(setter ?? getter) as ts.Node] : declarations;
    return either(all.map((item) => this.ofDeclaration(item, bindingsOf(this, receiver))));
  }

  ofDeclaration(node: ts.Node, bindings: Bindings): Term {
    const { ts } = this;
    if (ts.isAccessor(node)) {
      const type = this.annotationOf(node);
      return type ? written(this, type, bindings) : this.ofSignature(node, bindings).at(RESULT);
    }
    if (ts.isFunctionLike(node)) {
      return this.ofSignature(node, bindings);
    }
    if (ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node)) {
      return this.ofExpression(ts.isPropertyAssignment(node) ? node.initializer : node.name);
    }
    const { type, initializer } = node as Partial<ts.VariableDeclaration>;
    const term = type ? written(this, type, bindings) : this.ofUntyped(node);
    return initializer && ts.isParameter(node) ? without(term, ['undefined']) : term;
  }

  ofSignature(node: ts.SignatureDeclaration, bindings: Bindings): Term {
    return container(({ kind, index = 0 }) => {
      if (kind === 'result') {
        return node.type ? written(this, node.type, bindings) : this.ofBody(node);
      }
      const all = kind === 'parameter' ? valueParameters(node) : [];
      const parameter = all[index] ?? all.find((item) => item.dotDotDotToken);
      const term =
        parameter &&
        (this.hasContext(parameter) ? ADAPTING : this.ofDeclaration(parameter, bindings));
      return parameter?.dotDotDotToken ? term?.at(ELEMENT) : term;
    });
  }

  contextOf(node: ts.Expression | ts.MethodDeclaration): Term {
    const { ts } = this;
    const { parent } = node;
    if (ts.isCallOrNewExpression(parent) && parent.expression !== node) {
      return this.ofCall(parent).parameter(parent.arguments?.indexOf(node as ts.Expression) ?? 0);
    }
    if (ts.isParenthesizedExpression(parent) || ts.isConditionalExpression(parent)) {
      return this.contextOf(parent);
    }
    const member = ts.isMethodDeclaration(node) ? node : parent;
    if (ts.isObjectLiteralExpression(member.parent)) {
      const name = nameOf(member as ts.ObjectLiteralElement);
      return this.contextOf(member.parent).at({ kind: 'member', name });
    }
    if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
      return this.ofReference(parent.left, true);
    }
    const owner =
      ts.isReturnStatement(parent) || ts.isArrowFunction(parent)
        ? ts.findAncestor(parent, ts.isFunctionLike)
        : undefined;
    const { type } = (owner ?? parent) as { type?: ts.TypeNode };
    return type
      ? written(this, type, UNBOUND)
      : owner && ts.isExpression(owner)
        ? this.contextOf(owner).at(RESULT)
        : FIXED;
  }

  /** Returns the declared return type of a function. A getter and a setter share their type. */
  annotationOf(node: ts.SignatureDeclaration): ts.TypeNode | undefined {
    const { ts } = this;
    const pair = ts.isAccessor(node)
      ? symbolAt(this, node.name)?.declarations?.filter(ts.isAccessor)
      : [];
    return [node, ...(pair ?? [])]
      .map((item) => (ts.isSetAccessor(item) ? item.parameters[0]?.type : item.type))
      .find(Boolean);
  }

  returnedBy(node: ts.SignatureDeclaration): ts.Expression[] {
    const { ts } = this;
    const { body } = node as ts.FunctionLikeDeclaration;
    return body && !ts.isBlock(body)
      ? [body]
      : (body ? eagerNodes(ts, body) : [])
          .filter(ts.isReturnStatement)
          .flatMap(({ expression }) => expression ?? []);
  }

  /** Whether a parameter has no annotation and gets its type from the context, as in a callback. */
  private hasContext({ type, parent }: ts.ParameterDeclaration): boolean {
    const { ts, checker } = this;
    return (
      !type &&
      (ts.isExpression(parent)
        ? checker.getContextualType(parent) !== undefined
        : ts.isSetAccessor(parent) || ts.isObjectLiteralExpression(parent.parent))
    );
  }

  /** Returns the term of a return type that is inferred from the function's body. */
  private readonly ofBody = memoized((node: ts.SignatureDeclaration): Term => {
    const value = deferred(() => either(this.returnedBy(node).map(this.ofExpression)));
    return hasModifier(this.ts, node, this.ts.SyntaxKind.AsyncKeyword)
      ? container((step) => (step.name === AWAITED.name ? either([value.at(step), value]) : FIXED))
      : { ...value, receivers: () => [] };
  });

  /** Returns the term of a declaration that has no type annotation. */
  private readonly ofUntyped = memoized((node: ts.Node): Term =>
    deferred(() => {
      const { ts } = this;
      const { parent } = node;
      if (ts.isBindingElement(node)) {
        const part = this.ofPart(node);
        return node.initializer ? without(part, ['undefined']) : part;
      }
      if (ts.isParameter(node) && this.hasContext(node)) {
        const owner = node.parent;
        const index = valueParameters(owner).indexOf(node);
        return ts.isSetAccessor(owner)
          ? this.ofDeclaration(owner, UNBOUND)
          : this.contextOf(owner as ts.ArrowFunction).at({ kind: 'parameter', index });
      }
      if (!(
        ts.isVariableDeclaration(node) ||
        ts.isPropertyDeclaration(node) ||
        ts.isParameter(node)
      )) {
        return FIXED;
      }
      if (ts.isForOfStatement(parent.parent) && ts.isVariableDeclarationList(parent)) {
        return this.ofExpression(parent.parent.expression).at(ELEMENT);
      }
      const first = node.initializer ? this.ofExpression(node.initializer) : FIXED;
      const slot = ts.isIdentifier(node.name) && this.slots.of('annotation', node);
      return slot ? unwritten(this, slot, first, node.initializer) : first;
    }),
  );

  /** Returns the term of a destructured name, such as `id` in `const { id } = user`. */
  private ofPart(node: ts.BindingElement): Term {
    const pattern = node.parent;
    const whole = this.ofDeclaration(pattern.parent, UNBOUND);
    if (node.dotDotDotToken) {
      return container((step) => whole.at(step));
    }
    if (this.ts.isArrayBindingPattern(pattern)) {
      return whole.at({ ...ELEMENT, index: pattern.elements.indexOf(node) });
    }
    const name = (node.propertyName ?? node.name).getText().replace(/['"]/g, '');
    const member = this.checker.getTypeAtLocation(pattern).getProperty(name);
    return member?.declarations ? this.ofMember(whole, member) : whole.at({ kind: 'member', name });
  }

  /** Adds the effect of `?.` to a term: `a?.b` is undefined if `a` is null or undefined. */
  private chained(node: ts.Expression, term: Term): Term {
    if (!this.ts.isOptionalChain(node)) {
      return term;
    }
    const skipped = (link: ts.Expression): Term[] =>
      this.ts.isOptionalChain(link)
        ? [
            ...((link as ts.CallChain).questionDotToken
              ? [this.ofExpression(link.expression)]
              : []),
            ...skipped(link.expression),
          ]
        : [];
    return {
      ...term,
      sources: (kind) => [
        ...term.sources(kind),
        ...(kind === 'undefined'
          ? KINDS.flatMap((item) => either(skipped(node)).sources(item))
          : []),
      ],
    };
  }

  private ofOperation({ left, right, operatorToken }: ts.BinaryExpression): Term {
    // Treat `??=`, `||=` and `&&=` like `??`, `||` and `&&`.
    const operator = this.ts.tokenToString(operatorToken.kind)?.replace(/(?<=[?|&])=$/, '');
    if (operator === '&&') {
      const first = { ...FIXED, sources: this.ofExpression(left).sources };
      return either([this.ofExpression(right), first]);
    }
    if (operator !== '??' && operator !== '||') {
      return operator === '=' || operator === ',' ? this.ofExpression(right) : FIXED;
    }
    const first = this.ofExpression(left);
    // The compiler ignores the fallback while the left side cannot be nullish. So widening `a`
    // makes `a ?? null` nullable.
    const woken = (kind: Kind): readonly Cell[] =>
      hasKind(this, this.checker.getTypeAtLocation(right), kind)
        ? KINDS.flatMap(first.sources)
        : [];
    return either([{ ...first, sources: woken }, this.ofExpression(right)]);
  }

  private ofLiteral(node: ts.Expression): Term {
    const { ts } = this;
    if (ts.isArrayLiteralExpression(node)) {
      return container(({ kind, index }) =>
        either(
          node.elements
            .filter((_, at) => kind === 'element' && (index ?? at) === at)
            .map((item) =>
              ts.isSpreadElement(item)
                ? this.ofExpression(item.expression).at(ELEMENT)
                : this.ofExpression(item),
            ),
        ),
      );
    }
    return ts.isObjectLiteralExpression(node)
      ? container(({ kind, name }) =>
          either(
            node.properties
              .filter((item) => kind === 'element' || (kind === 'member' && nameOf(item) === name))
              .map((item) =>
                ts.isSpreadAssignment(item) ? FIXED : this.ofDeclaration(item, UNBOUND),
              ),
          ),
        )
      : FIXED;
  }
}
