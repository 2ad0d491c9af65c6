import type * as ts from 'typescript';
import { isNullable } from '../../analysis/types';
import { hasModifier, isAccess, getDeclarationName } from '../../ngtsc/syntax';
import { hasIgnoreMarker } from '../../ngtsc/template/generated-code';
import { type Call, listValueParameters } from './calls';
import type { FlowTracker, TypeWithTerm } from './flow-tracker';
import { includesKind, isAnyOrUnknown, getOwnTypeArguments } from './type-queries';
import { NULLISH_KINDS } from './slots';
import { ELEMENT_STEP, AWAITED_STEP, UNCHANGEABLE, type TypeTerm, NO_BINDINGS } from './term';
import type { ProgramTermReader } from './term-reader';
import { findJoinedList, isPartOfUrl, listOperandsTurnedIntoText } from './text-uses';
import { createInstanceTerm, getWrittenTypeTerm } from './written-types';

/** The operators that reject a nullish operand. `+` does too, unless it joins strings. */
const ARITHMETIC_OPERATOR = /^([-*/%&|^]|\*\*|<<|>>>?|[<>])=?$/;

/** Methods that only look a key up. A nullable key is no reason to widen the collection's type. */
const LOOKUP_METHOD = /^(has|get|delete|includes|indexOf|lastIndexOf)$/;

/**
 * Walks a file and records two things for the flow graph:
 *
 * - Each site where a value meets a type, such as `a = b` or `save(b)` (see `FlowSite`).
 * - Each use that needs a value to be non-null, such as `b.length` or `b * 2`. Any change that
 *   makes `b` nullable would break such a use. So would it break `'/users/' + b`, though the
 *   compiler has no error for that.
 */
export class SiteFinder {
  /** The functions whose return value is used by at least one caller. */
  readonly functionsWithUsedResult = new Set<ts.Node>();

  /** The uses that turn a value into a part of a URL. */
  readonly urlUses = new Set<ts.Node>();

  constructor(
    private readonly reader: ProgramTermReader,
    private readonly flows: FlowTracker,
  ) {}

  visitFile(file: ts.SourceFile, isGenerated: boolean): void {
    const { ts } = this.reader;
    const visit = (node: ts.Node): void => {
      if (!(isGenerated && (ts.isTypeNode(node) || hasIgnoreMarker(file, node)))) {
        this.addConstraintFlows(node);
        this.addNodeFlows(node);
        this.listNonNullOperands(node).forEach((operand) => this.recordNonNullOperand(operand));
        this.recordTextUses(node);
        ts.forEachChild(node, visit);
      }
    };
    visit(file);
  }

  private getTypeWithTerm(node: ts.Expression): TypeWithTerm {
    const { reader } = this;
    return { type: reader.checker.getTypeAtLocation(node), term: reader.getExpressionTerm(node) };
  }

  private addFlow(siteNode: ts.Node, value: ts.Expression, type: ts.Type, term: TypeTerm): void {
    this.flows.addFlow(this.flows.getSite(siteNode), this.getTypeWithTerm(value), { type, term });
  }

