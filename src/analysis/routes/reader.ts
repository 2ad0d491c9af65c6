import type * as ts from 'typescript';
import type { FileFacts, RouteItem, RouteLists } from '../../model/check';
import { groupBy } from '../../util/collections';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import { isInPackage } from '../types';
import {
  findAngularDecorator,
  findAll,
  getImportedName,
  getMetadataProperty,
  getDeclarationName,
  unwrapExpression,
} from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';

const ROUTER_PACKAGE = '@angular/router';
/** The name of the route list that the app starts from. */
export const ROOT_LIST = '';
/** The name of the list of all NgModules that have routes, wherever they are imported. */
export const ROUTED_MODULES_LIST = 'modules';
/**
 * A placeholder for routes that cannot be determined statically. The name of a constant that has no
 * route list is treated in the same way.
 */
export const UNKNOWN_ROUTES = '?';
/**
 * The suffix of an NgModule's list name. If no list has such a name, the NgModule adds no routes,
 * as opposed to unknown routes.
 */
export const NG_MODULE_SUFFIX = '()';

/** Matches code that can change the routes, or how URLs are parsed, at run time. */
const CHANGES_ROUTES =
  /\bresetConfig\b|provide:\s*(ROUTES|UrlSerializer|UrlHandlingStrategy)\b|\bprovideRoutes\b|[rR]outer\.config\b|\bTestBed\b/;
const NOT_FOUND = /404|not.?found/i;

/** Reads the routes that a file declares, and its other effects on routing. */
export function readRoutingFacts(
  program: Compilation,
  file: ts.SourceFile,
): Pick<FileFacts, 'routes' | 'changesRoutes' | 'bindsRoutedInputs'> {
  const { ts } = program.toolchain;
  const usesRouter = file.text.includes(ROUTER_PACKAGE);
  const enablesInputBinding = (node: ts.Node): node is ts.Node =>
    ts.isCallExpression(node)
      ? node.arguments.length === 0 &&
        getImportedName(ts, node.expression, ROUTER_PACKAGE) === 'withComponentInputBinding'
      : ts.isPropertyAssignment(node) &&
        getDeclarationName(node) === 'bindToComponentInputs' &&
        node.initializer.kind === ts.SyntaxKind.TrueKeyword;
  return {
    routes: readRouteLists(program, file),
    changesRoutes: usesRouter && CHANGES_ROUTES.test(file.text),
    bindsRoutedInputs:
      usesRouter &&
      file.text.includes('ComponentInput') &&
      findAll(ts, file, enablesInputBinding).length > 0,
  };
}

/**
 * Reads the route lists that a file declares, by name: its constants, the routes that its NgModules
 * import, and the routes that it passes to the router.
 */
function readRouteLists(program: Compilation, file: ts.SourceFile): RouteLists {
  const { ts } = program.toolchain;
  if (file.isDeclarationFile || !/@angular\/router|NgModule|importProvidersFrom/.test(file.text)) {
    return {};
  }
  const reader = new RouteReader(ts, program.getProgramFor(file).getTypeChecker());
  const lists: [string, ts.Node | undefined][] = findAll(ts, file, ts.isCallExpression).flatMap(
    (call) => {
      const isRoot = ['provideRouter', 'RouterModule.forRoot'].includes(
        getImportedName(ts, call.expression, ROUTER_PACKAGE) ?? '',
      );
      const isProviders =
        getImportedName(ts, call.expression, '@angular/core') === 'importProvidersFrom';
      return call.arguments
        .slice(0, isRoot ? 1 : isProviders ? Infinity : 0)
        .map((item): [string, ts.Node] => [ROOT_LIST, item]);
    },
  );
  const assigned = new Set(
    findAll(ts, file, ts.isBinaryExpression)
      .filter(({ operatorToken }) => operatorToken.kind === ts.SyntaxKind.EqualsToken)
      .map(({ left }) => (ts.isIdentifier(left) ? left.text : '')),
  );
  const modules: string[] = [];
  for (const statement of file.statements) {
    if (ts.isVariableStatement(statement)) {
      statement.declarationList.declarations
        .filter(
          (item) =>
            item.initializer &&
            !assigned.has(getDeclarationName(item)) &&
            !['push', 'unshift', 'splice'].some((method) =>
              file.text.includes(`${getDeclarationName(item)}.${method}(`),
            ),
        )
        .forEach((item) => lists.push([getDeclarationId(item), item.initializer]));
    } else if (ts.isExportAssignment(statement)) {
      lists.push([getDeclarationId(statement), statement.expression]);
    } else if (
      ts.isClassDeclaration(statement) &&
      findAngularDecorator(ts, statement)?.name === 'NgModule'
    ) {
      const name = getMetadataProperty(ts, statement, 'bootstrap')
        ? ROOT_LIST
        : getDeclarationId(statement) + NG_MODULE_SUFFIX;
      modules.push(...(statement.getText().includes('forChild') ? [name] : []));
      lists.push([name, getMetadataProperty(ts, statement, 'imports')]);
    }
  }
  const entries = [...groupBy(lists, ([name]) => name)].map(
    ([name, sameNameLists]) =>
      [name, sameNameLists.flatMap(([, node]) => reader.readItems(node))] as const,
  );
  const isWorthStoring = ([name, items]: (typeof entries)[number]): boolean =>
    name === ROOT_LIST || name.endsWith(NG_MODULE_SUFFIX)
      ? items.length > 0
      : items.length !== 1 || items[0] !== UNKNOWN_ROUTES;
  return {
    ...Object.fromEntries(entries.filter(isWorthStoring)),
    ...(modules.length > 0 && { [ROUTED_MODULES_LIST]: modules }),
  };
}

