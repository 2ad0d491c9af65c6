import type * as ts from 'typescript';
import type { TemplateContext } from '../model/check';
import type { Attribute, Element, Expression } from '../model/template-nodes';
import {
  ancestorsOf,
  attributeOf,
  descendantsOf,
  withoutParentheses,
} from '../model/template-walk';
import { getOrCompute } from '../util/collections';
import { findAll, isAccess } from '../ngtsc/syntax';
import { isInPackage, isAnyUnknownOrGeneric, getNonNullishMembers, getPropertyType } from './types';
import { findUsesOfReadMember, findAssignedValues } from './member-assignments';

const FORMS_PACKAGE = '@angular/forms/';
export const ADDS_CONTROL = /\b(addControl|setControl|registerControl)\b/;
const FORM_DIRECTIVE = /ControlContainer|Form(Group|Array)(Name|Directive)|FormControlName/;
/** The members of a `FormGroupDirective` that give access to its form. */
const LEADS_TO_FORM = /^(form|control|formDirective|directives|addControl)$/;

const cache = new WeakMap<Expression, boolean>();

/**
 * Whether code other than the component's own uses of a form can reach that form through the
 * directives in `host`, and so add controls to it.
 *
 * @param host The element that has the `[formGroup]` binding.
 */
export function isReachableThroughDirectives(host: Element, context: TemplateContext): boolean {
  const classes = listClassAndBases(context.component, context);
  const isQueried = (name: string): boolean =>
    classes.some((item) =>
      context
        .sourceOf(item)
        .match(/(?<=['"`,]\s*)[\w$]+(?=\s*['"`,])/g)
        ?.includes(name),
    );
  const isHandedOn = (attribute: Attribute): boolean =>
    attribute.form === 'reference' &&
    attribute.value === 'ngForm' &&
    (isQueried(attribute.name) ||
      context
        .usesOf(attribute)
        .some(
          ({ parent }) =>
            parent.kind !== 'read' || (LEADS_TO_FORM.test(parent.name) && !isStatusRead(parent)),
        ));
  const inside = descendantsOf([host]).filter((node) => node.kind === 'element');
  // A component around the form can find it with a content query.
  const around = [...ancestorsOf(host)].filter((node) => node.kind === 'element');
  return (
    accessesFormDirective(context.component, context) ||
    inside.some(({ attributes }) => attributes.some(isHandedOn)) ||
    [...inside, ...around].some((element) =>
      context
        .directivesOf(element)
        .some(({ declaration }) => accessesFormDirective(declaration, context)),
    )
  );
}

/** Whether a template only reads a flag of a form, as in `directive.form.valid`. */
function isStatusRead({ parent }: Expression): boolean {
  return (
    parent.kind === 'read' && /^((in)?valid|dirty|pristine|(un)?touched|value)$/.test(parent.name)
  );
}

/** Whether a class of the app or of a third party injects or queries a form's directive. */
function accessesFormDirective(
  declaration: ts.ClassDeclaration,
  context: TemplateContext,
): boolean {
  const { checker } = context;
  // A function may inject the directive, in which case only the property's type shows it.
  const holdsDirective = (member: ts.ClassElement): boolean =>
    context.ts.isPropertyDeclaration(member) &&
    getPropertyType(context, checker.getTypeAtLocation(member), 'formDirective') !== undefined;
  return (isInPackage(declaration, '@angular/') ? [] : listClassAndBases(declaration, context))
    .filter((item) => !isInPackage(item, '@angular/'))
    .some((item) => {
      const text = context.sourceOf(item);
      return (
        FORM_DIRECTIVE.test(text) || ADDS_CONTROL.test(text) || item.members.some(holdsDirective)
      );
    });
}

function listClassAndBases(
  declaration: ts.ClassDeclaration,
  { ts, checker }: TemplateContext,
): ts.ClassLikeDeclaration[] {
  const classes = new Set<ts.ClassLikeDeclaration>([declaration]);
  // Going by members also finds the classes that a mixin adds.
  for (const { valueDeclaration } of checker.getTypeAtLocation(declaration).getProperties()) {
    const owner = ts.findAncestor(valueDeclaration, ts.isClassLike);
    if (owner) {
      classes.add(owner);
    }
  }
  // A Set's iterator also visits the classes that the loop adds.
  for (const item of classes) {
    for (const base of checker.getTypeAtLocation(item).getBaseTypes() ?? []) {
      base
        .getSymbol()
        ?.declarations?.filter(ts.isClassLike)
        .forEach((node) => classes.add(node));
    }
  }
  return [...classes];
}

/**
 * Whether a form has only the controls that its type declares. That is so if the component builds
 * the form from literals, adds no controls, and never passes the form to code that could add some.
 *
 * @param form The expression bound to `[formGroup]`.
 */
export function hasOnlyDeclaredControls(form: Expression, context: TemplateContext): boolean {
  return getOrCompute(cache, form, () => computeHasOnlyDeclaredControls(form, context));
}

function computeHasOnlyDeclaredControls(form: Expression, context: TemplateContext): boolean {
  const { ts, checker, component } = context;
  let root = withoutParentheses(form);
  while (root.kind === 'read' && root.operands[0]) {
    root = root.operands[0];
  }
  const member = findUsesOfReadMember(root, context);
  const values = member && findAssignedValues(member, context);
  if (!member || !values?.length || ADDS_CONTROL.test(component.getSourceFile().text)) {
    return false;
  }
  // `get()` and `at()` return an AbstractControl, which may be a group.
  const mayHoldControls = (type: ts.Type | undefined): boolean =>
    !type ||
    isAnyUnknownOrGeneric(context, type) ||
    getNonNullishMembers(context, type).some(
      (part) => part.getProperty('controls') ?? part.getSymbol()?.name === 'AbstractControl',
    );
  const isFromForms = (node: ts.CallExpression | ts.NewExpression): boolean => {
    const declaration = checker.getResolvedSignature(node)?.declaration;
    return declaration !== undefined && isInPackage(declaration, FORMS_PACKAGE);
  };
  const isBuiltFromLiterals = (value: ts.Expression): boolean => {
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
    const addsNoUnknownControls = (part: ts.Expression): boolean =>
      ts.isCallOrNewExpression(part)
        ? isFromForms(part) || !mayHoldControls(checker.getTypeAtLocation(part))
        : !ts.isSpreadAssignment(part) && !mayHoldControls(checker.getTypeAtLocation(part));
    return (
      ts.isCallOrNewExpression(value) &&
      parts.every(addsNoUnknownControls) &&
      value.arguments?.[0]?.kind !== ts.SyntaxKind.Identifier
    );
  };
  const escapesFromSource = (use: ts.Node): boolean => {
    const { parent } = use;
    const isChained =
      ts.isParenthesizedExpression(parent) ||
      ts.isNonNullExpression(parent) ||
      ((isAccess(ts, parent) || ts.isCallExpression(parent)) && parent.expression === use);
    if (isChained) {
      return escapesFromSource(parent);
    }
    const isAssigned = ts.isBinaryExpression(parent) && parent.left === use;
    const isControls = /\bcontrols$/.test(use.getText());
    return isAssigned
      ? /\bcontrols\b/.test(use.getText()) &&
          parent.operatorToken.kind === ts.SyntaxKind.EqualsToken
      : !ts.isExpressionStatement(parent) &&
          (isControls || mayHoldControls(checker.getTypeAtLocation(use)));
  };
  const escapesFromTemplate = (use: Expression): boolean => {
    const consumer = use.parent;
    if (consumer.kind === 'attribute') {
      const directives =
        consumer.parent.kind === 'element' ? context.directivesOf(consumer.parent) : [];
      const isCustomInput = directives.some(
        ({ inputs, declaration }) =>
          inputs.has(consumer.name) && !isInPackage(declaration, '@angular/'),
      );
      return isCustomInput && mayHoldControls(context.typeOf(use));
    }
    if (consumer.kind === 'block' || consumer.kind === 'text' || consumer.kind === 'element') {
      return false;
    }
    const isCast =
      consumer.kind === 'call' &&
      consumer.operands[0] !== use &&
      /^\$any\b/.test(context.textOf(consumer));
    const isArgument = consumer.kind === 'call' && consumer.operands[0] !== use;
    return (
      isCast || (isArgument ? mayHoldControls(context.typeOf(use)) : escapesFromTemplate(consumer))
    );
  };
  const host = form.parent.parent;
  return (
    values.every(isBuiltFromLiterals) &&
    !member.inSource.some(escapesFromSource) &&
    !member.inTemplate.some(escapesFromTemplate) &&
    !(host?.kind === 'element' && isReachableThroughDirectives(host, context))
  );
}

/**
 * Returns the value of `formControlName`, `formGroupName` or `formArrayName`, if it is a constant
 * string.
 */
export function getControlName({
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
export function findEnclosingForm(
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
    path.unshift(...(nested ? [getControlName(nested)] : []));
  }
  return undefined;
}

/** Returns the type of the control that a path of control names leads to. */
export function getControlType(
  form: Expression,
  path: readonly (string | undefined)[],
  context: TemplateContext,
): ts.Type | undefined {
  return path.reduce((parent, name) => {
    const controls = parent && getPropertyType(context, parent, 'controls');
    return (
      controls?.getNumberIndexType() ??
      (controls && name !== undefined ? getPropertyType(context, controls, name) : undefined)
    );
  }, context.typeOf(form));
}
