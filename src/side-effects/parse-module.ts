import type * as ts from 'typescript';
import { parseProductionStatements } from '../ngtsc/private-api/emit';
import type { Compilation } from '../ngtsc/private-api/compilation';
import { findLastIndexByStart } from '../ngtsc/span';
import { listDeclaredNames, listEagerNodes, findAll } from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';

/** An import that remains in the emitted JavaScript. */
export interface RuntimeImport {
  /**
   * The form of the import. `eager` is a named import that the module uses while it loads, as in
   * `extends`. `bare` is `import './file'`.
   */
  readonly kind: 'named' | 'eager' | 'bare' | 're-export' | 'dynamic' | 'worker';
  readonly specifier: string;
}

/** A module as it runs: without types, and with its decorators compiled. */
export interface ParsedModule {
  readonly source: ts.SourceFile;
  /** Maps each statement of the emitted JavaScript to the source statement that it comes from. */
  readonly statements: ReadonlyMap<ts.Statement, ts.Statement>;
  /** The imports, in load order. */
  readonly imports: readonly RuntimeImport[];
}

const ORIGIN_COMMENT = /\/\*@origin (\d+)\*\//;

/**
 * Compiles a file to JavaScript, and reads its statements and imports. A file outside the program,
 * such as a script or a worker, is transpiled on its own.
 */
export function parseModule(program: Compilation, file: string, text: string): ParsedModule {
  const { ts } = program.toolchain;
  const programFile = program.original.getSourceFile(file);
  const source = programFile ?? ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const markOrigins: ts.TransformerFactory<ts.SourceFile> = () => (emitted) => {
    for (const node of emitted.statements) {
      const index = findLastIndexByStart(
        source.statements,
        ts.getOriginalNode(node).pos,
        ({ pos }) => pos,
      );
      if (index >= 0) {
        ts.addSyntheticLeadingComment(
          node,
          ts.SyntaxKind.MultiLineCommentTrivia,
          `@origin ${index}`,
          true,
        );
      }
    }
    return emitted;
  };
  const { experimentalDecorators = false, verbatimModuleSyntax = false } =
    program.original.getCompilerOptions();
  const javaScript = programFile
    ? program.emitJavaScript(programFile, [markOrigins])
    : ts.transpileModule(text, {
        fileName: file,
        compilerOptions: {
          experimentalDecorators,
          verbatimModuleSyntax,
          target: ts.ScriptTarget.ES2022,
          module: ts.ModuleKind.ESNext,
        },
        transformers: { after: [markOrigins] },
      }).outputText;

  const statements = new Map<ts.Statement, ts.Statement>();
  let origin = source.statements[0];
  for (const node of parseProductionStatements(ts, javaScript)) {
    // A statement that a compiler adds has no origin comment, and belongs to the previous
    // statement.
    origin =
      source.statements[
        Number(ORIGIN_COMMENT.exec(javaScript.slice(node.pos, node.getStart()))?.[1])
      ] ?? origin;
    if (origin && !isPureCompilerOutput(ts, node, origin)) {
      statements.set(node, origin);
    }
  }
  return { source, statements, imports: listImports(ts, [...statements.keys()]) };
}

/**
 * Whether a statement is one of TypeScript's helper functions, or an enum with only literal values,
 * which Angular's optimizer marks as pure.
 */
function isPureCompilerOutput(ts: Ts, node: ts.Statement, origin: ts.Statement): boolean {
  const isLiteral = (value: ts.Node): boolean =>
    ts.isLiteralExpression(value) ||
    (ts.isPrefixUnaryExpression(value) && isLiteral(value.operand));
  return ts.isEnumDeclaration(origin) && ts.isExpressionStatement(node)
    ? findAll(ts, node, ts.isBinaryExpression).every(
        ({ left, right }) => !ts.isElementAccessExpression(left) || isLiteral(right),
      )
    : /^var (__\w+) = \(this && this\.\1\) \|\|/.test(node.getText());
}

function listImports(ts: Ts, statements: readonly ts.Statement[]): RuntimeImport[] {
  const collectNames = (nodes: readonly ts.Node[]): Set<string> =>
    new Set(nodes.filter(ts.isIdentifier).map(({ text }) => text));
  const exported = collectNames(
    statements.filter(ts.isExportDeclaration).flatMap((node) => listEagerNodes(ts, node)),
  );
  const eager = collectNames(
    statements.flatMap((node) => (ts.isImportDeclaration(node) ? [] : listEagerNodes(ts, node))),
  );
  return statements.flatMap((node): RuntimeImport[] => {
    const specifier = getSpecifierLiteral(ts, node)?.text;
    if (specifier === undefined) {
      return findDeferredImports(ts, node);
    }
    const names = listDeclaredNames(ts, node);
    const kinds = [
      ['re-export', ts.isExportDeclaration(node) || names.some((name) => exported.has(name))],
      ['bare', names.length === 0],
      ['eager', names.some((name) => eager.has(name))],
    ] as const;
    return [{ kind: kinds.find(([, applies]) => applies)?.[0] ?? 'named', specifier }];
  });
}

export function getSpecifierLiteral(ts: Ts, node: ts.Node): ts.StringLiteral | undefined {
  return ts.isImportDeclaration(node) || ts.isExportDeclaration(node)
    ? (node.moduleSpecifier as ts.StringLiteral | undefined)
    : undefined;
}

/** Finds each `import()`, `require()` and `new URL(…, import.meta.url)` in a statement. */
export function findDeferredImports(ts: Ts, statement: ts.Node): RuntimeImport[] {
  return findAll(ts, statement, ts.isCallOrNewExpression).flatMap(
    ({ expression, arguments: args }): RuntimeImport[] => {
      const [first, second] = args ?? [];
      const callee = first && ts.isStringLiteralLike(first) ? expression.getText() : '';
      const kind =
        callee === 'URL' && second?.getText() === 'import.meta.url'
          ? 'worker'
          : /^(import|require)$/.test(callee) && 'dynamic';
      return kind ? [{ kind, specifier: (first as ts.StringLiteral).text }] : [];
    },
  );
}
