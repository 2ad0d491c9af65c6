import type * as ts from 'typescript';
import { getNonNullishMembers, type TypeTools } from '../../analysis/types';
import { getWholeAccess, unwrapExpression } from '../../ngtsc/syntax';
import { insertAt } from '../../util/files/splice';
import { detectLineEnding, detectQuote } from '../../util/files/text';
import type { DeclarationEdits } from './return-types';

/*
 * Without `strictTemplates`, Angular checks little of how a template uses a class. These edits make
 * a declaration allow what a template has always done with it.
 */

/** Marks as optional the parameters that a call leaves out, as `price | money` often does. */
export function markParametersOptional(
  { ts, checker }: TypeTools,
  flagged: ts.Node,
): DeclarationEdits | undefined {
  const call = ts.findAncestor(flagged, ts.isCallExpression);
  const signatures = call
    ? checker.getTypeAtLocation(call.expression).getNonNullableType().getCallSignatures()
    : [];
  const node = signatures.length === 1 ? signatures[0]?.declaration : undefined;
  if (!call || !node || ts.isJSDocSignature(node)) {
    return undefined;
  }
  const missing = node.parameters
    .filter(({ name }) => name.getText() !== 'this')
    .slice(call.arguments.length)
    .filter((item) => !(item.questionToken ?? item.initializer ?? item.dotDotDotToken));
  const [first] = missing;
  // To leave out a destructured parameter throws.
  return first && missing.every(({ name }) => ts.isIdentifier(name))
    ? { node: first, edits: missing.map(({ name }) => insertAt(name.end, '?')) }
    : undefined;
}

/**
 * Gives a method a signature that takes the arguments that it ignores, as `onResize()` does under
 * `@HostListener('resize', ['$event'])`. A parameter for them would be in the JavaScript.
 */
export function acceptIgnoredArguments(
  { ts, checker }: TypeTools,
  flagged: ts.Node,
): DeclarationEdits | undefined {
  const call = ts.findAncestor(flagged.parent, ts.isCallExpression);
  const [signature, ...others] = call
    ? checker.getTypeAtLocation(call.expression).getCallSignatures()
    : [];
  const node = signature?.declaration;
  if (
    !call ||
    !node ||
    others.length > 0 ||
    !ts.isMethodDeclaration(node) ||
    !node.body ||
    node.typeParameters ||
    node.parameters.length >= call.arguments.length ||
    node.parameters.some(({ type, initializer }) => !type || initializer)
  ) {
    return undefined;
  }
  const modifiers = (ts.getModifiers(node) ?? [])
    .filter(({ kind }) => kind !== ts.SyntaxKind.AsyncKeyword)
    .map((modifier) => `${modifier.getText()} `);
  const parameters = [...node.parameters.map((item) => item.getText()), '..._ignored: unknown[]'];
  const result = node.type?.getText() ?? checker.typeToString(signature.getReturnType());
  const { text } = node.getSourceFile();
  const start = node.getStart();
  const indentation = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', start) + 1, start))?.[0];
  const overload = `${modifiers.join('')}${node.name.getText()}(${parameters.join(', ')}): ${result};`;
  return {
    node,
    edits: [insertAt(start, overload + detectLineEnding(text) + (indentation ?? ''))],
  };
}

/** Turns `private` into `protected` on a member that the template of its own class reads. */
export function makeProtected(
  { ts, checker }: TypeTools,
  flagged: ts.Node,
): DeclarationEdits | undefined {
  const access = getWholeAccess(ts, flagged);
  const isOwn =
    ts.isPropertyAccessExpression(access) &&
    unwrapExpression(ts, access.expression).kind === ts.SyntaxKind.ThisKeyword;
  const declarations = (isOwn && checker.getSymbolAtLocation(access.name)?.declarations) || [];
  const edits = declarations
    .flatMap((item) => (ts.canHaveModifiers(item) && ts.getModifiers(item)) || [])
    .filter(({ kind }) => kind === ts.SyntaxKind.PrivateKeyword)
    .map((keyword) => ({ start: keyword.getStart(), end: keyword.end, text: 'protected' }));
  const [node] = declarations;
  return node && edits.length > 0 ? { node, edits } : undefined;
}

/**
 * Adds the text of a plain attribute to the type of its input, as in `boolean | 'true'`. It does so
 * only if the string behaves like the value: `"true"` does, but `"false"` is truthy.
 */
export function acceptAttributeText(
  tools: TypeTools,
  flagged: ts.Node,
): DeclarationEdits | undefined {
  const { ts, checker } = tools;
  const statement = ts.findAncestor(flagged, ts.isExpressionStatement);
  const assignment = statement && unwrapExpression(ts, statement.expression);
  if (!assignment || !ts.isBinaryExpression(assignment)) {
    return undefined;
  }
  const value = unwrapExpression(ts, assignment.right);
  const target = unwrapExpression(ts, assignment.left);
  // Angular writes to a signal input as `directive.name[ɵINPUT_SIGNAL_BRAND_WRITE_TYPE]`.
  const isSignal = ts.isElementAccessExpression(target) && target.getText().includes('ɵINPUT');
  const input = isSignal ? unwrapExpression(ts, target.expression) : target;
  const declarations = ts.isPropertyAccessExpression(input)
    ? checker.getSymbolAtLocation(input.name)?.declarations
    : undefined;
  const node =
    declarations?.find(ts.isSetAccessor)?.parameters[0] ??
    declarations?.find(ts.isPropertyDeclaration);
  if (!node || !ts.isStringLiteral(value)) {
    return undefined;
  }
  const type = checker.getTypeAtLocation(ts.isParameter(node) ? node : target);
  const added = findTypeForText(tools, value.text, type, node.getSourceFile());
  const call = isSignal ? node.initializer : undefined;
  if (!added || (call && (!ts.isCallExpression(call) || (call.typeArguments?.length ?? 0) > 1))) {
    return undefined;
  }
  const written = call ? call.typeArguments?.[0] : node.type;
  const whole = `${checker.typeToString(type)} | ${added}`;
  const edit = written
    ? insertAt(written.end, ` | ${added}`)
    : call
      ? insertAt(call.expression.end, `<${whole}>`)
      : insertAt((node.questionToken ?? node.name).end, `: ${whole}`);
  return { node, edits: [edit] };
}

/** Returns the type to add for some text, if it spells a value of an input's type. */
function findTypeForText(
  tools: TypeTools,
  text: string,
  type: ts.Type,
  file: ts.SourceFile,
): string | undefined {
  const { BooleanLike, Number: NumberFlag, EnumLiteral } = tools.ts.TypeFlags;
  const members = getNonNullishMembers(tools, type);
  const isSpelt = (member: ts.Type): boolean =>
    member.isLiteral()
      ? (member.flags & EnumLiteral) !== 0 && member.value === text && /^[\w -]+$/.test(text)
      : (member.flags & BooleanLike) !== 0 && text === 'true';
  const quote = detectQuote(file.text);
  // "0" is true in a condition, and 0 is not.
  return members.some(({ flags }) => flags & NumberFlag) && Number(text)
    ? '`${number}`'
    : members.some(isSpelt)
      ? quote + text + quote
      : undefined;
}
