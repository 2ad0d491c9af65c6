import type * as ts from 'typescript';
import type { NeededImport } from '../model/check';
import { insertAt, type Splice } from '../util/files/splice';
import { lineEndingOf } from '../util/files/text';
import { angularDecoratorOf, metadataProperty } from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';
import { specifierFor } from './written-type';

/** What to put after a new item before `node`: a line break and its margin, or a space. */
function gapBefore(node: ts.Node): string {
  const { text } = node.getSourceFile();
  return /(\r\n|\n|\r)[ \t]*$/.exec(text.slice(node.pos, node.getStart()))?.[0] ?? ' ';
}

/** Adds a name to a file's imports and to a component's or NgModule's `imports`, where it can. */
export function importEdits(
  ts: Ts,
  declaration: ts.ClassDeclaration,
  needed: NeededImport,
): Splice[] | undefined {
  const list = metadataProperty(ts, declaration, 'imports');
  const first = angularDecoratorOf(ts, declaration)?.metadata?.properties[0];
  if (!first || (list && !ts.isArrayLiteralExpression(list))) {
    return undefined;
  }
  const statement = importStatement(ts, declaration.getSourceFile(), needed);
  if (!list) {
    return [
      ...statement,
      insertAt(first.getStart(), `imports: [${needed.name}],${gapBefore(first)}`),
    ];
  }
  const [item] = list.elements;
  const isListed = list.elements.some((element) => element.getText() === needed.name);
  return isListed
    ? statement
    : [
        ...statement,
        item
          ? insertAt(item.getStart(), `${needed.name},${gapBefore(item)}`)
          : insertAt(list.end - 1, needed.name),
      ];
}

/** Adds a name to a file's imports. A file without any gets none. */
export function importStatement(
  ts: Ts,
  file: ts.SourceFile,
  { name, from }: NeededImport,
): Splice[] {
  const imports = file.statements.filter(ts.isImportDeclaration);
  const namesIn = ({ importClause }: ts.ImportDeclaration): readonly ts.ImportSpecifier[] =>
    importClause?.namedBindings &&
    ts.isNamedImports(importClause.namedBindings) &&
    !ts.isTypeOnlyImportDeclaration(importClause)
      ? importClause.namedBindings.elements
      : [];
  const last = imports.at(-1);
  if (
    !last ||
    from === file.fileName ||
    imports.flatMap(namesIn).some((item) => item.name.text === name)
  ) {
    return [];
  }
  const specifier = specifierFor(file.fileName, from);
  const [sibling] = imports
    .filter(({ moduleSpecifier }) => (moduleSpecifier as ts.StringLiteral).text === specifier)
    .flatMap(namesIn);
  if (sibling) {
    return [insertAt(sibling.getStart(), `${name},${gapBefore(sibling)}`)];
  }
  const quote = last.moduleSpecifier.getText()[0] ?? "'";
  const semicolon = last.getText().endsWith(';') ? ';' : '';
  const lineEnd =
    last.end + (/^[ \t]*\/\/[^\r\n]*/.exec(file.text.slice(last.end))?.[0].length ?? 0);
  return [
    insertAt(
      lineEnd,
      `${lineEndingOf(file.text)}import { ${name} } from ${quote}${specifier}${quote}${semicolon}`,
    ),
  ];
}

/** Adds a member at the top of a class. Each tab at the start of its lines is one level. */
export function memberEdit(declaration: ts.ClassDeclaration, member: string): Splice {
  const { text } = declaration.getSourceFile();
  const eol = lineEndingOf(text);
  const [first] = declaration.members;
  const margin = (first && /[\r\n]([ \t]+)$/.exec(gapBefore(first))?.[1]) ?? '  ';
  const lines = member
    .split('\n')
    .map((line) => margin + line.replace(/^\t+/, (tabs) => margin.repeat(tabs.length)));
  const isOneLine = !/^[ \t]*[\r\n]/.test(text.slice(declaration.members.pos, declaration.end));
  return insertAt(
    declaration.members.pos,
    eol + lines.join(eol) + (isOneLine || lines.length > 1 ? eol : ''),
  );
}

/** Text as it must be written inside a string literal. */
export function escapedFor(literal: ts.Node, text: string): string {
  const quote = literal.getSourceFile().text[literal.getStart()] ?? '`';
  const escaped = text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`);
  return quote === '`' ? escaped.replaceAll('${', '\\${') : escaped.replaceAll('\n', '\\n');
}
