import type * as ts from 'typescript';
import { listDeclaredNames, listEagerNodes, findAll, getImportedName } from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';
import { insertAt, type Splice, spliceAll } from '../util/files/splice';
import type { Esbuild } from './esbuild';

const PURE = '/* @__PURE__ */ ';

/**
 * Finds the statements of emitted modules that esbuild keeps even though nothing uses them. All
 * statements go to esbuild in one text. Each is wrapped in the static block of an unused class,
 * which survives tree shaking only if the statement has a side effect.
 */
export function findStatementsWithEffects(
  ts: Ts,
  bundler: Esbuild,
  modules: readonly (readonly ts.Statement[])[],
): Set<ts.Statement> {
  const probes = modules.flatMap((statements) => {
    const scope = readModuleScope(ts, statements);
    return statements
      .filter(
        (node) =>
          !ts.isImportDeclaration(node) &&
          !ts.isExportDeclaration(node) &&
          !ts.isFunctionDeclaration(node),
      )
      .map((node) => ({ node, code: createProbeCode(ts, node, scope) }));
  });
  const findKeptStatements = (batch: typeof probes): ts.Statement[] => {
    const text = batch.map(
      ({ code }, index) => `var ɵprobe${index} = class { static { ${code}\n} };`,
    );
    try {
      const { code } = bundler.transformSync(text.join('\n'), {
        treeShaking: true,
        format: 'esm',
        charset: 'utf8',
        logLevel: 'silent',
        define: { ngDevMode: 'false', ngJitMode: 'false', ngI18nClosureMode: 'false' },
      });
      return [...code.matchAll(/^var ɵprobe(\d+) /gm)].flatMap(
        ([, index]) => batch[Number(index)]?.node ?? [],
      );
    } catch {
      // Bisect to find the statements that are invalid in a static block, such as a top-level
      // `await`. They count as not proven pure.
      const half = batch.length >> 1;
      return half === 0
        ? batch.map(({ node }) => node)
        : [...findKeptStatements(batch.slice(0, half)), ...findKeptStatements(batch.slice(half))];
    }
  };
  return new Set(probes.length > 0 ? findKeptStatements(probes) : []);
}

/** A module's top-level names, and the subset that are namespace imports (`import * as x`). */
export interface ModuleScope {
  readonly names: ReadonlySet<string>;
  readonly namespaces: ReadonlySet<string>;
}

export function readModuleScope(ts: Ts, statements: readonly ts.Statement[]): ModuleScope {
  const namespaces = statements.filter(ts.isImportDeclaration).flatMap(({ importClause }) => {
    const bindings = importClause?.namedBindings;
    return bindings && ts.isNamespaceImport(bindings) ? bindings.name.text : [];
  });
  return {
    names: new Set(statements.flatMap((node) => listDeclaredNames(ts, node))),
    namespaces: new Set(namespaces),
  };
}

/**
 * Rewrites a statement so that esbuild can analyze it alone, and sees it as it would after
 * Angular's optimizer. The optimizer marks Angular's definitions and `new InjectionToken` as pure,
 * and moves static assignments into their class.
 */
function createProbeCode(
  ts: Ts,
  statement: ts.Statement,
  { names, namespaces }: ModuleScope,
): string {
  const outerNames = new Set(
    findAll(ts, statement, ts.isIdentifier)
      .map(({ text }) => text)
      .filter((name) => names.has(name)),
  );
  listDeclaredNames(ts, statement).forEach((name) => outerNames.delete(name));
  const isDeclaration = !ts.isExpressionStatement(statement);
  const splices: Splice[] = [];
  for (const node of listEagerNodes(ts, statement)) {
    if (ts.isCallOrNewExpression(node)) {
      const name = getImportedName(ts, node.expression, '@angular/core');
      if (name === 'InjectionToken' || (isDeclaration && name?.startsWith('ɵɵ'))) {
        splices.push(insertAt(node.getStart(), PURE));
      }
    } else if (
      ts.isPropertyAccessExpression(node) &&
      namespaces.has((node.expression as ts.Identifier).text)
    ) {
      // A bundler treats `namespace.member` as a plain name, not a property read that may run code.
      outerNames.add('ɵimported');
      splices.push({ start: node.getStart(), end: node.end, text: 'ɵimported' });
    } else if (isStaticAssignment(ts, node)) {
      splices.push({ start: node.getStart(), end: node.operatorToken.end, text: '0,' });
    }
  }
  const text = spliceAll(
    statement.getSourceFile().text,
    splices,
    statement.getStart(),
    statement.end,
  );
  const code = text.replace(/^export\s+default\b/, 'var ɵdefault =').replace(/^export\b/, '');
  return `${outerNames.size > 0 ? `let ${[...outerNames].join()};` : ''} ${code}`;
}

/**
 * Whether a node is `static { this.name = … }`, which TypeScript emits for a static property
 * without `useDefineForClassFields`.
 */
function isStaticAssignment(ts: Ts, node: ts.Node): node is ts.BinaryExpression {
  return (
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
    ts.isPropertyAccessExpression(node.left) &&
    node.left.expression.kind === ts.SyntaxKind.ThisKeyword &&
    ts.isExpressionStatement(node.parent) &&
    ts.isBlock(node.parent.parent) &&
    ts.isClassStaticBlockDeclaration(node.parent.parent.parent)
  );
}
