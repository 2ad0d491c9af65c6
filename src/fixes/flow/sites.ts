import type * as ts from 'typescript';
import { isNullable } from '../../analysis/types';
import { hasModifier, isAccess, nameOf } from '../../ngtsc/syntax';
import { isIgnored } from '../../ngtsc/template/generated-code';
import { type Call, valueParameters } from './calls';
import type { Flows, Typed } from './flows';
import { hasKind, takesAnything, typeArgumentsOf } from './kinds';
import { KINDS } from './slots';
import { AWAITED, FIXED, type Term, UNBOUND } from './term';
import type { Values } from './values';
import { instanceOf, written } from './written';

/** The operators that reject a nullish operand. `+` does too, unless it joins strings. */
const ARITHMETIC = /^([-*/%&|^]|\*\*|<<|>>>?|[<>])=?$/;

/** Methods that only look a key up. A nullable key is no reason to widen the collection's type. */
const LOOKUP = /^(has|get|delete|includes|indexOf|lastIndexOf)$/;

/**
 * Walks a file and records two things for the flow graph:
 *
 * - Each site where a value meets a type, such as `a = b` or `save(b)` (see `FlowSite`).
 * - Each use that needs a value to be non-null, such as `b.length` or `b * 2`. Any change that
 *   makes `b` nullable would break such a use.
 */
export class SiteFinder {
  /** The functions whose return value is used by at least one caller. */
  readonly heeded = new Set<ts.Node>();

  constructor(
    private readonly values: Values,
    private readonly flows: Flows,
  ) {}

  read(file: ts.SourceFile, isGenerated: boolean): void {
    const { ts } = this.values;
    const visit = (node: ts.Node): void => {
      if (!(isGenerated && (ts.isTypeNode(node) || isIgnored(file, node)))) {
        this.readBounds(node);
        this.readFlows(node);
        this.usedBy(node).forEach((operand) => this.use(operand));
        ts.forEachChild(node, visit);
      }
    };
    visit(file);
  }

  private typed(node: ts.Expression): Typed {
    const { values } = this;
    return { type: values.checker.getTypeAtLocation(node), term: values.ofExpression(node) };
  }

  private flow(at: ts.Node, value: ts.Expression, type: ts.Type, term: Term): void {
    this.flows.add(this.flows.siteAt(at), this.typed(value), { type, term });
  }

