import type * as ts from 'typescript';
import {
  createExcerpt,
  createIdentityHint,
  type Identity,
  NO_BODY_HASH,
  SCOPE_SEPARATOR,
  type Statement,
} from '../../model/identity';
import { type FileSpan, findLastIndexByStart } from '../../ngtsc/span';
import {
  findAll,
  isWrapper,
  getDeclarationName,
  findCoveringNode,
  unwrapExpression,
} from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { findDeclaredFunction, hashDeclaration } from './body-hash';
import { WorkspaceNameCollector } from './workspace-names';
import { readStatementWithoutNested, countsAsStatement, findEnclosingStatement } from './statement';

const FLAGGED_WORDS = 16;
const CONTEXT_WORDS = 6;
const CHAIN_LINKS = 4;
const MAX_SEARCHED_LENGTH = 20_000;

/** Computes the identity of a finding in TypeScript code. */
export function computeSourceIdentity(
  ts: Ts,
  span: FileSpan,
  collector?: WorkspaceNameCollector,
): Identity {
  const node = findCoveringNode(ts, span);
  const { text, names } = readStatementWithoutNested(ts, findEnclosingStatement(ts, node));
  // The flagged text can include nested statements, such as the properties of an object argument.
  const flagged =
    span.end - span.start > MAX_SEARCHED_LENGTH ? [] : findAll(ts, node, ts.isMemberName);
  new Set([...names, ...flagged.slice(0, FLAGGED_WORDS)]).forEach((name) => collector?.add(name));
  const [before, after] = getSurroundingText(ts, node);
  const [statement, previous] = findStatementAndPrevious(ts, node);
  const declaration = ts.findAncestor(node, (item) => Boolean(getScopeName(ts, item)));
  const isField = declaration !== undefined && !findDeclaredFunction(ts, declaration);
  return {
    scope: listScopeNames(ts, node).join(SCOPE_SEPARATOR),
    text: `${before}«${getFlaggedText(ts, node, span)}»${after}`,
    hint: createIdentityHint(statement?.getText() ?? '', previous?.getText() ?? ''),
    statement: text,
    body: declaration ? hashDeclaration(ts, declaration) : NO_BODY_HASH,
    context: { isInTemplate: false, isField, names: collector?.names ?? {} },
  };
}

/** Lists every statement of a file, with the scope and text that a finding in it would have. */
export function listSourceStatements(ts: Ts, file: ts.SourceFile): Statement[] {
  const nodes = findAll(
    ts,
    file,
    (node): node is ts.Node => node !== file && countsAsStatement(ts, node),
  );
  return nodes.flatMap((node) => {
    const scope = listScopeNames(ts, node);
    const [, previous] = findStatementAndPrevious(ts, node);
    const isMember = ts.isParameterPropertyDeclaration(node, node.parent);
    return [scope, ...(isMember ? [[...scope.slice(0, -1), getDeclarationName(node)]] : [])].map(
      (names) => ({
        scope: names.join(SCOPE_SEPARATOR),
        statement: readStatementWithoutNested(ts, node).text,
        previous: previous?.getText() ?? '',
        isInTemplate: false,
      }),
    );
  });
}

function getFlaggedText(ts: Ts, node: ts.Node, { file, start, end }: FileSpan): string {
  const declaration = ts.isStringLiteral(node) ? node.parent : node;
  if (ts.isImportDeclaration(declaration) || ts.isExportDeclaration(declaration)) {
    // Leave out the import path, which changes whenever either file moves.
    const pathStart = declaration.moduleSpecifier?.pos ?? declaration.end;
    return createExcerpt(file.text.slice(declaration.getStart(), pathStart), FLAGGED_WORDS);
  }
  if (ts.isArrowFunction(node) && end > node.equalsGreaterThanToken.end) {
    // TypeScript ends this span at the first line break, so keep only the part up to `=>`.
    return createExcerpt(file.text.slice(start, node.equalsGreaterThanToken.end), FLAGGED_WORDS);
  }
  return createExcerpt(file.text.slice(start, end), FLAGGED_WORDS);
}

/**
 * Returns short excerpts of the code before and after a node that show how the node is used, such
 * as `save(` and `)` for an argument.
 */
