import type * as ts from 'typescript';
import type { Ts } from '../ngtsc/toolchain';
import { forEachEager } from './effects';

/** An import that is still there at run time. */
export interface Import {
  /** `eager` is a named import that the module uses while it loads, as in `extends`. */
  readonly kind: 'named' | 'eager' | 'bare' | 're-export' | 'dynamic';
  readonly specifier: ts.StringLiteralLike;
}

/** @param keepsUnused Whether the compiler keeps an import that only types use. */
export function importsOf(ts: Ts, file: ts.SourceFile, keepsUnused: boolean): Import[] {
  const imports: Import[] = [];
  const [used, eager, exported] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) {
      used.add(node.text);
    } else if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
      const [specifier] = node.arguments;
      if (specifier && ts.isStringLiteralLike(specifier)) {
        imports.push({ kind: 'dynamic', specifier });
      }
    } else if (ts.isExportSpecifier(node)) {
      exported.add((node.propertyName ?? node.name).text);
    }
    // Angular injects by the types of a constructor's parameters.
    const isType = ts.isTypeReferenceNode(node) && !ts.isConstructorDeclaration(node.parent.parent);
    if (!isType && !ts.isImportDeclaration(node) && !ts.isInterfaceDeclaration(node)) {
      ts.forEachChild(node, visit);
    }
  };
  const visitEager = (node: ts.Node): undefined => {
    if (ts.isIdentifier(node)) {
      eager.add(node.text);
    }
    forEachEager(ts, node, visitEager);
    return undefined;
  };
  visit(file);
  visitEager(file);

  for (const statement of file.statements) {
    if (ts.isExportDeclaration(statement) && statement.moduleSpecifier && !statement.isTypeOnly) {
      imports.push({ kind: 're-export', specifier: statement.moduleSpecifier as ts.StringLiteral });
    } else if (ts.isImportDeclaration(statement) && ts.isStringLiteral(statement.moduleSpecifier)) {
      const clause = statement.importClause;
      const names = clause ? valueNames(ts, clause) : [];
      const isIn = (set: Set<string>): boolean => names.some((name) => set.has(name));
      const isKept =
        isIn(used) || (keepsUnused && !(clause && ts.isTypeOnlyImportDeclaration(clause)));
      const kind = !clause
        ? 'bare'
        : isIn(exported)
          ? 're-export'
          : isIn(eager)
            ? 'eager'
            : 'named';
      if (!clause || isKept) {
        imports.push({ kind, specifier: statement.moduleSpecifier });
      }
    }
  }
  return imports;
}

function valueNames(ts: Ts, clause: ts.ImportClause): string[] {
  const bindings = clause.namedBindings;
  const named = !bindings ? [] : ts.isNamespaceImport(bindings) ? [bindings] : bindings.elements;
  return [clause, ...named].flatMap((item) =>
    ts.isTypeOnlyImportDeclaration(item) ? [] : (item.name?.text ?? []),
  );
}
