import type * as ts from 'typescript';
import type { FileFacts, RouteItem, RouteLists } from '../../model/check';
import { groupBy } from '../../util/collections';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import { isInPackage } from '../types';
import {
  angularDecoratorOf,
  findAll,
  importedName,
  metadataProperty,
  nameOf,
  unwrapped,
} from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';

const ROUTER = '@angular/router';
/** The name of the route list that the app starts from. */
export const ROOT = '';
/** The name of the list of all NgModules that have routes, wherever they are imported. */
export const MODULES = 'modules';
/**
 * A placeholder for routes that cannot be determined statically. The name of a constant that has no
 * route list is treated in the same way.
 */
export const UNKNOWN = '?';
/**
 * The suffix of an NgModule's list name. If no list has such a name, the NgModule adds no routes,
 * as opposed to unknown routes.
 */
export const CLASS = '()';

/** Matches code that can change the routes, or how URLs are parsed, at run time. */
const CHANGES_ROUTES =
  /\bresetConfig\b|provide:\s*(ROUTES|UrlSerializer|UrlHandlingStrategy)\b|\bprovideRoutes\b|[rR]outer\.config\b|\bTestBed\b/;
const NOT_FOUND = /404|not.?found/i;

/** Reads the routes that a file declares, and its other effects on routing. */
export function routingOf(
  program: Compilation,
  file: ts.SourceFile,
): Pick<FileFacts, 'routes' | 'changesRoutes' | 'bindsRoutedInputs'> {
  const { ts } = program.toolchain;
  const usesRouter = file.text.includes(ROUTER);
  const binds = (node: ts.Node): node is ts.Node =>
    ts.isCallExpression(node)
      ? node.arguments.length === 0 &&
        importedName(ts, node.expression, ROUTER) === 'withComponentInputBinding'
      : ts.isPropertyAssignment(node) &&
        nameOf(node) === 'bindToComponentInputs' &&
        node.initializer.kind === ts.SyntaxKind.TrueKeyword;
  return {
    routes: routeListsOf(program, file),
    changesRoutes: usesRouter && CHANGES_ROUTES.test(file.text),
    bindsRoutedInputs:
      usesRouter && file.text.includes('ComponentInput') && findAll(ts, file, binds).length > 0,
  };
}

/** Whether a path or a name suggests a "page not found" page. */
export function saysNotFound(text: string): boolean {
  return NOT_FOUND.test(text);
}

/**
 * Reads the route lists that a file declares, by name: its constants, the routes that its NgModules
 * import, and the routes that it passes to the router.
 */
function routeListsOf(program: Compilation, file: ts.SourceFile): RouteLists {
  const { ts } = program.toolchain;
  if (file.isDeclarationFile || !/@angular\/router|NgModule|importProvidersFrom/.test(file.text)) {
    return {};
  }
  const reader = new RouteReader(ts, program.programFor(file).getTypeChecker());
  const lists: [string, ts.Node | undefined][] = findAll(ts, file, ts.isCallExpression).flatMap(
    (call) => {
      const isRoot = ['provideRouter', 'RouterModule.forRoot'].includes(
        importedName(ts, call.expression, ROUTER) ?? '',
      );
      const isProviders =
        importedName(ts, call.expression, '@angular/core') === 'importProvidersFrom';
      return call.arguments
        .slice(0, isRoot ? 1 : isProviders ? Infinity : 0)
        .map((item): [string, ts.Node] => [ROOT, item]);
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
            !assigned.has(nameOf(item)) &&
            !['push', 'unshift', 'splice'].some((method) =>
              file.text.includes(`${nameOf(item)}.${method}(`),
            ),
        )
        .forEach((item) => lists.push([listNameOf(item), item.initializer]));
    } else if (ts.isExportAssignment(statement)) {
      lists.push([listNameOf(statement), statement.expression]);
    } else if (
      ts.isClassDeclaration(statement) &&
      angularDecoratorOf(ts, statement)?.name === 'NgModule'
    ) {
      const name = metadataProperty(ts, statement, 'bootstrap')
        ? ROOT
        : listNameOf(statement) + CLASS;
      modules.push(...(statement.getText().includes('forChild') ? [name] : []));
      lists.push([name, metadataProperty(ts, statement, 'imports')]);
    }
  }
  const entries = [...groupBy(lists, ([name]) => name)].map(
    ([name, own]) => [name, own.flatMap(([, node]) => reader.itemsOf(node))] as const,
  );
  const isTelling = ([name, items]: (typeof entries)[number]): boolean =>
    name === ROOT || name.endsWith(CLASS)
      ? items.length > 0
      : items.length !== 1 || items[0] !== UNKNOWN;
  return {
    ...Object.fromEntries(entries.filter(isTelling)),
    ...(modules.length > 0 && { [MODULES]: modules }),
  };
}