  private readFlows(node: ts.Node): void {
    const { values } = this;
    const { ts, checker } = values;
    if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isParameter(node)) {
      if (node.type && node.initializer) {
        const term = values.ofDeclaration(node, UNBOUND);
        this.flow(node, node.initializer, checker.getTypeFromTypeNode(node.type), term);
      }
      // Destructuring needs a non-null value.
      if (!ts.isIdentifier(node.name) && !ts.isPropertyDeclaration(node)) {
        this.deny(node, values.ofDeclaration(node, UNBOUND), () => checker.getTypeAtLocation(node));
      }
    } else if (ts.isBinaryExpression(node)) {
      const operator = ts.tokenToString(node.operatorToken.kind) ?? '';
      // Matches `=`, `??=`, `||=` and `&&=`.
      if (/^(\?\?|\|\||&&)?=$/.test(operator)) {
        const term = values.ofReference(node.left, true);
        this.flow(node, node.right, checker.getTypeAtLocation(node.left), term);
      }
    } else if (ts.isCallOrNewExpression(node)) {
      this.readArguments(node);
    } else if (ts.isFunctionLike(node)) {
      this.readReturns(node);
    } else if (ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) {
      this.readOverrides(node);
    }
  }

  /** Adds a site for each type argument that must still satisfy its constraint after a change. */
  private readBounds(node: ts.Node): void {
    const { values, flows } = this;
    const typed = (type: ts.TypeNode): Typed => ({
      type: values.checker.getTypeFromTypeNode(type),
      term: written(values, type, UNBOUND),
    });
    (node as ts.NodeWithTypeArguments).typeArguments?.forEach((argument, index) => {
      const bound = values.slots.parametersOf(node)?.[index]?.constraint;
      if (bound) {
        flows.add(flows.siteAt(argument), typed(argument), typed(bound));
      }
    });
  }

  private readArguments(call: Call): void {
    const { values } = this;
    const { ts, checker } = values;
    const all = call.arguments ?? [];
    const signature = checker.getResolvedSignature(call);
    const declaration = signature?.declaration as ts.SignatureDeclaration | undefined;
    const user = ts.findAncestor(call.parent, (node) => !ts.isParenthesizedExpression(node));
    if (declaration && user && !ts.isExpressionStatement(user)) {
      this.heeded.add(declaration);
    }
    if (!signature || !declaration || all.length === 0) {
      return;
    }
    const callee = checker.getTypeAtLocation(call.expression).getNonNullableType();
    const overloads = ts.isNewExpression(call)
      ? callee.getConstructSignatures()
      : callee.getCallSignatures();
    const isLookup =
      declaration.getSourceFile().isDeclarationFile && LOOKUP.test(nameOf(declaration));
    for (const [index, argument] of all.entries()) {
      if (ts.isSpreadElement(argument)) {
        return;
      }
      const type = signature.getTypeParameterAtPosition(index);
      const own = values.ofCall(call).parameter(index);
      // No edit is needed if the parameter has a default value that replaces `undefined`, or if an
      // overload accepts both null and undefined.
      const isTakenAnyway = (kind: (typeof KINDS)[number]): boolean =>
        (kind === 'undefined' && valueParameters(declaration)[index]?.initializer !== undefined) ||
        (overloads.length > 1 &&
          overloads.some(
            (other) =>
              other.parameters.length >= all.length &&
              KINDS.every((item) => hasKind(values, other.getTypeParameterAtPosition(index), item)),
          ));
      this.flow(argument, argument, type, {
        ...own,
        receivers: (kind) => {
          const cells = own.receivers(kind);
          return isTakenAnyway(kind) ? [] : isLookup && cells?.length ? undefined : cells;
        },
      });
    }
  }

  private readReturns(node: ts.SignatureDeclaration): void {
    const { values } = this;
    const { ts, checker } = values;
    const annotation = values.annotationOf(node);
    if (!annotation) {
      return;
    }
    const declared = checker.getTypeFromTypeNode(annotation);
    const term = written(values, annotation, UNBOUND);
    const isAsync = hasModifier(ts, node, ts.SyntaxKind.AsyncKeyword);
    for (const value of values.returnedBy(node)) {
      const at = ts.isReturnStatement(value.parent) ? value.parent : value;
      const isAwaited = isAsync && !checker.getTypeAtLocation(value).getProperty('then');
      const [awaited] = isAwaited ? typeArgumentsOf(values, declared) : [];
      this.flow(at, value, awaited ?? declared, awaited ? term.at(AWAITED) : term);
    }
  }

  /** Adds a site for each member that overrides or implements a member of a base type. */
  private readOverrides(owner: ts.ClassLikeDeclaration | ts.InterfaceDeclaration): void {
    const { values, flows } = this;
    const { ts, checker } = values;
    const self = instanceOf(values, [owner], () => FIXED);
    const bases = (owner.heritageClauses ?? []).flatMap(({ types }) =>
      types.map((base) => checker.getTypeAtLocation(base)),
    );
    const members = [...owner.members].flatMap((member): ts.NamedDeclaration[] =>
      ts.isConstructorDeclaration(member)
        ? member.parameters.filter((item) => ts.isParameterPropertyDeclaration(item, member))
        : hasModifier(ts, member, ts.SyntaxKind.StaticKeyword) || ts.isSetAccessor(member)
          ? []
          : [member],
    );
    for (const member of bases.length > 0 ? members : []) {
      for (const other of bases.flatMap((base) => base.getProperty(nameOf(member)) ?? [])) {
        const value = {
          type: checker.getTypeAtLocation(member),
          term: values.ofDeclaration(member, UNBOUND),
        };
        flows.addMember(flows.siteAt(member), value, member, self, other);
      }
    }
  }

  /** Returns the operands of a node that must not be null or undefined. */
  private usedBy(node: ts.Node): ts.Expression[] {
    const { ts, checker } = this.values;
    if (isAccess(ts, node) || ts.isCallOrNewExpression(node)) {
      const isSafe = !ts.isNewExpression(node) && node.questionDotToken !== undefined;
      return [
        ...(isSafe ? [] : [node.expression]),
        ...(ts.isElementAccessExpression(node) ? [node.argumentExpression] : []),
      ];
    }
    if (ts.isSpreadElement(node) || ts.isForOfStatement(node) || ts.isComputedPropertyName(node)) {
      return [node.expression];
    }
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) {
      return node.operator === ts.SyntaxKind.ExclamationToken ? [] : [node.operand];
    }
    if (!ts.isBinaryExpression(node)) {
      return [];
    }
    const operator = ts.tokenToString(node.operatorToken.kind) ?? '';
    const isSum =
      operator.startsWith('+') &&
      !(checker.getTypeAtLocation(node).flags & ts.TypeFlags.StringLike);
    return isSum || operator === 'in' || ARITHMETIC.test(operator) ? [node.left, node.right] : [];
  }

  private use(operand: ts.Expression): void {
    const { values } = this;
    const { parent } = operand;
    // In `a?.b.c`, `.c` is never read from the undefined that `?.` produces.
    const isInChain =
      values.ts.isOptionalChain(parent) &&
      parent.expression === operand &&
      values.ts.isOptionalChain(operand);
    const term = isInChain ? values.ofLink(operand) : values.ofExpression(operand);
    const typeOf = (): ts.Type =>
      isInChain
        ? values.checker.getTypeAtLocation(operand).getNonNullableType()
        : values.checker.getTypeAtLocation(operand);
    this.deny(operand, term, typeOf);
  }

  /**
   * Records that every change that makes a value nullish would break a node. It skips a value that
   * is nullable today, because that node has its error already.
   */
  private deny(node: ts.Node, term: Term, typeOf: () => ts.Type): void {
    const cells = KINDS.flatMap(term.sources);
    const type = cells.length > 0 ? typeOf() : undefined;
    if (type && !isNullable(this.values, type) && !takesAnything(this.values, type)) {
      cells.forEach(({ obstacles }) => obstacles.add(node));
    }
  }
}
