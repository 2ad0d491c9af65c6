import type * as ts from 'typescript';
import type { RouteItem, RouteLists } from '../model/check';
import { groupBy } from '../util/collections';
import type { Compilation } from './private-api';
import {
  angularDecoratorOf,
  findAll,
  importedName,
  metadataProperty,
  nameOf,
  unwrapped,
} from './syntax';
import type { Ts } from './toolchain';

const ROUTER = '@angular/router';
/** The name of the list that the app starts from. */
const ROOT = '';

/**
 * The lists of routes that a file declares, by name: its constants, the routes that its NgModules
 * bring, and those that it gives the router. What cannot be followed is left out.
 */
export function routeListsOf(program: Compilation, file: ts.SourceFile): RouteLists {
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
  for (const statement of file.statements) {
    if (ts.isVariableStatement(statement)) {
      statement.declarationList.declarations.forEach((item) =>
        lists.push([listNameOf(item), item.initializer]),
      );
    } else if (ts.isExportAssignment(statement)) {
      lists.push([listNameOf(statement), statement.expression]);
    } else if (
      ts.isClassDeclaration(statement) &&
      angularDecoratorOf(ts, statement)?.name === 'NgModule'
    ) {
      const name = metadataProperty(ts, statement, 'bootstrap') ? ROOT : listNameOf(statement);
      lists.push([name, metadataProperty(ts, statement, 'imports')]);
    }
  }
  const entries = [...groupBy(lists, ([name]) => name)].map(
    ([name, own]) => [name, own.flatMap(([, node]) => reader.itemsOf(node))] as const,
  );
  return Object.fromEntries(entries.filter(([, items]) => items.length > 0));
}

/** Tells whether a route of the app shows a path. A segment that is `undefined` is any value. */
export function routeMatcher(
  all: readonly RouteLists[],
): (segments: readonly (string | undefined)[]) => boolean {
  const lists = groupBy(
    all.flatMap((item) => Object.entries(item)),
    ([name]) => name,
  );
  return (segments) => {
    const seen = new Set<string>();
    const matches = (item: RouteItem, from: number): boolean => {
      if (typeof item === 'string') {
        const isNew = seen.size < seen.add(`${from}:${item}`).size;
        return (
          isNew &&
          (lists.get(item) ?? []).some(([, items]) => items.some((inner) => matches(inner, from)))
        );
      }
      const parts = item.path.split('/').filter(Boolean);
      const end = from + parts.length;
      // `**`, or a parameter at the start, would also take the pages that the server owns.
      const fits = parts.every((part, index) =>
        part.startsWith(':') ? from + index > 0 : part === segments[from + index],
      );
      return (
        fits &&
        end <= segments.length &&
        ((item.isPage && end === segments.length) ||
          item.children.some((child) => matches(child, end)))
      );
    };
    return matches(ROOT, 0);
  };
}

function listNameOf(declaration: ts.NamedDeclaration): string {
  return `${declaration.getSourceFile().fileName}#${nameOf(declaration)}`;
}

class RouteReader {
  constructor(
    private readonly ts: Ts,
    private readonly checker: ts.TypeChecker,
  ) {}

  itemsOf(expression: ts.Node | undefined): RouteItem[] {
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
    if (ts.isArrowFunction(node)) {
      const { body } = node;
      return this.itemsOf(
        ts.isBlock(body) ? body.statements.find(ts.isReturnStatement)?.expression : body,
      );
    }
    if (!ts.isCallExpression(node)) {
      return this.listOf(checker.getSymbolAtLocation(node));
    }
    const {
      expression: callee,
      arguments: [first],
    } = node;
    if (first && callee.kind === ts.SyntaxKind.ImportKeyword) {
      const module = checker.getSymbolAtLocation(first);
      return this.listOf(module && checker.tryGetMemberInModuleExports('default', module));
    }
    const method = ts.isPropertyAccessExpression(callee) ? callee.name.text : '';
    const isChild =
      method === 'then' || importedName(ts, callee, ROUTER) === 'RouterModule.forChild';
    return isChild ? this.itemsOf(first) : [];
  }

  private listOf(symbol: ts.Symbol | undefined): RouteItem[] {
    const isAlias = symbol && symbol.flags & this.ts.SymbolFlags.Alias;
    const declaration = (isAlias ? this.checker.getAliasedSymbol(symbol) : symbol)
      ?.valueDeclaration;
    return declaration && !declaration.getSourceFile().isDeclarationFile
      ? [listNameOf(declaration)]
      : [];
  }

  private routeOf({ properties }: ts.ObjectLiteralExpression): RouteItem[] {
    const values = new Map(
      properties
        .filter(this.ts.isPropertyAssignment)
        .map((item) => [nameOf(item), item.initializer]),
    );
    const written = values.get('path');
    const path = written && this.checker.getTypeAtLocation(written);
    if (!path?.isStringLiteral() || values.has('outlet')) {
      return [];
    }
    const children = ['children', 'loadChildren'].flatMap((key) => this.itemsOf(values.get(key)));
    const isPage = ['component', 'loadComponent', 'redirectTo'].some((key) => values.has(key));
    return [{ path: path.value, isPage, children }];
  }
}
