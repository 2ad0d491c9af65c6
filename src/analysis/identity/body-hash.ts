import type * as ts from 'typescript';
import { createExcerpt, extractWords, hashWords, NO_BODY_HASH } from '../../model/identity';
import {
  findAll,
  getDeclarationName,
  listDeclaredNames,
  unwrapExpression,
} from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { getOrCompute } from '../../util/collections';

const MAX_WORDS = 200;
const HASH_LENGTH = 6;
/** Matches the words that say nothing about which function a body belongs to. */
const COMMON_WORD = /^(_|\d|const|false|let|null|return|this|true|undefined|void|)$/;

const hashes = new WeakMap<ts.Node, string>();

/** Finds the function that a declaration is or holds, such as the callback of `it('…', () => {})`. */
export function findDeclaredFunction(
  ts: Ts,
  declaration: ts.Node,
): (ts.SignatureDeclaration & { body: ts.Node }) | undefined {
  const { initializer } = declaration as { initializer?: ts.Expression };
  const value = ts.isCallExpression(declaration) ? declaration.arguments[1] : initializer;
  const node = value ? unwrapExpression(ts, value) : declaration;
  return ts.isFunctionLike(node) && 'body' in node && node.body
    ? (node as ts.SignatureDeclaration & { body: ts.Node })
    : undefined;
}

/** Computes `Identity.body` for a finding in a declaration. Renaming the declaration keeps it. */
export function hashDeclaration(ts: Ts, declaration: ts.Node): string {
  const fn = findDeclaredFunction(ts, declaration);
  if (fn) {
    return getOrCompute(hashes, fn, () => hashCode(fn.body.getText(), listLocalNames(ts, fn)));
  }
  const { initializer } = declaration as { initializer?: ts.Node };
  const type = [declaration, declaration.parent].find(
    (node) => ts.isClassLike(node) || ts.isInterfaceDeclaration(node),
  );
  return type
    ? getOrCompute(hashes, type, () => hashMemberNames(type.members))
    : getOrCompute(hashes, declaration, () => hashCode(initializer?.getText() ?? ''));
}

/** Hashes the first words of some code or markup. Renaming one of `localNames` keeps the hash. */
export function hashCode(source: string, localNames: readonly string[] = []): string {
  const locals = new Set(localNames);
  const words = extractWords(createExcerpt(source, MAX_WORDS))
    .split(' ')
    .map((word) => (locals.has(word) ? '_' : word));
  return words.every((word) => COMMON_WORD.test(word))
    ? NO_BODY_HASH
    : hashWords(words.join(' '), HASH_LENGTH);
}

function hashMemberNames(members: readonly ts.NamedDeclaration[]): string {
  const names = members.map(getDeclarationName).filter(Boolean).sort();
  // Unrelated classes often have one member name in common.
  return names.length < 2 ? NO_BODY_HASH : hashWords(names.join(' '), HASH_LENGTH);
}

function listLocalNames(ts: Ts, fn: ts.Node): string[] {
  return findAll(ts, fn, (node) => ts.isParameter(node) || ts.isVariableDeclaration(node)).flatMap(
    (node) => listDeclaredNames(ts, node),
  );
}
