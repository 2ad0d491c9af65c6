import type * as ts from 'typescript';
import { findAll, getWholeAccess } from '../../ngtsc/syntax';
import type { FlowGraph } from './graph';
import { resolveSymbol } from './slots';

/** Lists the expressions that name a declaration, in the files that the graph covers. */
export function listUses(
  { reader, files }: FlowGraph,
  declaration: ts.Declaration,
  name: ts.Node,
): ts.Node[] {
  const { ts } = reader;
  const text = name.getText();
  return files
    .filter((file) => file.text.includes(text))
    .flatMap((file) => findAll(ts, file, ts.isIdentifier))
    .filter((node) => node.text === text && node !== name && !ts.isImportSpecifier(node.parent))
    .filter((node) => resolveSymbol(reader, node)?.valueDeclaration === declaration)
    .map((node) => getWholeAccess(ts, node));
}
