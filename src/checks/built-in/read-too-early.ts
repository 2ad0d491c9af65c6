import type * as ts from 'typescript';
import { getBuiltInTools } from '../../analysis/built-in-tools';
import { getCalledCoreFunction } from '../../analysis/injection-context';
import { isAssignedInClass } from '../../analysis/member-assignments';
import {
  findDecorator,
  type FollowedStep,
  followConstruction,
  getOwnMemberName,
  isAlwaysRendered,
  isCallee,
  isDereferenced,
  LIFECYCLE_HOOKS,
  listHookRuns,
} from '../../analysis/timing/runs';
import { defineCheck, type SourceContext } from '../../model/check';
import { ancestorsOf, descendantsOf } from '../../model/template-walk';
import { getDeclarationName } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';

/** The hooks that run before the content's queries have results, and before the view's have. */
const BEFORE_CONTENT = ['ngOnChanges', 'ngOnInit', 'ngDoCheck'];
const BEFORE_VIEW = [...BEFORE_CONTENT, 'ngAfterContentInit', 'ngAfterContentChecked'];
const REQUIRED_INPUT = /^(input|model)\.required$/;

/** A member that Angular sets some time after construction. */
interface LateMember {
  readonly kind: 'input' | 'query';
  /** The code of the error that a signal throws. A plain property is undefined instead. */
  readonly error: string | undefined;
  /** The hooks that still come too early. */
  readonly earlyHooks: readonly string[];
  readonly advice: string;
}

export const readTooEarly = defineCheck({
  name: 'readTooEarly',
  docs: {
    group: 'correctness',
    description: 'An input or a query that is read before it has a value (NG0950, NG0951).',
  },
  isLocal: true,
  yieldsTo: ['NG8118'],
  visitor: {
    directive({ declaration }, context) {
      const { ts } = context;
      const members = new Map(
        declaration.members
          .filter(ts.isPropertyDeclaration)
          .map((member) => [getDeclarationName(member), readLateMember(member, context)]),
      );
      if (![...members.values()].some(Boolean)) {
        return;
      }
      const construction = followConstruction(ts, declaration);
      const reported = new Set<string>();
      for (const run of [construction, ...listHookRuns(ts, declaration)]) {
        for (const step of run.steps.filter(({ isAfterAwait }) => !isAfterAwait)) {
          const { node } = step;
          // The view exists from here on.
          if (ts.isPropertyAccessExpression(node) && node.name.text === 'detectChanges') {
            return;
          }
          const name = getOwnMemberName(ts, node) ?? '';
          const member = members.get(name);
          const isEarly = run === construction || member?.earlyHooks.includes(run.name);
          if (member && isEarly && needsValue(ts, step, member) && !reported.has(name)) {
            reported.add(name);
            if (member.error ?? !isAssignedInClass(ts, declaration, name)) {
              context.report({
                at: node,
                message: `This runs in ${run.name}, where the ${member.kind} '${name}' has no value, so it ${member.error ? `throws ${member.error}` : 'is undefined'}. ${member.advice}`,
                isLikelyBug: true,
              });
            }
          }
        }
      }
    },
    expression(node, context) {
      const receiver = node.operands.at(0);
      if (node.kind !== 'read' || receiver?.kind !== 'read' || !isCallee(node)) {
        return;
      }
      const reference = context.declarationOf(receiver);
      const member =
        reference?.form === 'reference' && node.end < reference.parent.start
          ? context.symbolOf(node)?.valueDeclaration
          : undefined;
      const { ts } = context;
      const value = member && ts.isPropertyDeclaration(member) ? member.initializer : undefined;
      if (
        value &&
        REQUIRED_INPUT.test(getCalledCoreFunction(ts, value) ?? '') &&
        isAlwaysRendered(node)
      ) {
        context.report({
          at: node,
          message: `Angular evaluates this before it sets the input '${node.name}' further down, so it throws NG0950. Move it below that element, or read the value that you pass.`,
          isLikelyBug: true,
        });
      }
    },
  },
});

/** Whether a step always reads a member, and cannot do without its value. */
function needsValue(
  ts: Ts,
  { node, isCertain, isDirect }: FollowedStep,
  { error, kind }: LateMember,
): boolean {
  const { parent } = node;
  const isCopied =
    ts.isBinaryExpression(parent) &&
    parent.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
    parent.right === node;
  return (
    isCertain &&
    (error
      ? ts.isCallExpression(parent) && parent.expression === node
      : isDereferenced(ts, node) || (isCopied && isDirect && kind === 'query'))
  );
}

function readLateMember(
  member: ts.PropertyDeclaration,
  context: SourceContext,
): LateMember | undefined {
  const { ts } = context;
  const { initializer } = member;
  const call = initializer
    ? ts.isCallExpression(initializer) && initializer
    : findDecorator(ts, member, /^(Input|(View|Content)Child(ren)?)$/);
  const name = call ? (getCalledCoreFunction(ts, call) ?? '') : '';
  if (name === 'Input' || REQUIRED_INPUT.test(name)) {
    const advice = 'Read it in ngOnInit, or in a computed or an effect.';
    return { kind: 'input', error: initializer && 'NG0950', earlyHooks: [], advice };
  }
  if (!call || !(initializer ? /^(view|content)Child\.required$/.test(name) : name)) {
    return undefined;
  }
  const [target, options] = call.arguments;
  const isView = /^view/i.test(name);
  // Signal queries and static queries find their target early, unless it is in a block.
  const isEarly =
    initializer !== undefined || /\bstatic\b(?!: *false)|^[^{]/.test(options?.getText() ?? '');
  const isInBlock = isEarly && isView && target && isOnlyInBlocks(target, member, context);
  const later = isView ? 'ngAfterViewInit' : 'ngAfterContentInit';
  return {
    kind: 'query',
    error: initializer && 'NG0951',
    earlyHooks:
      isInBlock && !initializer
        ? LIFECYCLE_HOOKS
        : isEarly && !isInBlock
          ? []
          : isView
            ? BEFORE_VIEW
            : BEFORE_CONTENT,
    advice:
      isInBlock && !initializer
        ? `A static query never finds what is inside a block or a template. Remove 'static', and read it in ${later}.`
        : `Read it in ${later}.`,
  };
}

/** Whether each reference that a view query names is inside a block or a template. */
function isOnlyInBlocks(
  target: ts.Expression,
  member: ts.PropertyDeclaration,
  context: SourceContext,
): boolean {
  const { ts } = context;
  const owner = member.parent as ts.ClassDeclaration;
  const references = ts.isStringLiteralLike(target)
    ? descendantsOf(getBuiltInTools(context).readTemplate(owner))
        .filter((node) => node.kind === 'attribute')
        .filter(({ form, name }) => form === 'reference' && name === target.text)
    : [];
  return (
    references.length > 0 &&
    references.every(({ parent }) =>
      [...ancestorsOf(parent)].some(
        (outer) =>
          outer.kind === 'block' || (outer.kind === 'element' && outer.name === 'ng-template'),
      ),
    )
  );
}
