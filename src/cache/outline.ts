import type * as ts from 'typescript';
import {
  findAngularDecorator,
  findAll,
  getImportedName,
  getDeclarationName,
} from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';
import { hashContent } from '../util/hash';
import { type Splice, spliceAll } from '../util/files/splice';
import type { Outline } from './snapshot';

/**
 * The `@Component` properties that other files cannot depend on. Other files do depend on the
 * template's `<ng-content>` selectors, but the compiler supplies those.
 */
const PRIVATE_METADATA = /^(styles|styleUrls?|imports|animations)$/;

/** The `@NgModule` properties that affect its own components, but not modules that import it. */
const SCOPE_METADATA = /^(declarations|imports|schemas)$/;

/**
 * Creates a file's outline from its syntax tree. Code that might matter to other files is included,
 * because including too much only costs an extra check.
 */
export function createOutline(ts: Ts, file: ts.SourceFile): Outline {
  const implementationDetails = file.statements.flatMap((node) =>
    findImplementationDetails(ts, node),
  );
  const scopeMetadata = file.statements.flatMap((node) =>
    findMetadataProperties(ts, node, 'NgModule', SCOPE_METADATA),
  );
  const bodies = findFunctionsWithInferredReturnType(ts, file).flatMap(({ body }) => body ?? []);
  const withInferringBodies = printWithoutNodes(
    ts,
    file,
    new Set([...implementationDetails, ...scopeMetadata]),
  );
  const shape =
    bodies.length > 0
      ? printWithoutNodes(
          ts,
          file,
          new Set([...implementationDetails, ...scopeMetadata, ...bodies]),
        )
      : withInferringBodies;
  const scope =
    scopeMetadata.length > 0 ? printWithoutNodes(ts, file, new Set(implementationDetails)) : shape;
  const references = [
    file.referencedFiles,
    file.typeReferenceDirectives,
    file.libReferenceDirectives,
  ];
  const names = references.map((list) =>
    list.filter(({ end }) => end > 0).map((item) => [item.fileName, item.resolutionMode]),
  );
  return {
    exportsHash: hashContent(shape.text),
    ngModuleScopeHash: hashContent(scope.text),
    referencesHash: hashContent(JSON.stringify(names)),
    importsForExports: [...withInferringBodies.strings],
    importsForNgModuleScope: [...scope.strings].filter(
      (text) => !withInferringBodies.strings.has(text),
    ),
    refersToPaths:
      file.referencedFiles.some(({ end }) => end > 0) ||
      file.typeReferenceDirectives.some(({ fileName }) => /^[./]/.test(fileName)),
  };
}

/**
 * Returns a file's text without the omitted nodes and the imports that only they use, together with
 * the string literals that remain.
 */
