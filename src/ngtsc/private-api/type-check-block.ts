// Angular checks a template by generating a TypeScript function for it, the type-check block.
import type * as ts from 'typescript';
import type { Splice } from '../../util/files/splice';
import { findAll, isAccess } from '../syntax';
import type { Ts } from '../toolchain';

/** The marker comments that Angular writes into a type-check block. */
export const MARKERS = {
  /** Matches one or more consecutive marker comments. */
  sequence: /(?: ?\/\*[\w:,]+\*\/)+/g,
  /** Matches the marker with the template offsets that the preceding code was generated for. */
  span: /\/\*(\d+),(\d+)\*\//g,
  /** The marker after code whose errors Angular discards. */
  ignore: '/*D:ignore*/',
  /** The marker of the statement that checks the host bindings. */
  host: '/*hostBindingsBlockGuard*/',
  /** Matches the name of a generated variable, such as `_t1`. This is not a comment. */
  variable: /(?<![.\w$"'])_t\d+\b/g,
} as const;

/**
 * Returns the `a!.b` from the conditional that Angular before 22 generates for `a?.b`. Any other
 * node is returned unchanged.
 */
export function unwrapOptionalChain(ts: Ts, generated: ts.Node): ts.Node {
  return ts.isConditionalExpression(generated) ? generated.whenTrue : generated;
}

/**
 * Returns the edits that turn `0 as any ? a!.b : undefined` back into `a?.b`. Angular before 22
 * generates the first form, which no condition can narrow.
 */
export function createOptionalChainEdits(ts: Ts, section: ts.Node): Splice[] {
  return findAll(ts, section, ts.isConditionalExpression).flatMap((node) => {
    const { condition, whenTrue: access, whenFalse } = node;
    const isChain =
      ts.isAsExpression(condition) &&
      whenFalse.getText() === 'undefined' &&
      (isAccess(ts, access) || ts.isCallExpression(access));
    if (!isChain || !ts.isNonNullExpression(access.expression)) {
      return [];
    }
    const { end } = access.expression;
    return [
      { start: node.getStart(), end: access.getStart(), text: '' },
      { start: end - 1, end, text: ts.isPropertyAccessExpression(access) ? '?' : '?.' },
      { start: node.colonToken.getStart(), end: node.end, text: '' },
    ];
  });
}
