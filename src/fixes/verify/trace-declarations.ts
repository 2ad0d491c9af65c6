import type * as ts from 'typescript';
import { type Compilation, componentFileOf } from '../../ngtsc/private-api';
import { type FileSpan, spanOf } from '../../ngtsc/span';
import { decoratedClasses, nodeCovering } from '../../ngtsc/syntax';
import { generatedCodeOf } from '../../ngtsc/template/generated-code';
import type { Ts } from '../../ngtsc/toolchain';
import { relativePath } from '../../util/files/paths';
import { subjectOf } from '../propose/infer-parameter';

type Declaration = ts.PropertyDeclaration | ts.ParameterDeclaration;

/** How many inferred declarations a value is followed through. */
const MAX_DEPTH = 4;

/** The optional properties and typed parameters from which a diagnostic's value comes. */
export function declarationsBehind(
  program: Compilation,
  diagnostic: ts.Diagnostic,
  workspaceRoot: string,
): string[] {
  const { ts } = program.toolchain;
  const generatedFor = (source: ts.SourceFile, span: FileSpan): ts.Node | undefined =>
    decoratedClasses(ts, source)
      .map((owner) => generatedCodeOf(program, owner, false)?.nodeAt(span))
      .find(Boolean);
  const span = spanOf(diagnostic);
  const { code } = diagnostic;
  const sourceFile = componentFileOf(diagnostic);
  let node =
    span && code > 0 && code !== 2564
      ? sourceFile
        ? generatedFor(sourceFile, span)
        : nodeCovering(ts, span)
      : undefined;
  if (!node) {
    return [];
  }
  const checker = (
    sourceFile ? program.current : program.programFor(node.getSourceFile())
  ).getTypeChecker();
  // In a template, "possibly undefined" is placed on the name after the value.
  if (sourceFile && [2531, 2532, 2533].includes(code) && ts.isPropertyAccessExpression(node)) {
    node = node.expression;
  }
  return trace(ts, checker, valueFor(ts, node), 0).map(
    (item) =>
      `${relativePath(workspaceRoot, item.getSourceFile().fileName)}#${ts.isParameter(item) ? subjectOf(item) : item.name.getText()}`,
  );
}

/** A mismatch is placed on what receives the value, and a missing member on its name. */
function valueFor(ts: Ts, node: ts.Node): ts.Node {
  const { parent } = node;
  if (ts.isSourceFile(node)) {
    return node.endOfFileToken;
  }
  if (
    ts.isBinaryExpression(parent) &&
    parent.left === node &&
    parent.operatorToken.kind === ts.SyntaxKind.EqualsToken
  ) {
    return parent.right;
  }
  if (ts.isPropertyAccessExpression(parent) && parent.name === node) {
    return parent;
  }
  const { name, initializer } = parent as { name?: ts.Node; initializer?: ts.Node };
  return name === node && initializer ? initializer : node;
}

function trace(ts: Ts, checker: ts.TypeChecker, node: ts.Node, depth: number): Declaration[] {
  const within = (nodes: readonly (ts.Node | undefined)[], level = depth): Declaration[] =>
    nodes.flatMap((item) => (item && level <= MAX_DEPTH ? trace(ts, checker, item, level) : []));
  if (ts.isPropertyAccessExpression(node)) {
    const own = within([node.name]);
    return own.length > 0 ? own : within([node.expression]);
  }
  if (!ts.isIdentifier(node)) {
    const children: ts.Node[] = [];
    ts.forEachChild(node, (child) => void children.push(child));
    return ts.isTypeNode(node) ? [] : within(children);
  }
  const symbol = ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
  const declaration = symbol?.valueDeclaration;
  if (declaration && ts.isPropertyDeclaration(declaration) && declaration.questionToken) {
    return [declaration];
  }
  if (!declaration || declaration.getSourceFile().isDeclarationFile) {
    return [];
  }
  if (ts.isParameter(declaration)) {
    // A callback's parameter has its type from the call.
    return declaration.type
      ? [declaration]
      : within([ts.findAncestor(declaration, ts.isCallExpression)?.expression], depth + 1);
  }
  if ((declaration as { type?: ts.Node }).type) {
    return [];
  }
  const { initializer, body } = declaration as { initializer?: ts.Node; body?: ts.Block };
  return within(
    [
      initializer,
      ...(body && ts.isBlock(body) ? body.statements.filter(ts.isReturnStatement) : []),
    ],
    depth + 1,
  );
}