function getSurroundingText(ts: Ts, flagged: ts.Node): [string, string] {
  const abbreviate = (node: ts.Node): string => createExcerpt(node.getText(), CONTEXT_WORDS);
  let node = flagged;
  if (ts.isSourceFile(node)) {
    return ['', ''];
  }
  if (ts.isModifier(node) || (ts.isIdentifier(node) && ts.isParameter(node.parent))) {
    node = node.parent;
  }
  if (ts.isParameter(node)) {
    node = node.parent;
  }
  while (isWrapper(ts, node.parent)) {
    node = node.parent;
  }
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent)) {
    return parent.name === node
      ? [`${formatAccessChain(ts, parent.expression)}.`, '']
      : ['', `.${parent.name.text}`];
  }
  if (ts.isElementAccessExpression(parent)) {
    return parent.expression === node
      ? ['', `[${abbreviate(parent.argumentExpression)}]`]
      : [`${formatAccessChain(ts, parent.expression)}[`, ']'];
  }
  if ((ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression !== node) {
    return [`${formatAccessChain(ts, parent.expression)}(`, ')'];
  }
  if (
    ts.isBinaryExpression(parent) &&
    parent.left === node &&
    parent.operatorToken.kind === ts.SyntaxKind.EqualsToken
  ) {
    return ['', ` = ${abbreviate(parent.right)}`];
  }
  return [
    '',
    ts.isReturnStatement(node) && node.expression ? ` ${abbreviate(node.expression)}` : '',
  ];
}

/**
 * Formats the last few links of a chain such as `a.b(…).c`. Arguments are left out, because they
 * can be edited without affecting the finding.
 */
function formatAccessChain(ts: Ts, expression: ts.Expression, links = CHAIN_LINKS): string {
  const node = unwrapExpression(ts, expression);
  if (ts.isCallExpression(node)) {
    return `${formatAccessChain(ts, node.expression, links)}()`;
  }
  if (links === 0) {
    return '…';
  }
  if (ts.isPropertyAccessExpression(node)) {
    return `${formatAccessChain(ts, node.expression, links - 1)}.${node.name.text}`;
  }
  if (ts.isElementAccessExpression(node)) {
    return `${formatAccessChain(ts, node.expression, links - 1)}[${createExcerpt(node.argumentExpression.getText(), 3)}]`;
  }
  return createExcerpt(node.getText(), 3);
}

/** Lists the names of the declarations around a node, outermost first. */
function listScopeNames(ts: Ts, flagged: ts.Node): string[] {
  const names: string[] = [];
  for (let node = flagged; !ts.isSourceFile(node); node = node.parent) {
    const name = getScopeName(ts, node);
    if (name) {
      names.unshift(createExcerpt(name.replaceAll('>', ' '), FLAGGED_WORDS));
    }
  }
  return names;
}

function getScopeName(ts: Ts, node: ts.Node): string | undefined {
  if (ts.isConstructorDeclaration(node)) {
    return 'constructor';
  }
  if (ts.isCallExpression(node)) {
    // In a spec, calls such as `describe('title', () => …)` play the role of declarations.
    const [title, body] = node.arguments;
    const isTitled = title && body && ts.isStringLiteralLike(title) && ts.isFunctionLike(body);
    return isTitled && ts.isIdentifier(node.expression) ? title.text : undefined;
  }
  if (ts.isVariableDeclaration(node) || ts.isPropertyAssignment(node)) {
    // Renaming a local variable should not make the findings in its initializer count as new.
    const isLocal = ts.findAncestor(node, ts.isFunctionLike) !== undefined;
    const isFunction =
      node.initializer && ts.isFunctionLike(unwrapExpression(ts, node.initializer));
    return isFunction || !isLocal ? node.name.getText() : undefined;
  }
  const isDeclaration =
    ts.isClassLike(node) ||
    ts.isClassElement(node) ||
    ts.isTypeElement(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isModuleDeclaration(node);
  return isDeclaration ? node.name?.getText() : undefined;
}

/** Returns the statement or member that contains a node, and its previous sibling. */
function findStatementAndPrevious(ts: Ts, flagged: ts.Node): [ts.Node?, (ts.Node | undefined)?] {
  for (let node = flagged; !ts.isSourceFile(node); node = node.parent) {
    const { statements, members } = node.parent as { statements?: ts.Node[]; members?: ts.Node[] };
    const siblings = statements ?? members ?? [];
    const index = findLastIndexByStart(siblings, node.pos, ({ pos }) => pos);
    if (siblings[index] === node) {
      return [node, siblings[index - 1]];
    }
  }
  return [];
}
