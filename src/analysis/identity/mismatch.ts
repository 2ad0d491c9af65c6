import type * as ts from 'typescript';
import { getCodeFamily } from '../../model/code-families';
import { isAssignable } from '../../ngtsc/private-api/checker';
import { type Compilation, getComponentFile } from '../../ngtsc/private-api/compilation';
import { findDiagnosticNode } from '../../ngtsc/template/generated-code';
import { getDiagnosticCode } from '../../ngtsc/to-finding';
import type { Ts } from '../../ngtsc/toolchain';

/** The families of "… is not assignable to …" and "No overload matches this call". */
const MISMATCH_FAMILIES = ['TS2322', 'TS2769'];

/**
 * Computes `Identity.mismatch`. For a `number | null` that is passed as a `number` it returns `null`,
 * and for a `User | null` it returns `null object`. Returns undefined for other kinds of error.
 */
export function describeMismatch(
  program: Compilation,
  diagnostic: ts.Diagnostic,
): string | undefined {
  const { ts } = program.toolchain;
  const isMismatch = MISMATCH_FAMILIES.includes(getCodeFamily(getDiagnosticCode(diagnostic)));
  const flagged = isMismatch ? findDiagnosticNode(program, diagnostic) : undefined;
  const value = flagged && findMismatchedValue(ts, flagged);
  if (!value) {
    return undefined;
  }
  const isGenerated = getComponentFile(diagnostic) !== undefined;
  const checker = (
    isGenerated ? program.current : program.getProgramFor(value.getSourceFile())
  ).getTypeChecker();
  const [source, target] = [checker.getTypeAtLocation(value), checker.getContextualType(value)];
  const members = source.isUnion() ? source.types : [source];
  const misfits = members.filter((member) => !target || !isAssignable(checker, member, target));
  const kinds = (misfits.length > 0 ? misfits : members).map((type) => getTypeKind(ts, type));
  return [...new Set(kinds)].sort().join(' ');
}

/** Finds the value that an error is about. For an assignment, TypeScript flags the target instead. */
export function findMismatchedValue(ts: Ts, flagged: ts.Node): ts.Expression | undefined {
  if (ts.isSourceFile(flagged)) {
    return undefined;
  }
  if (ts.isReturnStatement(flagged)) {
    return flagged.expression;
  }
  const { parent } = flagged;
  const { name, initializer } = parent as { name?: ts.Node; initializer?: ts.Expression };
  if (name === flagged && initializer) {
    return initializer;
  }
  if (ts.isParameter(flagged)) {
    return flagged.initializer;
  }
  const isAssigned =
    ts.isBinaryExpression(parent) &&
    parent.left === flagged &&
    parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  // `ts.isExpression` is also true for a name, which is what a shorthand property needs.
  return isAssigned ? parent.right : ts.isExpression(flagged) ? flagged : undefined;
}

/** Names the kind of a type. The kinds are coarse, so that renaming a type does not change them. */
function getTypeKind({ TypeFlags }: Ts, { flags }: ts.Type): string {
  const kinds = [
    // Angular 22 changed the result of `a?.b` from null to undefined.
    [TypeFlags.Null | TypeFlags.Undefined | TypeFlags.Void, 'null'],
    [TypeFlags.StringLike, 'string'],
    [TypeFlags.NumberLike | TypeFlags.BigIntLike, 'number'],
    [TypeFlags.BooleanLike, 'boolean'],
    [TypeFlags.Unknown, 'unknown'],
  ] as const;
  return kinds.find(([kindFlags]) => flags & kindFlags)?.[1] ?? 'object';
}
