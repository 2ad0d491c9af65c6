import type * as ts from 'typescript';
import type { Content } from '../model/template-nodes';
import { getDeclarationName } from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';
import { isAssignedInClass } from './member-assignments';
import {
  followConstruction,
  getOwnMemberName,
  isAlwaysRendered,
  isDereferenced,
  listHookRuns,
  listMemberReads,
} from './timing/runs';

const INJECTS_DATA = /(@Inject|= inject(<.*>)?)\(MAT_DIALOG_DATA\)( as [^;]*)?(;?$|\s+\w)/s;

/** Whether a component reads a member of `MAT_DIALOG_DATA` each time that it is shown. */
export function readsDialogData(
  ts: Ts,
  component: ts.ClassDeclaration,
  template: { text: string; roots: readonly Content[] } | undefined,
): boolean {
  const holder = (
    component.getSourceFile().text.includes('MAT_DIALOG_DATA') ? component.members : []
  )
    .flatMap((member): readonly ts.NamedDeclaration[] =>
      ts.isConstructorDeclaration(member)
        ? member.parameters
        : ts.isPropertyDeclaration(member)
          ? [member]
          : [],
    )
    .find((node) => INJECTS_DATA.test(node.getText()));
  const name = holder && getDeclarationName(holder);
  if (!name || isAssignedInClass(ts, component, name)) {
    return false;
  }
  const isData = (node: ts.Expression): boolean =>
    ts.isIdentifier(node)
      ? node.text === name && ts.findAncestor(node, ts.isFunctionLike) === holder.parent
      : getOwnMemberName(ts, node) === name;
  return (
    [followConstruction(ts, component), ...listHookRuns(ts, component, ['ngOnInit'])]
      .flatMap(({ steps }) => steps)
      .some(
        ({ node, isCertain }) =>
          isCertain &&
          !ts.isIdentifier(node) &&
          isData(node.expression) &&
          isDereferenced(ts, node.expression),
      ) ||
    listMemberReads(template?.roots ?? []).some(
      (read) => read.name === name && template?.text[read.end] === '.' && isAlwaysRendered(read),
    )
  );
}