/** Returns `file#name`, which identifies a top-level declaration across the app. */
export function listNameOf(declaration: ts.NamedDeclaration): string {
  return `${declaration.getSourceFile().fileName}#${nameOf(declaration)}`;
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
  itemsOf(expression: ts.Node | undefined, isLazy = false): RouteItem[] {
    const { ts, checker } = this;
    const node = expression && unwrapped(ts, expression as ts.Expression);
    if (!node) {
      return [];
    }
    if (ts.isArrayLiteralExpression(node)) {
      return node.elements.flatMap((item) =>
        this.itemsOf(ts.isSpreadElement(item) ? item.expression : item),
      );
    }
    if (ts.isObjectLiteralExpression(node)) {
      return this.routeOf(node);
    }
    if (isLazy) {
      const declaration = this.loadedBy(node);
      const result = this.resultOf(node);
      return declaration
        ? this.listOf(declaration, true)
        : result
          ? this.itemsOf(result, true)
          : [UNKNOWN];
    }
    if (
      ts.isCallExpression(node) &&
      importedName(ts, node.expression, ROUTER) === 'RouterModule.forChild'
    ) {
      return this.itemsOf(node.arguments[0]);
    }
    if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) {
      return this.listOf(this.declarationOf(checker.getSymbolAtLocation(node)), false);
    }
    // In an NgModule's `imports`, any other call or conditional evaluates to NgModules, whose
    // routes are covered by ROUTED_MODULES_LIST.
    const isImport = ts.findAncestor(
      node,
      (outer) =>
        ts.isDecorator(outer) ||
        (ts.isCallExpression(outer) &&
          /(Router|forRoot|forChild)$/.test(outer.expression.getText()) &&
          outer !== node),
    );
    const givesModule =
      ts.isCallExpression(node) && checker.getTypeAtLocation(node).getProperty('ngModule');
    return givesModule || (isImport && ts.isDecorator(isImport)) ? [] : [UNKNOWN];
  }

  /**
   * Returns the expression that an arrow function returns, if there is exactly one. For
   * `promise.then(callback)`, returns the callback.
   */
  private resultOf(node: ts.Expression): ts.Expression | undefined {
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
  private loadedBy(expression: ts.Expression | undefined): ts.Declaration | undefined {
    const { ts, checker } = this;
    const node = expression && unwrapped(ts, expression);
    if (node && ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
      const module = node.arguments[0] && checker.getSymbolAtLocation(node.arguments[0]);
      return this.declarationOf(module && checker.tryGetMemberInModuleExports('default', module));
    }
    return (
      node &&
      (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)
        ? this.declarationOf(checker.getSymbolAtLocation(node))
        : this.loadedBy(this.resultOf(node)))
    );
  }

  private declarationOf(symbol: ts.Symbol | undefined): ts.Declaration | undefined {
    const isAlias = symbol && symbol.flags & this.ts.SymbolFlags.Alias;
    return (isAlias ? this.checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
  }

  /** Returns a reference to the route list of an NgModule or a top-level constant. */
  private listOf(declaration: ts.Declaration | undefined, isLazy: boolean): RouteItem[] {
    const { ts } = this;
    if (declaration && ts.isClassDeclaration(declaration)) {
      // A package's .d.ts files do not contain its routes, only the names of the NgModules that it
      // imports. A name such as `AdminRoutingModule` suggests that there are routes.
      const isHidden =
        isLazy ||
        (!isInPackage(declaration, '@angular/') && /Rout(ing|es)/.test(declaration.getText()));
      return !declaration.getSourceFile().isDeclarationFile
        ? angularDecoratorOf(ts, declaration)?.name === 'NgModule'
          ? [listNameOf(declaration) + CLASS]
          : []
        : isHidden
          ? [UNKNOWN]
          : [];
    }
    const isConstant =
      declaration &&
      (ts.isExportAssignment(declaration) ||
        (ts.isVariableDeclaration(declaration) &&
          ts.isSourceFile(declaration.parent.parent.parent)));
    return [isConstant ? listNameOf(declaration) : UNKNOWN];
  }

  private routeOf({ properties }: ts.ObjectLiteralExpression): RouteItem[] {
    const { ts } = this;
    const values = new Map(
      properties.map((item) => [
        ts.isSpreadAssignment(item) ? '...' : nameOf(item),
        ts.isPropertyAssignment(item) ? item.initializer : (item as unknown as ts.Expression),
      ]),
    );
    const written = values.get('path');
    const path = written && this.checker.getTypeAtLocation(written);
    if (values.has('outlet') || values.has('ngModule')) {
      return [];
    }
    if (!path?.isStringLiteral()) {
      return [UNKNOWN];
    }
    const component = this.loadedBy(values.get('component') ?? values.get('loadComponent'));
    const keysOf = (node: ts.Expression | undefined): string[] =>
      !node
        ? []
        : ts.isObjectLiteralExpression(node)
          ? node.properties.map((item) => nameOf(item) || '*')
          : ['*'];
    // A redirect also matches longer paths, unless `pathMatch` requires the full path.
    const isOpen =
      values.has('...') ||
      (values.has('redirectTo') && !values.has('pathMatch') && path.value !== '**');
    return [
      {
        path: path.value,
        isPage: ['component', 'loadComponent', 'redirectTo'].some((key) => values.has(key)),
        children: [
          ...this.itemsOf(values.get('children')),
          ...this.itemsOf(values.get('loadChildren'), true),
          ...(isOpen ? [UNKNOWN] : []),
        ],
        component: component && listNameOf(component),
        keys: ['data', 'resolve', '...'].flatMap((key) => keysOf(values.get(key))),
        isNotFound:
          path.value === '**' &&
          saysNotFound(values.get('redirectTo')?.getText() ?? (component ? nameOf(component) : '')),
      },
    ];
  }
}
