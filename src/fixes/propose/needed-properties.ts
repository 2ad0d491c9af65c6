import type * as ts from 'typescript';
import { isWrapper } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { groupBy } from '../../util/collections';
import { isInNodeModules } from '../../util/files/paths';

/**
 * Of some uninitialised properties, those that plainly cannot take a `?`: their value is used as
 * if it were there, or goes into another such property. Compiling would find one link of such a
 * chain in each round.
 */
export function neededProperties(
  ts: Ts,
  program: ts.Program,
  properties: ReadonlySet<ts.Node>,
): Set<ts.Node> {
  const checker = program.getTypeChecker();
  const names = new Set(
    [...properties].map((property) => (property as ts.PropertyDeclaration).name.getText()),
  );
  const propertyAt = (node: ts.Node): ts.Node | undefined => {
    const declaration =
      ts.isPropertyAccessExpression(node) && names.has(node.name.text)
        ? checker.getSymbolAtLocation(node.name)?.valueDeclaration
        : undefined;
    return declaration && properties.has(declaration) ? declaration : undefined;
  };
  const needed = new Set<ts.Node>();
  const flows: { from: ts.Node; to: ts.Node }[] = [];

  const visit = (node: ts.Node): void => {
    const property = propertyAt(node);
    if (property && !needed.has(property)) {
      const use = useOf(ts, node as ts.Expression);
      const { parent } = use;
      const target =
        ts.isBinaryExpression(parent) &&
        parent.right === use &&
        parent.operatorToken.kind === ts.SyntaxKind.EqualsToken
          ? propertyAt(parent.left)
          : undefined;
      if ((target ?? needsValue(ts, checker, use)) && !mayBeNarrowed(ts, node)) {
        if (target) {
          flows.push({ from: property, to: target });
        } else {
          needed.add(property);
        }
      }
    }
    ts.forEachChild(node, visit);
  };
  program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !isInNodeModules(file.fileName))
    .forEach(visit);

  for (const property of properties) {
    // A subclass cannot make optional what its base or its interface requires.
    for (const inherited of inheritedOf(ts, checker, property as ts.PropertyDeclaration)) {
      if (inherited.valueDeclaration && properties.has(inherited.valueDeclaration)) {
        flows.push({ from: property, to: inherited.valueDeclaration });
      } else if (!(inherited.flags & ts.SymbolFlags.Optional)) {
        needed.add(property);
      }
    }
  }
  const sources = groupBy(flows, ({ to }) => to);
  for (const property of needed) {
    sources.get(property)?.forEach(({ from }) => needed.add(from));
  }
  return needed;
}

function inheritedOf(
  ts: Ts,
  checker: ts.TypeChecker,
  { name, parent }: ts.PropertyDeclaration,
): ts.Symbol[] {
  const bases = ts.isClassLike(parent)
    ? (parent.heritageClauses ?? []).flatMap(({ types }) => types)
    : [];
  return bases.flatMap((base) => checker.getTypeAtLocation(base).getProperty(name.getText()) ?? []);
}

function useOf(ts: Ts, node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node.parent) ? useOf(ts, node.parent) : node;
}

function needsValue(ts: Ts, checker: ts.TypeChecker, use: ts.Expression): boolean {
  const { parent } = use;
  if (isWrapper(ts, parent)) {
    return false;
  }
  if (
    (ts.isPropertyAccessExpression(parent) ||
      ts.isElementAccessExpression(parent) ||
      ts.isCallExpression(parent)) &&
    parent.expression === use
  ) {
    return !parent.questionDotToken;
  }
  const isAssigned =
    ts.isBinaryExpression(parent) &&
    parent.right === use &&
    parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  // The parameter of a generic function may simply grow to take undefined.
  const isPassed =
    (ts.isCallExpression(parent) || ts.isNewExpression(parent)) &&
    !checker.getResolvedSignature(parent)?.declaration?.typeParameters;
  const expected =
    isAssigned || isPassed || ts.isReturnStatement(parent)
      ? checker.getContextualType(use)
      : undefined;
  const isOverloaded =
    isPassed && checker.getTypeAtLocation(parent.expression).getCallSignatures().length > 1;
  return (
    expected !== undefined &&
    !isOverloaded &&
    !checker.isTypeAssignableTo(checker.getUndefinedType(), expected)
  );
}

/** Whether the function tests or sets the property before this use. */
function mayBeNarrowed(ts: Ts, access: ts.Node): boolean {
  const name = (access as ts.PropertyAccessExpression).name.text.replaceAll('$', '\\$');
  const scope = ts.findAncestor(access, ts.isFunctionLike) ?? access.parent;
  const before = access.getSourceFile().text.slice(scope.pos, access.getStart());
  return before
    .split('\n')
    .some((line) =>
      new RegExp(
        String.raw`\.${name}\s*=[^=]|\b(if|while|switch)\b.*\.${name}\b|\.${name}\b.*(&&|\|\||\?)`,
      ).test(line),
    );
}
