import type * as ts from 'typescript';
import type { SourceContext } from '../../model/check';
import { isSignal } from '../../ngtsc/private-api/checker';
import { getDeclarationName, hasModifier } from '../../ngtsc/syntax';
import { askModel } from '../built-in-tools';
import { exposesThis } from '../member-assignments';
import { getDeclarationId } from '../routes/reader';
import { findDecorator, getOwnMemberName } from '../timing/runs';
import { isObservable } from '../types';
import type { ShownState } from './shown-state';

/** Says why a component's own code does not tell whether its view stays fresh, if that is so. */
export function findUnjudgedPart(
  context: SourceContext,
  owner: ts.ClassDeclaration,
  { places, reads, accesses }: ShownState,
): string | undefined {
  const { ts, checker } = context;
  const type = checker.getTypeAtLocation(owner);
  const findDeclaration = (name: string): ts.Declaration | undefined =>
    type.getProperty(name)?.valueDeclaration;
  /** Whether a member can get another value without telling Angular. */
  const isPlain = (member: ts.Symbol | undefined): boolean => {
    const declaration = member?.valueDeclaration;
    const value = member && checker.getTypeOfSymbol(member);
    return (
      !declaration ||
      !value ||
      !(
        isSignal(value) ||
        isObservable(value) ||
        hasModifier(ts, declaration, ts.SyntaxKind.ReadonlyKeyword)
      )
    );
  };
  const usesOfServices = [
    ...reads.flatMap(({ name, parent }) =>
      parent.kind === 'read' ? [[name, parent.name] as const] : [],
    ),
    ...accesses.flatMap((node) =>
      ts.isPropertyAccessExpression(node)
        ? [[getOwnMemberName(ts, node.expression) ?? '', node.name.text] as const]
        : [],
    ),
  ];
  const shared = usesOfServices.find(([name, member]) => {
    const holder = findDeclaration(name);
    const isInjected = holder && (ts.isParameter(holder) || /= inject\b/.test(holder.getText()));
    return (
      isInjected &&
      isPlain(checker.getNonNullableType(checker.getTypeAtLocation(holder)).getProperty(member))
    );
  });
  if (shared) {
    return `its view reads ${shared.join('.')}, which other code may change at any time`;
  }
  const names = [...places.keys()].filter(
    (name) => isPlain(type.getProperty(name)) && findDeclaration(name),
  );
  const base = owner.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
    ?.types[0];
  if (base && names.length > 0) {
    return `it extends ${base.expression.getText()}, whose code may change what it shows`;
  }
  const fields = names.filter((name) => {
    const declaration = findDeclaration(name);
    return declaration && ts.isPropertyDeclaration(declaration);
  });
  if (fields.length > 0 && exposesThis(ts, owner)) {
    return 'it hands `this` to other code, or sets its members by a computed name';
  }
  const candidates = fields.filter(
    (name) => !findDecorator(ts, findDeclaration(name) as ts.Node, /Child/),
  );
  const writer =
    candidates.length > 0 &&
    askModel(context, 'findOutsideWriter', getDeclarationId(owner), candidates);
  return writer ? `${writer} may set what ${getDeclarationName(owner)} shows` : undefined;
}
