import type * as ts from 'typescript';
import { lazy } from '../../util/collections';
import { relativePath } from '../../util/files/paths';
import { programFor } from '../../ngtsc/diagnose';
import { spanOf } from '../../ngtsc/span';
import { decoratedClasses, nodeCovering } from '../../ngtsc/syntax';
import type { NgtscProgram, Ts } from '../../ngtsc/toolchain';
import { sectionOf, TcbIndex } from '../../ngtsc/template/tcb-index';
import { subjectOf } from '../propose/infer-parameter';

type Suspect = ts.PropertyDeclaration | ts.ParameterDeclaration;

/** How many inferred declarations a value is followed through. */
const MAX_DEPTH = 4;

/** Gives a function that finds a diagnostic's `suspects`. */
export function suspectFinder(
  ts: Ts,
  program: NgtscProgram,
  workspaceRoot: string,
): (diagnostic: ts.Diagnostic & { readonly sourceFile?: ts.SourceFile }) => string[] {
  const indexes = new Map<ts.ClassDeclaration, () => TcbIndex | undefined>();
  const generatedFor = (
    source: ts.SourceFile,
    span: { start: number; end: number },
  ): ts.Node | undefined =>
    decoratedClasses(ts, source)
      .map((component) => {
        const index =
          indexes.get(component) ??
          lazy(() => {
            const section = sectionOf(
              program.compiler.getTemplateTypeChecker().getTypeCheckBlock(component),
              false,
            );
            return section && new TcbIndex(ts, section);
          });
        indexes.set(component, index);
        return index()?.nodeAt(span);
      })
      .find(Boolean);

  return (diagnostic) => {
    const span = spanOf(diagnostic);
    const { sourceFile, code } = diagnostic;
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
      sourceFile ? program.compiler.getCurrentProgram() : programFor(program, node.getSourceFile())
    ).getTypeChecker();
    // In a template, "possibly undefined" is placed on the name after the value.
    if (sourceFile && [2531, 2532, 2533].includes(code) && ts.isPropertyAccessExpression(node)) {
      node = node.expression;
    }
    return trace(ts, checker, valueFor(ts, node), 0).map(
      (suspect) =>
        `${relativePath(workspaceRoot, suspect.getSourceFile().fileName)}#${ts.isParameter(suspect) ? subjectOf(suspect) : suspect.name.getText()}`,
    );
  };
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

function trace(ts: Ts, checker: ts.TypeChecker, node: ts.Node, depth: number): Suspect[] {
  const within = (nodes: readonly (ts.Node | undefined)[], level = depth): Suspect[] =>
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
