import type * as ts from 'typescript';
import { unwrapped } from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';
import { isPureCallee, type Origin } from './pure-calls';

const PURE_COMMENT = /[@#]__PURE__/;
/** Methods that only compute, where the receiver is a literal and no argument is a function. */
const LITERAL_METHOD = /^(concat|includes|indexOf|join|repeat|slice|split|to[A-Z]\w+|trim)$/;

/** The code that does something when a module loads: at most one node for each statement. */
export function effectsOf(ts: Ts, file: ts.SourceFile): ts.Node[] {
  const finder = new EffectFinder(ts, file);
  return file.statements.flatMap((statement) => finder.find(statement) ?? []);
}

/** Visits the children of a node that run when the node does: no function body, and no type. */
export function forEachEager<T>(
  ts: Ts,
  node: ts.Node,
  visit: (child: ts.Node) => T | undefined,
): T | undefined {
  const modifiers = (ts.canHaveModifiers(node) ? ts.getModifiers(node) : undefined) ?? [];
  const has = (kind: ts.SyntaxKind): boolean => modifiers.some((item) => item.kind === kind);
  const isImplements = ts.isHeritageClause(node) && node.token === ts.SyntaxKind.ImplementsKeyword;
  const isType = ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node);
  if (
    isType ||
    isImplements ||
    ts.isInterfaceDeclaration(node) ||
    ts.isImportDeclaration(node) ||
    has(ts.SyntaxKind.DeclareKeyword)
  ) {
    return undefined;
  }
  const isLater =
    (ts.isPropertyDeclaration(node) && !has(ts.SyntaxKind.StaticKeyword)) ||
    ts.isParameter(node) ||
    ts.isFunctionLike(node);
  const { body, initializer } = node as { body?: ts.Node; initializer?: ts.Node };
  return ts.forEachChild(node, (child) =>
    isLater && (child === body || child === initializer) ? undefined : visit(child),
  );
}

class EffectFinder {
  private readonly imports = new Map<string, Origin>();
  private readonly locals = new Set<string>();

  constructor(
    private readonly ts: Ts,
    private readonly file: ts.SourceFile,
  ) {
    for (const statement of file.statements) {
      if (ts.isImportDeclaration(statement)) {
        this.addImport(statement);
      } else {
        const declarations = ts.isVariableStatement(statement)
          ? statement.declarationList.declarations
          : [statement as { name?: ts.Node }];
        const isAmbient = /^declare\b/.test(statement.getText(file));
        declarations.forEach(
          ({ name }) => name && !isAmbient && this.locals.add(name.getText(file)),
        );
      }
    }
  }

  readonly find = (node: ts.Node): ts.Node | undefined => {
    const { ts } = this;
    if (ts.isDecorator(node)) {
      return this.isAngularDecorator(node) ? undefined : node;
    }
    return this.isEffect(node) ? node : forEachEager(ts, node, this.find);
  };

  private isEffect(node: ts.Node): boolean {
    const { ts } = this;
    const { SyntaxKind } = ts;
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      return !this.isPureCall(node, node.expression, node.arguments ?? []);
    }
    if (ts.isTaggedTemplateExpression(node)) {
      return !this.isPureCall(node, node.tag, []);
    }
    if (ts.isBinaryExpression(node)) {
      const { kind } = node.operatorToken;
      return kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment;
    }
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) {
      return (
        node.operator === SyntaxKind.PlusPlusToken || node.operator === SyntaxKind.MinusMinusToken
      );
    }
    return ts.isDeleteExpression(node) || ts.isAwaitExpression(node) || ts.isThrowStatement(node);
  }

  private isPureCall(
    call: ts.Node,
    callee: ts.Expression,
    args: readonly ts.Expression[],
  ): boolean {
    const { ts } = this;
    if (PURE_COMMENT.test(this.file.text.slice(call.pos, call.getStart(this.file)))) {
      return true;
    }
    const isLiteral = (node: ts.Expression | undefined): boolean => {
      const value = node && unwrapped(ts, node);
      return (
        value !== undefined &&
        (ts.isObjectLiteralExpression(value) ||
          ts.isArrayLiteralExpression(value) ||
          ts.isStringLiteralLike(value))
      );
    };
    if (ts.isPropertyAccessExpression(callee) && isLiteral(callee.expression)) {
      return LITERAL_METHOD.test(callee.name.text);
    }
    const origin = this.originOf(callee);
    // These change their first argument, which is harmless only where that is brand new.
    const changesArgument =
      origin && origin.module === undefined && /^Object\.(assign|freeze|seal)$/.test(origin.name);
    return changesArgument ? isLiteral(args[0]) : origin !== undefined && isPureCallee(origin);
  }

  /** Angular compiles its decorators away. Only an NgModule with an `id` registers itself. */
  private isAngularDecorator({ expression }: ts.Decorator): boolean {
    const { ts } = this;
    if (!ts.isCallExpression(expression)) {
      return false;
    }
    const origin = this.originOf(expression.expression);
    const [metadata] = expression.arguments;
    const hasId =
      metadata &&
      ts.isObjectLiteralExpression(metadata) &&
      metadata.properties.some(({ name }) => name?.getText(this.file) === 'id');
    return origin?.module === '@angular/core' && !(origin.name === 'NgModule' && hasId);
  }

  private originOf(expression: ts.Expression): Origin | undefined {
    const node = unwrapped(this.ts, expression);
    if (this.ts.isPropertyAccessExpression(node)) {
      const owner = this.originOf(node.expression);
      return (
        owner && { ...owner, name: owner.name ? `${owner.name}.${node.name.text}` : node.name.text }
      );
    }
    if (!this.ts.isIdentifier(node) || this.locals.has(node.text)) {
      return undefined;
    }
    return this.imports.get(node.text) ?? { module: undefined, name: node.text };
  }

  private addImport({ importClause, moduleSpecifier }: ts.ImportDeclaration): void {
    const module = (moduleSpecifier as ts.StringLiteral).text;
    const bindings = importClause?.namedBindings;
    if (importClause?.name) {
      this.imports.set(importClause.name.text, { module, name: 'default' });
    }
    if (bindings && this.ts.isNamespaceImport(bindings)) {
      this.imports.set(bindings.name.text, { module, name: '' });
    } else {
      bindings?.elements.forEach(({ name, propertyName }) =>
        this.imports.set(name.text, { module, name: (propertyName ?? name).text }),
      );
    }
  }
}
