import type * as ts from 'typescript';
import type { NeededImport } from '../model/check';
import { insertAt, type Splice } from '../util/files/splice';
import { detectLineEnding } from '../util/files/text';
import { findAngularDecorator, getMetadataProperty } from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';
import { getModuleSpecifier } from './format-type';

/**
 * Returns the whitespace to put after an item that is inserted before `node`: a line break and the
 * indentation if `node` starts a line, otherwise a space.
 */
export function getWhitespaceBefore(node: ts.Node): string {
  const { text } = node.getSourceFile();
  return /(\r\n|\n|\r)[ \t]*$/.exec(text.slice(node.pos, node.getStart()))?.[0] ?? ' ';
}

/**
 * Returns the edits that import a name into a file and add it to the `imports` of a component or
 * NgModule. Returns undefined if the decorator has no metadata or `imports` is not an array
 * literal.
 */
export function createComponentImportEdits(
  ts: Ts,
  declaration: ts.ClassDeclaration,
  needed: NeededImport,
): Splice[] | undefined {
  const list = getMetadataProperty(ts, declaration, 'imports');
  const firstProperty = findAngularDecorator(ts, declaration)?.metadata?.properties[0];
  if (!firstProperty || (list && !ts.isArrayLiteralExpression(list))) {
    return undefined;
  }
  const fileImportEdits = createFileImportEdits(ts, declaration.getSourceFile(), needed);
  if (!list) {
    return [
      ...fileImportEdits,
      insertAt(
        firstProperty.getStart(),
        `imports: [${needed.name}],${getWhitespaceBefore(firstProperty)}`,
      ),
    ];
  }
  const [item] = list.elements;
  const isListed = list.elements.some((element) => element.getText() === needed.name);
  return isListed
    ? fileImportEdits
    : [
        ...fileImportEdits,
        item
          ? insertAt(item.getStart(), `${needed.name},${getWhitespaceBefore(item)}`)
          : insertAt(list.end - 1, needed.name),
      ];
}

/**
 * Returns the edit that imports a name into a file. Returns no edit if the file already imports or
 * declares the name, or has no imports at all.
 */
export function createFileImportEdits(
  ts: Ts,
  file: ts.SourceFile,
  { name, from }: NeededImport,
): Splice[] {
  const imports = file.statements.filter(ts.isImportDeclaration);
  const getImportSpecifiers = ({
    importClause,
  }: ts.ImportDeclaration): readonly ts.ImportSpecifier[] =>
    importClause?.namedBindings &&
    ts.isNamedImports(importClause.namedBindings) &&
    !ts.isTypeOnlyImportDeclaration(importClause)
      ? importClause.namedBindings.elements
      : [];
  const lastImport = imports.at(-1);
  if (
    !lastImport ||
    from === file.fileName ||
    imports.flatMap(getImportSpecifiers).some((item) => item.name.text === name)
  ) {
    return [];
  }
  const specifier = getModuleSpecifier(file.fileName, from);
  const [sibling] = imports
    .filter(({ moduleSpecifier }) => (moduleSpecifier as ts.StringLiteral).text === specifier)
    .flatMap(getImportSpecifiers);
  if (sibling) {
    return [insertAt(sibling.getStart(), `${name},${getWhitespaceBefore(sibling)}`)];
  }
  const quote = lastImport.moduleSpecifier.getText()[0] ?? "'";
  const semicolon = lastImport.getText().endsWith(';') ? ';' : '';
  // Insert after any `//` comment that follows the last import on its line.
  const lineEnd =
    lastImport.end + (/^[ \t]*\/\/[^\r\n]*/.exec(file.text.slice(lastImport.end))?.[0].length ?? 0);
  return [
    insertAt(
      lineEnd,
      `${detectLineEnding(file.text)}import { ${name} } from ${quote}${specifier}${quote}${semicolon}`,
    ),
  ];
}

/**
 * Returns the edit that adds a member at the top of a class. Each leading tab in `member` becomes
 * one level of the class's indentation.
 */
export function createMemberEdit(declaration: ts.ClassDeclaration, member: string): Splice {
  const { text } = declaration.getSourceFile();
  const eol = detectLineEnding(text);
  const [first] = declaration.members;
  const indentation = (first && /[\r\n]([ \t]+)$/.exec(getWhitespaceBefore(first))?.[1]) ?? '  ';
  const lines = member
    .split('\n')
    .map((line) => indentation + line.replace(/^\t+/, (tabs) => indentation.repeat(tabs.length)));
  const isOneLine = !/^[ \t]*[\r\n]/.test(text.slice(declaration.members.pos, declaration.end));
  return insertAt(
    declaration.members.pos,
    eol + lines.join(eol) + (isOneLine || lines.length > 1 ? eol : ''),
  );
}

/** Escapes text so that it can be inserted into the given string or template literal. */
export function escapeForLiteral(literal: ts.Node, text: string): string {
  const quote = literal.getSourceFile().text[literal.getStart()] ?? '`';
  const escaped = text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`);
  return quote === '`' ? escaped.replaceAll('${', '\\${') : escaped.replaceAll('\n', '\\n');
}
