import type * as ts from 'typescript';
import { isStatic } from '../ngtsc/queries/guards';
import { angularDecoratorOf, findAll, importedName, nameOf } from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';
import { digestOf } from '../util/digest';
import { type Splice, spliceAll } from '../util/files/splice';
import type { Outline } from './snapshot';

/** What a component's users cannot see of its metadata. Its slots come from the compiler. */
const PRIVATE_METADATA = /^(template|styles|styleUrls?|imports|animations)$/;

/** Outlines a file from its syntax tree. When in doubt a part counts, which only costs a re-check. */
export function outlineOf(ts: Ts, file: ts.SourceFile): Outline {
  const hidden = file.statements.flatMap((node) => hiddenIn(ts, node));
  const instanceMembers = file.statements
    .filter(ts.isClassDeclaration)
    .flatMap(({ members }) => members.filter((member) => !isStatic({ ts }, member)));
  const types = file.statements.filter(
    (node) =>
      !file.isDeclarationFile &&
      (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)),
  );
  const shape = partOf(ts, file, new Set(hidden));
  const references = [
    file.referencedFiles,
    file.typeReferenceDirectives,
    file.libReferenceDirectives,
  ];
  const names = references.map((list) =>
    list.filter(({ end }) => end > 0).map((item) => [item.fileName, item.resolutionMode]),
  );
  return {
    shape: digestOf(shape.text),
    scope: digestOf(partOf(ts, file, new Set([...hidden, ...instanceMembers, ...types])).text),
    reach: digestOf(JSON.stringify(names)),
    shapeStrings: [...shape.strings],
    hasNgModule: file.text.includes('NgModule'),
  };
}

/** A file without some nodes, and without the imports that only these use. */
function partOf(
  ts: Ts,
  file: ts.SourceFile,
  omitted: ReadonlySet<ts.Node>,
): { text: string; strings: Set<string> } {
  const [names, strings] = [new Set<string>(), new Set<string>()];
  const textOf = (statement: ts.Statement): string => {
    const cuts: Splice[] = [];
    const visit = (node: ts.Node): void => {
      if (omitted.has(node)) {
        cuts.push({ start: node.pos, end: node.end, text: '' });
      } else if (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) {
        (ts.isIdentifier(node) ? names : strings).add(node.text);
      } else {
        ts.forEachChild(node, visit);
      }
    };
    visit(statement);
    const start = statement.getStart(file);
    const comments = file.text.slice(statement.pos, start);
    return (
      (comments.includes('@deprecated') ? comments : '') +
      spliceAll(file.text, cuts, start, statement.end)
    );
  };
  const body = file.statements
    .filter((node) => !ts.isImportDeclaration(node) && !omitted.has(node))
    .map(textOf);
  const imports = file.statements
    .filter(ts.isImportDeclaration)
    .filter(
      ({ importClause }) =>
        importClause &&
        findAll(ts, importClause, ts.isIdentifier).some(({ text }) => names.has(text)),
    );
  return { text: [...imports.map(textOf), ...body].join('\n'), strings };
}

/** The parts of a statement from which neither a type nor Angular's metadata is worked out. */
function hiddenIn(ts: Ts, statement: ts.Statement): ts.Node[] {
  if (ts.isExpressionStatement(statement)) {
    // A call such as `bootstrap(App)` declares nothing. Any but the last could narrow what follows.
    const isLast = statement.getSourceFile().statements.at(-1) === statement;
    return isLast && ts.isCallExpression(statement.expression) ? [statement] : [];
  }
  if (ts.isVariableStatement(statement)) {
    // Routes are the usual bridge from the entry point to everything, and Angular never reads them.
    return statement.declarationList.declarations.flatMap(({ type, initializer }) => {
      const item = type && ts.isArrayTypeNode(type) ? type.elementType : type;
      const name =
        item && ts.isTypeReferenceNode(item) && importedName(ts, item.typeName, '@angular/router');
      return initializer && (name === 'Routes' || name === 'Route') ? initializer : [];
    });
  }
  if (!ts.isClassDeclaration(statement)) {
    return hiddenBody(ts, statement);
  }
  const decorator = angularDecoratorOf(ts, statement);
  const metadata = (decorator?.name === 'Component' && decorator.metadata?.properties) || [];
  const own = metadata.filter(
    (property) =>
      ts.isPropertyAssignment(property) &&
      PRIVATE_METADATA.test(nameOf(property)) &&
      (nameOf(property) !== 'template' || ts.isStringLiteralLike(property.initializer)),
  );
  return [...own, ...statement.members.flatMap((member) => hiddenBody(ts, member))];
}

function hiddenBody(ts: Ts, node: ts.Node): ts.Node[] {
  if (
    !(ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isAccessor(node)) ||
    !node.body
  ) {
    return [];
  }
  const returnsValue = (child: ts.Node): boolean =>
    ts.isReturnStatement(child)
      ? child.expression !== undefined
      : !ts.isFunctionLike(child) && ts.forEachChild(child, returnsValue) === true;
  const isInferred = !node.type && (node.asteriskToken !== undefined || returnsValue(node.body));
  // Angular evaluates a function or a static method that is one `return`.
  const isEvaluated =
    node.body.statements.length === 1 &&
    (ts.isFunctionDeclaration(node) ||
      (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static) !== 0);
  return isInferred || isEvaluated ? [] : [node.body];
}
