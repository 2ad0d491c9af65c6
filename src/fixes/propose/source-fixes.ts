import type * as ts from 'typescript';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import { getImportedName } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { insertAt, type Splice } from '../../util/files/splice';
import { detectQuote } from '../../util/files/text';
import { isRequiredInput } from '../flow/graph';

/** A fix within one file. */
export interface LocalFix {
  readonly isSafe: boolean;
  readonly edits: readonly Splice[];
  /** Edits that `--fix-unsafe` prefers. */
  readonly bolder?: readonly Splice[] | undefined;
}

const QUERY_DECORATOR = /^(View|Content)Child(ren)?$/;

export function addOverride(ts: Ts, flagged: ts.Node): LocalFix | undefined {
  const member = ts.findAncestor(
    flagged,
    (node) => ts.isClassElement(node) || ts.isParameter(node),
  );
  if (!member || !ts.canHaveModifiers(member)) {
    return undefined;
  }
  // `override` must come before these tokens, and before the name.
  const tokensAfterOverride = ['readonly', 'async', 'accessor', 'get', 'set', '*'];
  const next = [...(ts.getModifiers(member) ?? []), ...member.getChildren()].find(
    (node) =>
      tokensAfterOverride.includes(ts.tokenToString(node.kind) ?? '') ||
      node === (member as ts.NamedDeclaration).name,
  );
  return next && { isSafe: true, edits: [insertAt(next.getStart(), 'override ')] };
}

/** Rewrites `a.b` to `a['b']`, with the kind of quote that the file's imports use. */
export function useBrackets(ts: Ts, name: ts.Node): LocalFix | undefined {
  const access = name.parent;
  if (!ts.isPropertyAccessExpression(access) || access.name !== name) {
    return undefined;
  }
  const file = name.getSourceFile();
  const quote = detectQuote(file.text);
  const dot =
    access.questionDotToken?.end ??
    access
      .getChildren()
      .find(({ kind }) => kind === ts.SyntaxKind.DotToken)
      ?.getStart();
  const isAdjacent = dot !== undefined && /^\.?\s*$/.test(file.text.slice(dot, name.getStart()));
  // A line that starts with a bracket reads as a new statement, so the bracket moves up.
  const { end } = access.expression;
  const start = /^\s*$/.test(file.text.slice(end, dot)) ? end : dot;
  return isAdjacent && start !== undefined
    ? {
        isSafe: true,
        edits: [{ start, end: name.end, text: `[${quote}${name.getText()}${quote}]` }],
      }
    : undefined;
}

/**
 * Adds `?` to an uninitialised property, in the hope that no code relies on its value. For a
 * property that Angular sets, it offers `!` as an unsafe fix: instead of `?` on a required input,
 * and as an alternative on a query.
 */
export function markOptional(program: Compilation, flagged: ts.Node): LocalFix | undefined {
  const { ts } = program.toolchain;
  const property = ts.findAncestor(flagged, ts.isPropertyDeclaration);
  if (!property || ts.isAutoAccessorPropertyDeclaration(property)) {
    return undefined;
  }
  const isQuery = ts
    .getDecorators(property)
    ?.some(
      ({ expression }) =>
        ts.isCallExpression(expression) &&
        QUERY_DECORATOR.test(getImportedName(ts, expression.expression, '@angular/core') ?? ''),
    );
  const assertionEdits = [insertAt(property.name.end, '!')];
  return isRequiredInput(program, property)
    ? { isSafe: false, edits: assertionEdits }
    : {
        isSafe: true,
        edits: [insertAt(property.name.end, '?')],
        bolder: isQuery ? assertionEdits : undefined,
      };
}
