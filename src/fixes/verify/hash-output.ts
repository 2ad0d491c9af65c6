import type * as ts from 'typescript';
import type { EmitHashesByFile, EmitHashes } from '../../model/emit-hashes';
import type { ProgramRequest } from '../../model/request';
import { parseProductionStatements } from '../../ngtsc/private-api/emit';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import { listDeclaredNames, findAll, isAccess } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { hashContent } from '../../util/hash';
import { isInNodeModules, getRelativePath } from '../../util/files/paths';

const CLOSURE_TEST = 'typeof ngI18nClosureMode !== "undefined" && ngI18nClosureMode';

/**
 * Emits a program in memory, and returns hashes of each file's JavaScript, i18n messages and public
 * API. Comparing the hashes before and after a fix shows whether the fix changed the output.
 *
 * @param only The sources and templates whose output is wanted, relative to the workspace root. The
 * default is all. A file whose output depends on types in other files is emitted in any case.
 */
export function hashEmittedOutput(
  program: Compilation,
  request: ProgramRequest,
  only?: readonly string[],
): EmitHashesByFile {
  const { ts } = program.toolchain;
  const toRelativePath = (file: string): string => getRelativePath(request.workspaceRoot, file);
  const exported = findExportedDeclarations(
    program,
    Object.values(request.bundler?.libraryEntries ?? {}),
  );
  const wanted = only && new Set(only);
  const listInputs = (file: ts.SourceFile): string[] =>
    [file.fileName, ...(file.isDeclarationFile ? [] : program.listResources(file))].map(
      toRelativePath,
    );
  const files = program
    .listFiles()
    .filter(
      ({ fileName, isDeclarationFile }) =>
        !isInNodeModules(fileName) &&
        (!isDeclarationFile || !wanted || wanted.has(toRelativePath(fileName))),
    )
    .filter(
      (file) =>
        !wanted ||
        listInputs(file).some((name) => wanted.has(name)) ||
        emitsComputedType(program, file),
    );
  return Object.fromEntries(
    files.map((file) => {
      const statements = parseProductionStatements(ts, emitJavaScript(program, file)).filter(
        (node) => !isEmptyExport(ts, node) && !ts.isEmptyStatement(node),
      );
      const addsUseStrict = isUseStrict(statements[0]) && !isUseStrict(file.statements[0]);
      statements.splice(0, addsUseStrict ? 1 : 0);
      const messages = statements
        .flatMap((node) => findAll(ts, node, ts.isTaggedTemplateExpression))
        .flatMap(({ template }) => findAll(ts, template, ts.isTemplateLiteralToken));
      const emitted: EmitHashes = {
        code:
          statements.length > 0
            ? hashContent(statements.map((node) => serializeNode(ts, node)).join('\n'))
            : '',
        addsUseStrict: addsUseStrict && statements.length > 0,
        messages: hashContent(messages.map(({ text }) => text).join('\0')),
        api: hashContent(
          getPublicApiText(
            program,
            file,
            file.statements.filter((node) => exported.has(node)),
          ),
        ),
        inputs: listInputs(file),
      };
      return [toRelativePath(file.fileName), emitted];
    }),
  );
}

function emitJavaScript(program: Compilation, file: ts.SourceFile): string {
  if (file.fileName.endsWith('.json')) {
    return `export default ${file.text}`;
  }
  return file.isDeclarationFile ? '' : program.emitJavaScript(file);
}

function isUseStrict(node: ts.Statement | undefined): boolean {
  return /^['"]use strict['"];?$/.test(node?.getText() ?? '');
}

/** Whether a statement is the `export {}` that TypeScript emits for a module of types alone. */
function isEmptyExport(ts: Ts, node: ts.Statement): boolean {
  return ts.isExportDeclaration(node) && /^export\s*\{\s*\};?$/.test(node.getText());
}

/**
 * Whether a file's decorator metadata has a type that is computed from other types, as in
 * `type Id = User['id']`. Otherwise, annotations in one file cannot affect what another emits.
 */
function emitsComputedType(program: Compilation, file: ts.SourceFile): boolean {
  const { ts } = program.toolchain;
  if (!program.original.getCompilerOptions().emitDecoratorMetadata || file.isDeclarationFile) {
    return false;
  }
  const checker = program.original.getTypeChecker();
  const seen = new Set<ts.Node>();
  const isComputed = (node: ts.Node): boolean => {
    if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) {
      return node.types.some(isComputed);
    }
    if (!ts.isTypeReferenceNode(node)) {
      const isPlain =
        ts.isToken(node) ||
        [
          ts.isLiteralTypeNode,
          ts.isTemplateLiteralTypeNode,
          ts.isTypeLiteralNode,
          ts.isArrayTypeNode,
          ts.isFunctionTypeNode,
        ].some((test) => test(node));
      return !isPlain;
    }
    const symbol = checker.getSymbolAtLocation(node.typeName);
    const target =
      symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const alias = target?.declarations?.find(ts.isTypeAliasDeclaration);
    if (!alias || seen.has(alias)) {
      return false;
    }
    seen.add(alias);
    return alias.typeParameters !== undefined || isComputed(alias.type);
  };
  return findAll(ts, file, ts.isDecorator)
    .map(({ parent }) => (ts.isParameter(parent) ? parent.parent : parent))
    .flatMap((owner): readonly ts.Node[] =>
      ts.isClassLike(owner) ? owner.members.filter(ts.isConstructorDeclaration) : [owner],
    )
    .flatMap((member) => [member, ...(ts.isFunctionLike(member) ? member.parameters : [])])
    .some(({ type }: ts.Node & { type?: ts.Node }) => type && isComputed(type));
}