/** Returns `file#name`, which identifies a top-level declaration across the app. */
export function getDeclarationId(declaration: ts.NamedDeclaration): string {
  return `${declaration.getSourceFile().fileName}#${getDeclarationName(declaration)}`;
}

/** Evaluates route configuration statically, into routes and the names of other route lists. */
class RouteReader {
  constructor(
    private readonly ts: Ts,
    private readonly checker: ts.TypeChecker,
  ) {}

  /**
   * Reads the routes that an expression evaluates to.
   *
   * @param isLazy Whether the expression is the value of `loadChildren`.
   */
  readItems(expression: ts.Node | undefined, isLazy = false): RouteItem[] {
    const { ts, checker } = this;
    const node = expression && unwrapExpression(ts, expression as ts.Expression);
    if (!node) {
      return [];
    }
    if (ts.isArrayLiteralExpression(node)) {
      return node.elements.flatMap((item) =>
        this.readItems(ts.isSpreadElement(item) ? item.expression : item),
      );
    }
    if (ts.isObjectLiteralExpression(node)) {
      return this.readRoute(node);
    }
    if (isLazy) {
      const declaration = this.findLoadedDeclaration(node);
      const result = this.getResultExpression(node);
      return declaration
        ? this.getListReference(declaration, true)
        : result
          ? this.readItems(result, true)
          : [UNKNOWN_ROUTES];
    }
    if (
      ts.isCallExpression(node) &&
      getImportedName(ts, node.expression, ROUTER_PACKAGE) === 'RouterModule.forChild'
    ) {
      return this.readItems(node.arguments[0]);
    }
    if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) {
      return this.getListReference(
        this.resolveDeclaration(checker.getSymbolAtLocation(node)),
        false,
      );
    }
    // In an NgModule's `imports`, any other call or conditional evaluates to NgModules, whose
    // routes are covered by ROUTED_MODULES_LIST.
    const enclosingUse = ts.findAncestor(
      node,
      (outer) =>
        ts.isDecorator(outer) ||
        (ts.isCallExpression(outer) &&
          /(Router|forRoot|forChild)$/.test(outer.expression.getText()) &&
          outer !== node),
    );
    const returnsModule =
      ts.isCallExpression(node) && checker.getTypeAtLocation(node).getProperty('ngModule');
    return returnsModule || (enclosingUse && ts.isDecorator(enclosingUse)) ? [] : [UNKNOWN_ROUTES];
  }

  /**
   * Returns the expression that an arrow function returns, if there is exactly one. For
   * `promise.then(callback)`, returns the callback.
   */
  private getResultExpression(node: ts.Expression): ts.Expression | undefined {
    const { ts } = this;
    if (ts.isArrowFunction(node)) {
      const { body } = node;
      const returns = findAll(ts, body, ts.isReturnStatement);
      return !ts.isBlock(body) ? body : returns.length === 1 ? returns[0]?.expression : undefined;
    }
    const isThen =
      ts.isCallExpression(node) &&
      ts.isPropertyAccessExpression(node.expression) &&
      node.expression.name.text === 'then';
    return isThen ? node.arguments[0] : undefined;
  }

  /** Finds the class or constant that a name refers to, or that a lazy loader resolves to. */
  private findLoadedDeclaration(expression: ts.Expression | undefined): ts.Declaration | undefined {
    const { ts, checker } = this;
    const node = expression && unwrapExpression(ts, expression);
    if (node && ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
      const module = node.arguments[0] && checker.getSymbolAtLocation(node.arguments[0]);
      return this.resolveDeclaration(
        module && checker.tryGetMemberInModuleExports('default', module),
      );
    }
    return (
      node &&
      (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)
        ? this.resolveDeclaration(checker.getSymbolAtLocation(node))
        : this.findLoadedDeclaration(this.getResultExpression(node)))
    );
  }

  private resolveDeclaration(symbol: ts.Symbol | undefined): ts.Declaration | undefined {
    const isAlias = symbol && symbol.flags & this.ts.SymbolFlags.Alias;
    return (isAlias ? this.checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
  }

  /** Returns a reference to the route list of an NgModule or a top-level constant. */
  private getListReference(declaration: ts.Declaration | undefined, isLazy: boolean): RouteItem[] {
    const { ts } = this;
    if (declaration && ts.isClassDeclaration(declaration)) {
      // A package's .d.ts files do not contain its routes, only the names of the NgModules that it
      // imports. A name such as `AdminRoutingModule` suggests that there are routes.
      const mayHaveRoutes =
        isLazy ||
        (!isInPackage(declaration, '@angular/') && /Rout(ing|es)/.test(declaration.getText()));
      return !declaration.getSourceFile().isDeclarationFile
        ? findAngularDecorator(ts, declaration)?.name === 'NgModule'
          ? [getDeclarationId(declaration) + NG_MODULE_SUFFIX]
          : []
        : mayHaveRoutes
          ? [UNKNOWN_ROUTES]
          : [];
    }
    const isConstant =
      declaration &&
      (ts.isExportAssignment(declaration) ||
        (ts.isVariableDeclaration(declaration) &&
          ts.isSourceFile(declaration.parent.parent.parent)));
    return [isConstant ? getDeclarationId(declaration) : UNKNOWN_ROUTES];
  }

  private readRoute({ properties }: ts.ObjectLiteralExpression): RouteItem[] {
    const { ts } = this;
    const values = new Map(
      properties.map((item) => [
        ts.isSpreadAssignment(item) ? '...' : getDeclarationName(item),
        ts.isPropertyAssignment(item) ? item.initializer : (item as unknown as ts.Expression),
      ]),
    );
    const getConstant = (key: string): string | undefined => {
      const value = values.get(key);
      const type = value && this.checker.getTypeAtLocation(value);
      return type?.isStringLiteral() ? type.value : undefined;
    };
    const path = getConstant('path');
    // The router takes an empty name for the primary outlet too.
    if ((getConstant('outlet') || 'primary') !== 'primary' || values.has('ngModule')) {
      return [];
    }
    if (path === undefined) {
      return [UNKNOWN_ROUTES];
    }
    const component = this.findLoadedDeclaration(
      values.get('component') ?? values.get('loadComponent'),
    );
    const listKeys = (node: ts.Expression | undefined): string[] =>
      !node
        ? []
        : ts.isObjectLiteralExpression(node)
          ? node.properties.map((item) => getDeclarationName(item) || '*')
          : ['*'];
    const target = getConstant('redirectTo');
    const resources = values.get('resources');
    const resourceRecord = resources && (this.getResultExpression(resources) ?? resources);
    // A redirect also matches longer paths, unless `pathMatch` requires the full path.
    const mayMatchLongerPaths =
      values.has('...') ||
      (values.has('redirectTo') && getConstant('pathMatch') !== 'full' && path !== '**');
    return [
      {
        path,
        isPage: ['component', 'loadComponent', 'redirectTo'].some((key) => values.has(key)),
        children: [
          ...this.readItems(values.get('children')),
          ...this.readItems(values.get('loadChildren'), true),
          ...(mayMatchLongerPaths ? [UNKNOWN_ROUTES] : []),
        ],
        component: component && getDeclarationId(component),
        keys: [
          ...['data', 'resolve', '...'].flatMap((key) => listKeys(values.get(key))),
          ...listKeys(resourceRecord && unwrapExpression(ts, resourceRecord)),
        ],
        redirect: target && `${(properties[0] as ts.Node).getSourceFile().fileName}#${target}`,
        hasOutlet: values.has('outlet'),
        isNotFound:
          path === '**' &&
          NOT_FOUND.test(
            values.get('redirectTo')?.getText() ?? (component ? getDeclarationName(component) : ''),
          ),
      },
    ];
  }
}
