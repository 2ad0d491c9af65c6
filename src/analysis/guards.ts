import type * as ts from 'typescript';
import type { SourceContext } from '../model/check';
import { findAll } from '../ngtsc/syntax';

export const CONTEXT_GUARD = 'ngTemplateContextGuard';
export const INPUT_GUARD_PREFIX = 'ngTemplateGuard_';

export function isStatic({ ts }: Pick<SourceContext, 'ts'>, member: ts.ClassElement): boolean {
  return (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) !== 0;
}

/**
 * Finds the `createEmbeddedView` calls with which a structural directive renders its injected
 * `TemplateRef`, each with its context argument.
 */
export function findEmbeddedViewCalls(
  context: Pick<SourceContext, 'ts' | 'checker'>,
  directive: ts.ClassDeclaration,
): { call: ts.CallExpression; passed: ts.Expression | undefined }[] {
  const { ts, checker } = context;
  const isInjectedTemplateRef = (node: ts.Expression | undefined): boolean => {
    const declaration = node && checker.getSymbolAtLocation(node)?.valueDeclaration;
    const isProvided =
      declaration &&
      (ts.isParameter(declaration)
        ? ts.isConstructorDeclaration(declaration.parent)
        : /=\s*inject\b/.test(declaration.getText()));
    return isProvided === true && /\bTemplateRef\b/.test(declaration.getText());
  };
  return findAll(ts, directive, ts.isCallExpression).flatMap((call) => {
    const { expression: callee, arguments: args } = call;
    if (!ts.isPropertyAccessExpression(callee) || callee.name.text !== 'createEmbeddedView') {
      return [];
    }
    return isInjectedTemplateRef(args[0])
      ? [{ call, passed: args[1] }]
      : isInjectedTemplateRef(callee.expression)
        ? [{ call, passed: args[0] }]
        : [];
  });
}

/**
 * Whether a context argument has anything for a template to read: it is present, and is not `null`,
 * `undefined` or `{}`.
 */
export function isNonEmptyContext(
  { ts }: Pick<SourceContext, 'ts'>,
  passed: ts.Expression | undefined,
): passed is ts.Expression {
  return (
    passed !== undefined &&
    !/^(null|undefined)$/.test(passed.getText()) &&
    !(ts.isObjectLiteralExpression(passed) && passed.properties.length === 0)
  );
}
