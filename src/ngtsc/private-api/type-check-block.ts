// Angular checks a template by generating a TypeScript function for it, the type-check block.
import type * as ts from 'typescript';
import type { Splice } from '../../util/files/splice';
import { findAll, isAccess } from '../syntax';
import type { Ts } from '../toolchain';

/** The comments by which Angular marks the code that it generates to check a template. */
export const MARKS = {
  /** One or more in a row. */
  run: /(?: ?\/\*[\w:,]+\*\/)+/g,
  span: /\/\*(\d+),(\d+)\*\//g,
  ignore: '/*D:ignore*/',
  host: '/*hostBindingsBlockGuard*/',
  /** Not a comment: the names of the variables in that code. */
  variable: /(?<![.\w$"'])_t\d+\b/g,
} as const;

/** Returns the `a!.b` in the conditional that Angular before 22 generates for `a?.b`, or else the node itself. */
export function unwrapOptionalChain(ts: Ts, generated: ts.Node): ts.Node {
  return ts.isConditionalExpression(generated) ? generated.whenTrue : generated;
}

/**
 * Before 22, Angular writes `a?.b` as `0 as any ? a!.b : undefined`, which no test narrows. These
 * edits make it the optional chain that it stands for.
 */
export function optionalChainsIn(ts: Ts, section: ts.Node): Splice[] {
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