/** Serialises a node without its formatting. `a.b` equals `a['b']`, and `{ a }` equals `{ a: a }`. */
function serializeNode(ts: Ts, root: ts.Node): string {
  const parts: (string | number)[] = [];
  const visit = (node: ts.Node): void => {
    // Angular repeats each i18n message, with its source, for Closure Compiler. The CLI drops that.
    if (
      ts.isIfStatement(node) &&
      node.elseStatement &&
      node.expression.getText() === CLOSURE_TEST
    ) {
      visit(node.elseStatement);
      return;
    }
    // Without semicolons, Prettier writes `;` before a statement that starts with `(`.
    if (ts.isEmptyStatement(node) && 'statements' in node.parent) {
      return;
    }
    // The shape of the tree says what parentheses do, except that they end an optional chain.
    if (ts.isParenthesizedExpression(node) && !ts.isOptionalChain(node.expression)) {
      visit(node.expression);
      return;
    }
    if (
      ts.isShorthandPropertyAssignment(node) &&
      !node.objectAssignmentInitializer &&
      node.name.text !== '__proto__'
    ) {
      parts.push('(', ts.SyntaxKind.PropertyAssignment, 'false');
      [node.name, node.name].forEach(visit);
      parts.push(')');
      return;
    }
    const key = !isAccess(ts, node)
      ? undefined
      : 'name' in node
        ? node.name
        : node.argumentExpression;
    if (
      isAccess(ts, node) &&
      key &&
      (ts.isStringLiteral(key) || ('name' in node && ts.isIdentifier(key)))
    ) {
      visit(node.expression);
      parts.push(node.questionDotToken ? '?.' : '.', JSON.stringify(key.text));
      return;
    }
    // Apart from their kinds and children, two nodes can differ only in these properties.
    const { text, rawText, operator, keywordToken } = node as Partial<
      Record<string, string | number>
    > &
      ts.Node;
    const keyword = ts.isVariableDeclarationList(node)
      ? node.flags & ts.NodeFlags.BlockScoped
      : keywordToken;
    const isPure =
      ts.isCallOrNewExpression(node) &&
      node.getSourceFile().text.slice(node.pos, node.getStart()).includes('__PURE__');
    parts.push('(', node.kind, JSON.stringify(rawText ?? text ?? operator ?? keyword ?? isPure));
    ts.forEachChild(node, visit);
    // `for (a; ; )` and `for (; a; )` have the same children, so record which parts are present.
    parts.push(
      ts.isForStatement(node) ? [node.initializer, node.condition].map(Boolean).join() : ')',
    );
  };
  visit(root);
  return parts.join(' ');
}

/** Returns the `.d.ts` text of a file's exported statements, or their source if none is emitted. */
function getPublicApiText(
  program: Compilation,
  file: ts.SourceFile,
  exported: readonly ts.Statement[],
): string {
  const { ts } = program.toolchain;
  const text = exported.length > 0 ? program.emitDeclarations(file) : '';
  const names = new Set(exported.flatMap((node) => listDeclaredNames(ts, node)));
  const statements =
    text === undefined
      ? exported
      : ts
          .createSourceFile('api.d.ts', text, ts.ScriptTarget.Latest, true)
          .statements.filter(
            (node) =>
              !ts.isImportDeclaration(node) &&
              listDeclaredNames(ts, node).every((name) => names.has(name) || name === '_default'),
          );
  return statements.map((node) => node.getText()).join('\n');
}

/**
 * Finds the top-level statements that a library's entry points export, and the statements that
 * their types refer to.
 */
function findExportedDeclarations(program: Compilation, entries: readonly string[]): Set<ts.Node> {
  const { ts } = program.toolchain;
  const checker = program.original.getTypeChecker();
  const found = new Set<ts.Node>();
  const add = (symbol: ts.Symbol | undefined): void => {
    const target =
      symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    for (const declaration of target?.declarations ?? []) {
      if (!declaration.getSourceFile().isDeclarationFile) {
        found.add(
          ts.findAncestor(
            declaration,
            (node) => ts.isSourceFile(node) || ts.isSourceFile(node.parent),
          ) ?? declaration,
        );
      }
    }
  };
  const visit = (node: ts.Node): void => {
    const { body, type } = node as Partial<ts.FunctionLikeDeclaration>;
    if (ts.isIdentifier(node)) {
      add(
        ts.isShorthandPropertyAssignment(node.parent)
          ? checker.getShorthandAssignmentValueSymbol(node.parent)
          : checker.getSymbolAtLocation(node),
      );
    }
    // A function's body affects the API only if the return type is inferred from it.
    ts.forEachChild(node, (child) => {
      if (child !== body || !(type ?? ts.isConstructorDeclaration(node))) {
        visit(child);
      }
    });
  };
  entries
    .flatMap((file) => program.original.getSourceFile(file) ?? [])
    .forEach((file) => found.add(file));
  for (const node of found) {
    const module = ts.isSourceFile(node) ? checker.getSymbolAtLocation(node) : undefined;
    if (module) {
      checker.getExportsOfModule(module).forEach(add);
    } else {
      visit(node);
    }
  }
  return found;
}
