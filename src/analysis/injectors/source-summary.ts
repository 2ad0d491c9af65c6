import type * as ts from 'typescript';
import type { Bootstrap, ClassCode, SourceSummary, Value } from '../../model/code-summary';
import {
  findAll,
  getDeclarationName,
  hasModifier,
  listDeclaredNames,
  unwrapExpression,
} from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { readSourceClass } from './class-reader';
import { FileNames, isType } from './file-names';
import { NOTHING, ValueReader } from './value-reader';

/** What only the compilers know about a file. */
export interface SourceDetails {
  /** Returns the path for a specifier of a source file, and otherwise the specifier. */
  readonly resolve?: (specifier: string) => string;
  readonly readComponent?: (component: ts.ClassDeclaration) => Pick<
    ClassCode,
    'template' | 'needsDialogData' | 'changedBindings'
  > & {
    assignedProperties: string[];
  };
}

const PLATFORM = /^platform(Browser|BrowserDynamic|Server)$/;

/** Summarises a source file, and lists the token of each injection by the number of its site. */
export function summarizeSource(
  ts: Ts,
  file: ts.SourceFile,
  { resolve, readComponent }: SourceDetails = {},
): { summary: SourceSummary; sites: readonly ts.Node[] } {
  const own = file.statements.filter(
    (node) =>
      !ts.isImportDeclaration(node) &&
      !ts.isExportDeclaration(node) &&
      !isType(ts, node) &&
      !hasModifier(ts, node, ts.SyntaxKind.DeclareKeyword),
  );
  const declared = new Set(own.flatMap((node) => listDeclaredNames(ts, node)));
  const names = new FileNames(ts, file.statements, declared, resolve);
  const reader = new ValueReader(ts, names);
  const assignedProperties = new Set<string>();
  const readClass = (node: ts.ClassLikeDeclaration): ClassCode => {
    const code = readSourceClass(reader, node);
    const isComponent = code.role === 'Component' && ts.isClassDeclaration(node);
    const { assignedProperties: assigned = [], ...details } =
      (isComponent ? readComponent?.(node) : undefined) ?? {};
    assigned.forEach((name) => assignedProperties.add(name));
    return { ...code, ...details };
  };
  const declarations = own.flatMap((node) => readDeclarations(reader, node, readClass));

  const bootstraps: Bootstrap[] = [];
  const platformProviders: Value[] = [];
  const changedNames = new Set<string>();
  const addChange = (target: ts.Expression): void => {
    const name = names.read(ts.isElementAccessExpression(target) ? target.expression : target);
    if (name !== undefined) {
      changedNames.add(name);
    }
  };
  const isRelevant = (node: ts.Node): node is ts.CallExpression | ts.BinaryExpression =>
    ts.isCallExpression(node) ||
    (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken);
  for (const node of findAll(ts, file, isRelevant)) {
    const target = unwrapExpression(ts, ts.isCallExpression(node) ? node.expression : node.left);
    const member = ts.isPropertyAccessExpression(target) ? target : undefined;
    if (ts.isBinaryExpression(node)) {
      addChange(target);
      if (member && member.expression.kind !== ts.SyntaxKind.ThisKeyword) {
        assignedProperties.add(member.name.text);
      }
    } else if (member && /^(push|unshift|splice)$/.test(member.name.text)) {
      addChange(member.expression);
    } else if (reader.isBootstrapCall(node)) {
      const [root = null, config = NOTHING] = node.arguments.map((item) => reader.read(item));
      const isOnServer = node.arguments.length > 2 || /server[^/]*$/.test(file.fileName);
      bootstraps.push({ root, config, isOnServer });
    } else if (
      ts.isIdentifier(target) &&
      PLATFORM.test(names.imports.get(target.text)?.[1] ?? '')
    ) {
      platformProviders.push(...node.arguments.map((item) => reader.read(item)));
    }
  }
  const statements = reader.readCode(own.filter((node) => mayRunCode(ts, node)));
  return {
    sites: reader.sites,
    summary: {
      file: file.fileName,
      declarations: Object.fromEntries(declarations),
      statements,
      bootstraps,
      platformProviders,
      changedNames: [...changedNames],
      assignedProperties: [...assignedProperties],
      ...names.toLinks(),
    },
  };
}

/** Whether a top-level statement does more than to declare a class, a function or plain data. */
function mayRunCode(ts: Ts, node: ts.Statement): boolean {
  const isCall = (value: ts.Expression | undefined): boolean => {
    const inner = value && unwrapExpression(ts, value);
    return inner !== undefined && (ts.isCallOrNewExpression(inner) || ts.isAwaitExpression(inner));
  };
  return ts.isVariableStatement(node)
    ? node.declarationList.declarations.some(({ initializer }) => isCall(initializer))
    : !ts.isClassDeclaration(node) && !ts.isFunctionDeclaration(node);
}

/** Lists the names that a top-level statement declares, each with the summary of its value. */
export function readDeclarations(
  reader: ValueReader,
  node: ts.Statement,
  readClass: (node: ts.ClassLikeDeclaration) => ClassCode,
): [string, Value][] {
  const { ts } = reader;
  if (ts.isClassDeclaration(node) || ts.isFunctionDeclaration(node)) {
    const value = ts.isClassDeclaration(node) ? readClass(node) : reader.readFunction(node);
    return [[getDeclarationName(node) || 'default', value]];
  }
  if (ts.isExportAssignment(node)) {
    return [['default', reader.read(node.expression)]];
  }
  return (ts.isVariableStatement(node) ? [...node.declarationList.declarations] : [node]).flatMap(
    (item): [string, Value][] => {
      const isPlain = ts.isVariableDeclaration(item) && ts.isIdentifier(item.name);
      let value = isPlain ? item.initializer : undefined;
      // TypeScript writes `let A = (A_1 = class A {})` for a class that refers to itself.
      while (value && (ts.isParenthesizedExpression(value) || isAssignment(ts, value))) {
        value = 'right' in value ? value.right : value.expression;
      }
      const summary = !value
        ? reader.readCode([item])
        : ts.isClassExpression(value)
          ? readClass(value)
          : reader.read(value);
      return listDeclaredNames(ts, item).map((name) => [name, summary]);
    },
  );
}

function isAssignment(ts: Ts, node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}