  private addNodeFlows(node: ts.Node): void {
    const { reader } = this;
    const { ts, checker } = reader;
    if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isParameter(node)) {
      if (node.type && node.initializer) {
        const term = reader.getDeclarationTerm(node, NO_BINDINGS);
        this.addFlow(node, node.initializer, checker.getTypeFromTypeNode(node.type), term);
      }
      // Destructuring needs a non-null value.
      if (!ts.isIdentifier(node.name) && !ts.isPropertyDeclaration(node)) {
        this.recordNonNullUse(node, reader.getDeclarationTerm(node, NO_BINDINGS), () =>
          checker.getTypeAtLocation(node),
        );
      }
    } else if (ts.isBinaryExpression(node)) {
      const operator = ts.tokenToString(node.operatorToken.kind) ?? '';
      // Matches `=`, `??=`, `||=` and `&&=`.
      if (/^(\?\?|\|\||&&)?=$/.test(operator)) {
        const term = reader.getReferenceTerm(node.left, true);
        this.addFlow(node, node.right, checker.getTypeAtLocation(node.left), term);
      }
    } else if (ts.isCallOrNewExpression(node)) {
      this.addArgumentFlows(node);
    } else if (ts.isFunctionLike(node)) {
      this.addReturnFlows(node);
    } else if (ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) {
      this.addOverrideFlows(node);
    }
  }

  /** Adds a site for each type argument that must still satisfy its constraint after a change. */
  private addConstraintFlows(node: ts.Node): void {
    const { reader, flows } = this;
    const getTypeNodeWithTerm = (type: ts.TypeNode): TypeWithTerm => ({
      type: reader.checker.getTypeFromTypeNode(type),
      term: getWrittenTypeTerm(reader, type, NO_BINDINGS),
    });
    (node as ts.NodeWithTypeArguments).typeArguments?.forEach((argument, index) => {
      const constraint = reader.slots.getTypeParameters(node)?.[index]?.constraint;
      if (constraint) {
        flows.addFlow(
          flows.getSite(argument),
          getTypeNodeWithTerm(argument),
          getTypeNodeWithTerm(constraint),
        );
      }
    });
  }

  private addArgumentFlows(call: Call): void {
    const { reader } = this;
    const { ts, checker } = reader;
    const callArguments = call.arguments ?? [];
    const signature = checker.getResolvedSignature(call);
    const declaration = signature?.declaration as ts.SignatureDeclaration | undefined;
    const consumer = ts.findAncestor(call.parent, (node) => !ts.isParenthesizedExpression(node));
    if (declaration && consumer && !ts.isExpressionStatement(consumer)) {
      this.functionsWithUsedResult.add(declaration);
    }
    if (!signature || !declaration || callArguments.length === 0) {
      return;
    }
    const callee = checker.getTypeAtLocation(call.expression).getNonNullableType();
    const overloads = ts.isNewExpression(call)
      ? callee.getConstructSignatures()
      : callee.getCallSignatures();
    const isLookup =
      declaration.getSourceFile().isDeclarationFile &&
      LOOKUP_METHOD.test(getDeclarationName(declaration));
    for (const [index, argument] of callArguments.entries()) {
      if (ts.isSpreadElement(argument)) {
        return;
      }
      const type = signature.getTypeParameterAtPosition(index);
      const parameterTerm = reader.getCallTerms(call).getParameterTerm(index);
      // No edit is needed if the parameter has a default value that replaces `undefined`, or if an
      // overload accepts both null and undefined.
      const isAcceptedWithoutEdit = (kind: (typeof NULLISH_KINDS)[number]): boolean =>
        (kind === 'undefined' &&
          listValueParameters(declaration)[index]?.initializer !== undefined) ||
        (overloads.length > 1 &&
          overloads.some(
            (other) =>
              other.parameters.length >= callArguments.length &&
              NULLISH_KINDS.every((item) =>
                includesKind(reader, other.getTypeParameterAtPosition(index), item),
              ),
          ));
      this.addFlow(argument, argument, type, {
        ...parameterTerm,
        getReceivers: (kind) => {
          const changes = parameterTerm.getReceivers(kind);
          return isAcceptedWithoutEdit(kind)
            ? []
            : isLookup && changes?.length
              ? undefined
              : changes;
        },
      });
    }
  }

  private addReturnFlows(node: ts.SignatureDeclaration): void {
    const { reader } = this;
    const { ts, checker } = reader;
    const annotation = reader.getReturnTypeNode(node);
    if (!annotation) {
      return;
    }
    const declared = checker.getTypeFromTypeNode(annotation);
    const term = getWrittenTypeTerm(reader, annotation, NO_BINDINGS);
    const isAsync = hasModifier(ts, node, ts.SyntaxKind.AsyncKeyword);
    for (const value of reader.findReturnedExpressions(node)) {
      const siteNode = ts.isReturnStatement(value.parent) ? value.parent : value;
      const isAwaited = isAsync && !checker.getTypeAtLocation(value).getProperty('then');
      const [awaited] = isAwaited ? getOwnTypeArguments(reader, declared) : [];
      this.addFlow(
        siteNode,
        value,
        awaited ?? declared,
        awaited ? term.getPart(AWAITED_STEP) : term,
      );
    }
  }

  /** Adds a site for each member that overrides or implements a member of a base type. */
  private addOverrideFlows(owner: ts.ClassLikeDeclaration | ts.InterfaceDeclaration): void {
    const { reader, flows } = this;
    const { ts, checker } = reader;
    const self = createInstanceTerm(reader, [owner], () => UNCHANGEABLE);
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
      for (const baseMember of bases.flatMap(
        (base) => base.getProperty(getDeclarationName(member)) ?? [],
      )) {
        const value = {
          type: checker.getTypeAtLocation(member),
          term: reader.getDeclarationTerm(member, NO_BINDINGS),
        };
        flows.addMemberFlow(flows.getSite(member), value, member, self, baseMember);
      }
    }
  }

  /** Returns the operands of a node that must not be null or undefined. */
  private listNonNullOperands(node: ts.Node): ts.Expression[] {
    const { ts, checker } = this.reader;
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
    return isSum || operator === 'in' || ARITHMETIC_OPERATOR.test(operator)
      ? [node.left, node.right]
      : [];
  }

  private recordNonNullOperand(operand: ts.Expression): void {
    const { reader } = this;
    const { parent } = operand;
    // In `a?.b.c`, `.c` is never read from the undefined that `?.` produces.
    const isInChain =
      reader.ts.isOptionalChain(parent) &&
      parent.expression === operand &&
      reader.ts.isOptionalChain(operand);
    const term = isInChain ? reader.getChainLinkTerm(operand) : reader.getExpressionTerm(operand);
    const getType = (): ts.Type =>
      isInChain
        ? reader.checker.getTypeAtLocation(operand).getNonNullableType()
        : reader.checker.getTypeAtLocation(operand);
    this.recordNonNullUse(operand, term, getType);
  }

  /**
   * Records that every change that makes a value nullish would break a node. It skips a value that
   * is nullable today, because that node has its error already.
   */
  private recordNonNullUse(node: ts.Node, term: TypeTerm, getType: () => ts.Type): void {
    const changes = NULLISH_KINDS.flatMap(term.getSources);
    const type = changes.length > 0 ? getType() : undefined;
    if (type && !isNullable(this.reader, type)) {
      // A value of type `any` is checked only if that comes from a type which a fix may write.
      changes
        .filter(({ slot }) => slot.role !== 'written' || !isAnyOrUnknown(this.reader, type))
        .forEach(({ brokenNodes }) => brokenNodes.add(node));
    }
  }

  private recordTextUses(node: ts.Node): void {
    const { reader } = this;
    for (const operand of listOperandsTurnedIntoText(reader, node)) {
      this.recordTextUse(operand, reader.getExpressionTerm(operand));
    }
    const list = findJoinedList(reader, node);
    if (list) {
      this.recordTextUse(list, reader.getExpressionTerm(list).getPart(ELEMENT_STEP));
    }
  }

  private recordTextUse(operand: ts.Expression, term: TypeTerm): void {
    const changes = NULLISH_KINDS.flatMap(term.getSources);
    changes.forEach(({ brokenNodes }) => brokenNodes.add(operand));
    if (changes.length > 0 && isPartOfUrl(this.reader, operand)) {
      this.urlUses.add(operand);
    }
  }
}