function printWithoutNodes(
  ts: Ts,
  file: ts.SourceFile,
  omitted: ReadonlySet<ts.Node>,
): { text: string; strings: Set<string> } {
  const [names, strings] = [new Set<string>(), new Set<string>()];
  const printStatement = (statement: ts.Statement): string => {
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
    .map(printStatement);
  const imports = file.statements
    .filter(ts.isImportDeclaration)
    .filter(
      ({ importClause }) =>
        importClause &&
        findAll(ts, importClause, ts.isIdentifier).some(({ text }) => names.has(text)),
    );
  return { text: [...imports.map(printStatement), ...body].join('\n'), strings };
}

/** Finds the parts of a statement that affect neither a type nor the metadata Angular exports. */
function findImplementationDetails(ts: Ts, statement: ts.Statement): ts.Node[] {
  if (ts.isExpressionStatement(statement)) {
    // A call such as `bootstrap(App)` declares nothing. It must be the last statement, though,
    // because an assertion call could narrow the types of later statements.
    const isLast = statement.getSourceFile().statements.at(-1) === statement;
    return isLast && ts.isCallExpression(statement.expression) ? [statement] : [];
  }
  if (ts.isVariableStatement(statement)) {
    // Routes usually link the entry point to the whole app, and Angular's compiler never reads
    // them.
    return statement.declarationList.declarations.flatMap(({ type, initializer }) => {
      const item = type && ts.isArrayTypeNode(type) ? type.elementType : type;
      const name =
        item &&
        ts.isTypeReferenceNode(item) &&
        getImportedName(ts, item.typeName, '@angular/router');
      return initializer && (name === 'Routes' || name === 'Route') ? initializer : [];
    });
  }
  if (!ts.isClassDeclaration(statement)) {
    return findPrivateBody(ts, statement);
  }
  // A property without a type annotation or initializer gets its type from the constructor.
  const arePropertiesTyped = statement.members
    .filter(ts.isPropertyDeclaration)
    .every(({ type, initializer }) => type ?? initializer);
  return [
    ...findPrivateMetadata(ts, statement),
    ...findMetadataProperties(ts, statement, 'Component', /^template$/).filter(({ initializer }) =>
      ts.isStringLiteralLike(initializer),
    ),
    ...findMetadataProperties(ts, statement, 'NgModule', /^providers$/),
    ...statement.members.flatMap((member) =>
      ts.isConstructorDeclaration(member) && member.body && arePropertiesTyped
        ? member.body
        : findPrivateBody(ts, member),
    ),
  ];
}

/** Finds the properties of a `@Component` that matter only to its own file. */
export function findPrivateMetadata(ts: Ts, statement: ts.Statement): ts.PropertyAssignment[] {
  return findMetadataProperties(ts, statement, 'Component', PRIVATE_METADATA);
}

function findMetadataProperties(
  ts: Ts,
  statement: ts.Statement,
  kind: string,
  names: RegExp,
): ts.PropertyAssignment[] {
  const decorator = ts.isClassDeclaration(statement)
    ? findAngularDecorator(ts, statement)
    : undefined;
  return [...((decorator?.name === kind && decorator.metadata?.properties) || [])]
    .filter(ts.isPropertyAssignment)
    .filter((property) => names.test(getDeclarationName(property)));
}

type NamedFunction = ts.FunctionDeclaration | ts.MethodDeclaration | ts.AccessorDeclaration;

/**
 * Whether a node is a function whose body Angular's compiler never evaluates. The compiler does
 * evaluate a function declaration or static method that consists of a single `return`.
 */
function isNeverEvaluatedByAngular(
  ts: Ts,
  node: ts.Node,
): node is NamedFunction & { body: ts.Block } {
  return (
    (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isAccessor(node)) &&
    node.body !== undefined &&
    (node.body.statements.length !== 1 ||
      !(
        ts.isFunctionDeclaration(node) ||
        ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static
      ))
  );
}

/** Whether a function returns or yields a value without declaring its return type. */
function hasInferredReturnType(ts: Ts, node: NamedFunction & { body: ts.Block }): boolean {
  const returnsValue = (child: ts.Node): boolean =>
    ts.isReturnStatement(child)
      ? child.expression !== undefined
      : !ts.isFunctionLike(child) && ts.forEachChild(child, returnsValue) === true;
  return !node.type && (node.asteriskToken !== undefined || returnsValue(node.body));
}

/** Returns a function's body if other files cannot depend on it, and otherwise no nodes. */
function findPrivateBody(ts: Ts, node: ts.Node): ts.Node[] {
  return isNeverEvaluatedByAngular(ts, node) && !hasInferredReturnType(ts, node) ? [node.body] : [];
}

/**
 * Finds the functions whose bodies affect other files only through the inferred return type. A
 * function that declares a local type is excluded, because a named type is compared only by where it
 * is declared.
 */
export function findFunctionsWithInferredReturnType(ts: Ts, file: ts.SourceFile): NamedFunction[] {
  const declaresType = (node: ts.Node): boolean =>
    ts.isClassLike(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.forEachChild(node, declaresType) === true;
  return file.statements
    .flatMap((node): readonly ts.Node[] => (ts.isClassDeclaration(node) ? node.members : [node]))
    .filter((node) => isNeverEvaluatedByAngular(ts, node))
    .filter((node) => hasInferredReturnType(ts, node) && !declaresType(node));
}
