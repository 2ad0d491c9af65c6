import type * as ts from 'typescript';
import type { FileOffset } from '../../model/finding';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import { listEagerNodes } from '../../ngtsc/syntax';
import { findDiagnosticNode } from '../../ngtsc/template/generated-code';
import type { Ts } from '../../ngtsc/toolchain';
import { getRelativePath } from '../../util/files/paths';
import { findEnclosingDeclaration, getNameOffset } from '../flow/declarations';
import { resolveSymbol } from '../flow/slots';

/** The limit on the nodes that are visited for one diagnostic. */
const MAX_STEPS = 120;

/**
 * Finds the declarations that a diagnostic's value may come from, the nearest first. For an error
 * on `name` after `const name = user.name`, those include the variable and the property.
 *
 * This serves the errors that the flow graph did not predict, so it follows every name that the
 * code mentions.
 */
export function traceDeclarations(
  program: Compilation,
  diagnostic: ts.Diagnostic,
  workspaceRoot: string,
): FileOffset[] {
  const { ts } = program.toolchain;
  const flagged = diagnostic.code > 0 ? findDiagnosticNode(program, diagnostic) : undefined;
  if (!flagged || ts.isSourceFile(flagged)) {
    return [];
  }
  const checker = program.getProgramFor(flagged.getSourceFile()).getTypeChecker();
  const found = new Set<ts.NamedDeclaration>();
  const queue = new Set(findStartNodes(ts, flagged));
  for (const node of queue) {
    const name = ts.isPropertyAccessExpression(node) ? node.name : node;
    const declarations = ts.isIdentifier(name)
      ? (resolveSymbol({ ts, checker }, name)?.declarations ?? [])
      : [];
    const inWorkspace = declarations.filter((item) => !item.getSourceFile().isDeclarationFile);
    inWorkspace.forEach((item) => found.add(item));
    if (ts.isParameter(node) || ts.isFunctionLike(node)) {
      found.add(node);
    }
    const next = [
      ...inWorkspace.flatMap((item) => findInferenceSources(ts, item)),
      ...listChildrenToFollow(ts, node),
    ];
    next.slice(0, Math.max(0, MAX_STEPS - queue.size)).forEach((item) => queue.add(item));
  }
  // The parameter that receives a value can affect how its type is inferred, so rank it second.
  const [first, ...others] = found;
  const argument = ts.findAncestor(
    flagged,
    (node) => ts.isSourceFile(node.parent) || ts.isCallOrNewExpression(node.parent),
  );
  const parameter = argument && findReceivingParameter(ts, checker, argument);
  return [
    ...new Set([
      ...[first, parameter].filter((item) => item !== undefined),
      findEnclosingDeclaration(ts, flagged),
      ...others,
    ]),
  ].map((item) => ({
    file: getRelativePath(workspaceRoot, item.getSourceFile().fileName),
    offset: getNameOffset(item),
  }));
}

/**
 * Returns the nodes to start the search from. The compiler reports a mismatch on the target and not
 * on the value, and a missing member on its name and not on the whole access.
 */
function findStartNodes(ts: Ts, node: ts.Node): ts.Node[] {
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent) && parent.name === node) {
    return findStartNodes(ts, parent);
  }
  if (ts.isBinaryExpression(parent) && parent.left === node) {
    return parent.operatorToken.kind === ts.SyntaxKind.EqualsToken ? [parent.right, node] : [node];
  }
  const { name, initializer } = parent as { name?: ts.Node; initializer?: ts.Node };
  // An argument may conflict with its parameter, or with the observable that it is piped from.
  return name === node && initializer
    ? [initializer, node]
    : ts.isCallOrNewExpression(parent)
      ? [node, parent]
      : [node];
}

function listChildrenToFollow(ts: Ts, node: ts.Node): ts.Node[] {
  const parts: ts.Node[] = [];
  if (!ts.isTypeNode(node)) {
    ts.forEachChild(node, (child) => void parts.push(child));
  }
  return ts.isPropertyAccessExpression(node) ? [node.expression] : parts;
}

/** Returns the nodes that the type of a declaration without an annotation is inferred from. */
function findInferenceSources(ts: Ts, declaration: ts.Node): ts.Node[] {
  const { type, initializer, body } = declaration as {
    type?: ts.Node;
    initializer?: ts.Node;
    body?: ts.Node;
  };
  const { parent } = declaration;
  if (ts.isBindingElement(declaration)) {
    return findInferenceSources(ts, parent.parent);
  }
  if (ts.isParameter(declaration) && ts.isExpression(parent)) {
    const call = ts.findAncestor(parent, ts.isCallExpression);
    return call ? [ts.isCallExpression(call.parent) ? call.parent : call.expression] : [];
  }
  const loop =
    ts.isVariableDeclaration(declaration) && ts.isForOfStatement(parent.parent)
      ? parent.parent
      : undefined;
  const results =
    body && ts.isFunctionLike(declaration)
      ? listEagerNodes(ts, body).filter(ts.isReturnStatement)
      : [];
  return type ? [] : [initializer ?? loop?.expression ?? [], results].flat();
}

/** Returns the parameter that receives an argument, unless it is declared in a `.d.ts` file. */
function findReceivingParameter(
  ts: Ts,
  checker: ts.TypeChecker,
  argument: ts.Node,
): ts.NamedDeclaration | undefined {
  const call = argument.parent;
  const declaration = ts.isCallOrNewExpression(call)
    ? checker.getResolvedSignature(call)?.parameters[
        call.arguments?.indexOf(argument as ts.Expression) ?? -1
      ]?.valueDeclaration
    : undefined;
  return declaration?.getSourceFile().isDeclarationFile ? undefined : declaration;
}
