import type * as ts from 'typescript';
import { listDeclaredNames, findAll, hasModifier } from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';
import { findDeferredImports, getSpecifierLiteral } from './parse-module';
import { readModuleScope } from './purity';

/** The name of the function whose call represents any side effect in a skeleton. */
export const EFFECT_PLACEHOLDER = 'ɵeffect';

/**
 * Reduces a module to the code that decides whether a bundler keeps it: its imports and exports,
 * the names that each statement uses, and which statements have a side effect. Each module
 * specifier is wrapped in NUL characters, so that it can be replaced later.
 */
export function createSkeleton(
  ts: Ts,
  statements: readonly ts.Statement[],
  effects: ReadonlySet<ts.Statement>,
): string {
  const { names, namespaces } = readModuleScope(ts, statements);
  const getReferencedNames = (node: ts.Identifier): string[] => {
    const { parent, text } = node;
    const isKey =
      (parent as ts.NamedDeclaration).name === node && !ts.isShorthandPropertyAssignment(parent);
    if (isKey || !names.has(text)) {
      return [];
    }
    return [
      namespaces.has(text) && ts.isPropertyAccessExpression(parent)
        ? `${text}.${parent.name.text}`
        : text,
    ];
  };
  const lines = statements.map((node) => {
    const specifier = getSpecifierLiteral(ts, node);
    if (specifier ?? ts.isExportDeclaration(node)) {
      const head = node
        .getSourceFile()
        .text.slice(node.getStart(), specifier?.getStart() ?? node.end);
      return specifier ? `${head}\0${specifier.text}\0;` : head;
    }
    const dynamicImports = findDeferredImports(ts, node)
      .filter(({ kind }) => kind === 'dynamic')
      .map((item) => `import(\0${item.specifier}\0)`);
    const uses = new Set([
      ...findAll(ts, node, ts.isIdentifier).flatMap(getReferencedNames),
      ...dynamicImports,
    ]);
    const value = `() => [${[...uses].sort().join()}]`;
    const isDefault =
      ts.isExportAssignment(node) || hasModifier(ts, node, ts.SyntaxKind.DefaultKeyword);
    const keyword =
      !isDefault && hasModifier(ts, node, ts.SyntaxKind.ExportKeyword) ? 'export var' : 'var';
    return [
      ...listDeclaredNames(ts, node).map((name) => `${keyword} ${name} = ${value};`),
      isDefault ? `export default ${value};` : '',
      effects.has(node) ? `${EFFECT_PLACEHOLDER}(${value});` : '',
    ].join('');
  });
  return lines.join('\n');
}
