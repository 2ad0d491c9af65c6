import type * as ts from 'typescript';
import type { Directive, TemplateContext } from '../model/check';
import type { Attribute, Element, Expression } from '../model/template-nodes';
import {
  ancestorsOf,
  attributeOf,
  descendantsOf,
  withoutParentheses,
} from '../model/template-walk';
import { remembered } from '../util/collections';
import { findAll, isAccess } from '../ngtsc/syntax';
import { isInPackage, isOpen, presentParts, propertyType } from './types';
import { ownMemberOf, valuesOf } from './writers';

const FORMS = '@angular/forms/';
export const ADDS_CONTROL = /\b(addControl|setControl|registerControl)\b/;
const REACHES_FORM = /ControlContainer|FormGroup(Name|Directive)|FormArray(Name|Directive)/;

const cache = new WeakMap<Expression, boolean>();

/** Whether a directive of the app or of a third party can access the form that encloses it. */
export function reachesForm({ declaration }: Directive, context: TemplateContext): boolean {
  const text = isInPackage(declaration, '@angular/') ? '' : context.sourceOf(declaration);
  return REACHES_FORM.test(text) || ADDS_CONTROL.test(text);
}

/**
 * Whether a form has only the controls that its type declares. That is so if the component builds
 * the form from literals, adds no controls, and never passes the form to code that could add some.
 *
 * @param form The expression bound to `[formGroup]`.
 */
export function isClosedForm(form: Expression, context: TemplateContext): boolean {
  return remembered(cache, form, () => judge(form, context));
}

function judge(form: Expression, context: TemplateContext): boolean {
  const { ts, checker, component } = context;
  let root = withoutParentheses(form);
  while (root.kind === 'read' && root.operands[0]) {
    root = root.operands[0];
  }
  const member = ownMemberOf(root, context);
  const values = member && valuesOf(member, context);
  if (!member || !values?.length || ADDS_CONTROL.test(component.getSourceFile().text)) {
    return false;
  }
  // `get()` and `at()` return an AbstractControl, which may be a group.
  const mayHoldControls = (type: ts.Type | undefined): boolean =>
    !type ||
    isOpen(context, type) ||
    presentParts(context, type).some(
      (part) => part.getProperty('controls') ?? part.getSymbol()?.name === 'AbstractControl',
    );
  const isFromForms = (node: ts.CallExpression | ts.NewExpression): boolean => {
    const declaration = checker.getResolvedSignature(node)?.declaration;
    return declaration !== undefined && isInPackage(declaration, FORMS);
  };
  const isBuiltHere = (value: ts.Expression): boolean => {
    const parts = findAll(
      ts,
      value,
      (node): node is ts.Expression =>
        ts.isCallOrNewExpression(node) ||
        ts.isAssertionExpression(node) ||
        ts.isSpreadAssignment(node) ||
        ts.isShorthandPropertyAssignment(node) ||
        (ts.isPropertyAssignment(node.parent) && node.parent.initializer === node),
    );
    const isOwn = (part: ts.Expression): boolean =>
      ts.isCallOrNewExpression(part)
        ? isFromForms(part) || !mayHoldControls(checker.getTypeAtLocation(part))
        : !ts.isSpreadAssignment(part) && !mayHoldControls(checker.getTypeAtLocation(part));
    return (
      ts.isCallOrNewExpression(value) &&
      parts.every(isOwn) &&
      value.arguments?.[0]?.kind !== ts.SyntaxKind.Identifier
    );
  };
  const leavesSource = (use: ts.Node): boolean => {
    const { parent } = use;
    const isFollowed =
      ts.isParenthesizedExpression(parent) ||
      ts.isNonNullExpression(parent) ||
      ((isAccess(ts, parent) || ts.isCallExpression(parent)) && parent.expression === use);
    if (isFollowed) {
      return leavesSource(parent);
    }
    const isSet = ts.isBinaryExpression(parent) && parent.left === use;
    const isControls = /\bcontrols$/.test(use.getText());
    return isSet
      ? /\bcontrols\b/.test(use.getText()) &&
          parent.operatorToken.kind === ts.SyntaxKind.EqualsToken
      : !ts.isExpressionStatement(parent) &&
          (isControls || mayHoldControls(checker.getTypeAtLocation(use)));
  };
  const leavesTemplate = (use: Expression): boolean => {
    const user = use.parent;
    if (user.kind === 'attribute') {
      const owners = user.parent.kind === 'element' ? context.directivesOf(user.parent) : [];
      const isTaken = owners.some(
        ({ inputs, declaration }) =>
          inputs.has(user.name) && !isInPackage(declaration, '@angular/'),
      );
      return isTaken && mayHoldControls(context.typeOf(use));
    }
    if (user.kind === 'block' || user.kind === 'text' || user.kind === 'element') {
      return false;
    }
    const isCast =
      user.kind === 'call' && user.operands[0] !== use && /^\$any\b/.test(context.textOf(user));
    const isArgument = user.kind === 'call' && user.operands[0] !== use;
    return isCast || (isArgument ? mayHoldControls(context.typeOf(use)) : leavesTemplate(user));
  };
  const host = form.parent.parent;
  const inside = descendantsOf(host ? [host] : []).filter((node) => node.kind === 'element');
  return (
    values.every(isBuiltHere) &&
    !member.inSource.some(leavesSource) &&
    !member.inTemplate.some(leavesTemplate) &&
    !inside.some((element) =>
      context.directivesOf(element).some((item) => reachesForm(item, context)),
    )
  );
}

/**
 * Returns the value of `formControlName`, `formGroupName` or `formArrayName`, if it is a constant
 * string.
 */
export function controlNameIn({
  form,
  value,
  expressions: [expression],
}: Attribute): string | undefined {
  const bound = form === 'bound' && expression?.kind === 'literal' ? expression.value : undefined;
  return form === 'static' ? value : typeof bound === 'string' ? bound : undefined;
}

/**
 * Finds the nearest `[formGroup]` or `[formArray]` around an element. Returns its expression and
 * the names of the nested groups and arrays in between. A name that is not constant is undefined.
 */
export function formAround(
  element: Element,
): { form: Expression; path: (string | undefined)[] } | undefined {
  const path: (string | undefined)[] = [];
  for (const outer of [...ancestorsOf(element)].filter((node) => node.kind === 'element')) {
    const form = (attributeOf(outer, 'formGroup') ?? attributeOf(outer, 'formArray'))
      ?.expressions[0];
    const nested = attributeOf(outer, 'formGroupName') ?? attributeOf(outer, 'formArrayName');
    if (form) {
      return { form, path };
    }
    path.unshift(...(nested ? [controlNameIn(nested)] : []));
  }
  return undefined;
}

/** Returns the type of the control that a path of control names leads to. */
export function controlTypeAt(
  form: Expression,
  path: readonly (string | undefined)[],
  context: TemplateContext,
): ts.Type | undefined {
  return path.reduce((parent, name) => {
    const controls = parent && propertyType(context, parent, 'controls');
    return (
      controls?.getNumberIndexType() ??
      (controls && name !== undefined ? propertyType(context, controls, name) : undefined)
    );
  }, context.typeOf(form));
}
