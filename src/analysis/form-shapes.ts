import type * as ts from 'typescript';
import type { Directive, TemplateContext } from '../model/check';
import type { Element, Expression, Span } from '../model/template-nodes';
import { descendantsOf } from '../model/template-walk';
import { isWrapper, getDeclarationName, unwrapExpression } from '../ngtsc/syntax';
import {
  ADDS_CONTROL,
  getControlName,
  findEnclosingForm,
  isReachableThroughDirectives,
} from './forms';
import { isInPackage } from './types';
import { classifySourceUse, classifyTemplateUse } from './value-uses';
import { findUsesOfMember, findAssignedValues, type MemberUses } from './member-assignments';

/**
 * The structure of a `FormGroup` as the code builds it. In `controls`, a `FormControl`, a
 * `FormArray` or a value that cannot be analyzed maps to undefined.
 */
interface FormGroupShape {
  readonly controls: Map<string, FormGroupShape | undefined>;
  /** Whether the group is passed to other code, which could add controls to it. */
  mayGainControls: boolean;
}

/** A control name that is looked up in a form group that has no such control. */
export interface MissingControl {
  readonly at: Span | ts.Node;
  readonly name: string;
  /** The names of the controls that the group does have. */
  readonly known: readonly string[];
  /** Whether the lookup comes from a directive such as `formControlName`. */
  readonly isBinding: boolean;
}

/**
 * One step in a chain such as `form.get('a').value`: a property access, an element access, or a
 * call with its first argument.
 */
interface AccessStep {
  readonly kind: 'member' | 'call';
  /** The property name, or the path passed to the call. Undefined if it is not constant. */
  readonly names: readonly string[] | undefined;
  readonly at: Span | ts.Node;
}

const CONTROL_NAME_DIRECTIVES = ['formControlName', 'formGroupName', 'formArrayName'];

/**
 * Finds lookups of controls that do not exist. Considers only forms that the component builds
 * itself and never adds controls to.
 */
export function findMissingControls(context: TemplateContext): MissingControl[] {
  const { ts, checker, component } = context;
  if (
    ADDS_CONTROL.test(component.getSourceFile().text) ||
    !/form/i.test(component.getSourceFile().text)
  ) {
    return [];
  }
  const groups = component.members.filter(
    (member) =>
      ts.isPropertyDeclaration(member) &&
      checker.getNonNullableType(checker.getTypeAtLocation(member)).getProperty('addControl'),
  );
  return groups.flatMap((declaration) => {
    const member = findUsesOfMember(declaration, context);
    const values =
      member &&
      findAssignedValues(member, context)?.filter(
        (value) => !/^(null|undefined)$/.test(value.getText()),
      );
    const shape =
      values?.length === 1 && values[0] ? readGroupShape(values[0], context) : undefined;
    const missing = member && shape ? new FormUseWalker(shape, context).checkUses(member) : [];
    // A base class or a subclass can access the member too, and could add controls.
    const isShared =
      component.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword) &&
      (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) === 0 &&
      isInherited(getDeclarationName(declaration), context);
    return missing.length === 0 || isShared || context.isExtended(component) ? [] : missing;
  });
}

function isInherited(name: string, { checker, component }: TemplateContext): boolean {
  return (
    checker
      .getTypeAtLocation(component)
      .getBaseTypes()
      ?.some((base) => base.getProperty(name)) === true
  );
}

/**
 * Reads the structure of `new FormGroup({…})` or `builder.group({…})`. Returns undefined for any
 * other expression, or if the object literal is empty or has a key that is not known.
 */
function readGroupShape(
  expression: ts.Expression,
  context: TemplateContext,
): FormGroupShape | undefined {
  const { ts, checker } = context;
  const node = unwrapExpression(ts, expression);
  if (!ts.isCallOrNewExpression(node)) {
    return undefined;
  }
  const declaration = checker.getResolvedSignature(node)?.declaration;
  const [literal] = node.arguments ?? [];
  const isGroup =
    declaration &&
    isInPackage(declaration, '@angular/forms/') &&
    /(Group|\.group)$/.test(node.expression.getText());
  if (
    !isGroup ||
    !literal ||
    !ts.isObjectLiteralExpression(literal) ||
    literal.properties.length === 0 ||
    !literal.properties.every(getDeclarationName)
  ) {
    return undefined;
  }
  const entries = literal.properties.map(
    (item) =>
      [
        getDeclarationName(item),
        ts.isPropertyAssignment(item) ? readGroupShape(item.initializer, context) : undefined,
      ] as const,
  );
  return { controls: new Map(entries), mayGainControls: false };
}

/** Follows each use of one form through its nested groups, and collects the lookups that fail. */
class FormUseWalker {
  private readonly missing: (Omit<MissingControl, 'known'> & { group: FormGroupShape })[] = [];

  constructor(
    private readonly root: FormGroupShape,
    private readonly context: TemplateContext,
  ) {}

  checkUses({
    inSource: sourceUses,
    inTemplate: templateUses,
    declaration,
  }: MemberUses): MissingControl[] {
    const { checker } = this.context;
    sourceUses
      .filter((use) => checker.getSymbolAtLocation(use)?.valueDeclaration === declaration)
      .forEach((use) => this.checkSourceUse(use));
    templateUses
      .filter((use) => !this.context.declarationOf(use))
      .forEach((use) => this.checkTemplateUse(use));
    return this.missing.flatMap(({ group, ...lookup }) =>
      group.mayGainControls ? [] : { ...lookup, known: [...group.controls.keys()] },
    );
  }

  private checkSourceUse(use: ts.Expression): void {
    const { ts } = this.context;
    const getLiteralNames = (node: ts.Expression | undefined): string[] | undefined =>
      node && ts.isStringLiteralLike(node) ? [node.text] : undefined;
    const steps: AccessStep[] = [];
    let node = use;
    for (; ; node = node.parent as ts.Expression) {
      const { parent } = node;
      if (ts.isPropertyAccessExpression(parent) && parent.expression === node) {
        steps.push({ kind: 'member', names: [parent.name.text], at: parent.name });
      } else if (ts.isElementAccessExpression(parent) && parent.expression === node) {
        steps.push({
          kind: 'member',
          names: getLiteralNames(parent.argumentExpression),
          at: parent.argumentExpression,
        });
      } else if (ts.isCallExpression(parent) && parent.expression === node) {
        const [first] = parent.arguments;
        const list =
          first &&
          ts.isArrayLiteralExpression(first) &&
          first.elements.every(ts.isStringLiteralLike)
            ? first.elements.flatMap((item) => getLiteralNames(item) ?? [])
            : undefined;
        steps.push({
          kind: 'call',
          names: list ?? getLiteralNames(first)?.[0]?.split('.'),
          at: first ?? parent,
        });
      } else if (!isWrapper(ts, parent)) {
        break;
      }
    }
    const { parent } = node;
    const isAssigned =
      ts.isBinaryExpression(parent) &&
      parent.left === node &&
      parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
    const reachedGroup = this.followSteps(steps);
    if (isAssigned && steps.slice(-2).some(({ names }) => names?.[0] === 'controls')) {
      markMayGainControls(this.root);
    } else if (!isAssigned && classifySourceUse(ts, node) !== 'condition') {
      markMayGainControls(reachedGroup);
    }
  }

  private checkTemplateUse(use: Expression): void {
    const { context } = this;
    const getLiteralText = (node: Expression | undefined): string | undefined =>
      node?.kind === 'literal' && typeof node.value === 'string' ? node.value : undefined;
    const steps: AccessStep[] = [];
    let node = use;
    for (; 'operands' in node.parent && node.parent.operands[0] === node; node = node.parent) {
      const { parent } = node;
      const argument = parent.operands[1];
      const text = getLiteralText(argument);
      if (parent.kind === 'read') {
        steps.push({ kind: 'member', names: [parent.name], at: parent.nameSpan });
      } else if (parent.kind === 'index' || parent.kind === 'call') {
        const isCall = parent.kind === 'call';
        steps.push({
          kind: isCall ? 'call' : 'member',
          names: text === undefined ? undefined : isCall ? text.split('.') : [text],
          at: parent.operands[1] ?? parent,
        });
      } else if (parent.kind !== 'parentheses' && parent.kind !== 'non-null') {
        break;
      }
    }
    const reachedGroup = this.followSteps(steps);
    const consumer = node.parent;
    if (
      reachedGroup &&
      consumer.kind === 'attribute' &&
      consumer.name === 'formGroup' &&
      consumer.parent.kind === 'element'
    ) {
      this.checkBindings(consumer.parent, node, reachedGroup);
    } else if (classifyTemplateUse(node, context) !== 'condition') {
      markMayGainControls(reachedGroup);
    }
  }

  /**
   * Checks each `formControlName`, `formGroupName` and `formArrayName` inside the element that has
   * the `[formGroup]` binding.
   */
  private checkBindings(host: Element, form: Expression, group: FormGroupShape): void {
    const takesGroup = ({ inputs, declaration }: Directive): boolean =>
      inputs.has('formGroup') && !isInPackage(declaration, '@angular/');
    if (
      this.context.directivesOf(host).some(takesGroup) ||
      isReachableThroughDirectives(host, this.context)
    ) {
      // Each directive leads to the whole form, through `root` or `formDirective`.
      markMayGainControls(this.root);
    }
    for (const element of descendantsOf([host]).filter((node) => node.kind === 'element')) {
      const directives = this.context.directivesOf(element);
      const attribute = element.attributes.find(
        ({ name }) =>
          CONTROL_NAME_DIRECTIVES.includes(name) &&
          directives.some(({ inputs }) => inputs.has(name)),
      );
      const name = attribute && getControlName(attribute);
      const enclosingForm = attribute && findEnclosingForm(element);
      if (name !== undefined && attribute && enclosingForm?.form === form) {
        const parent = enclosingForm.path.reduce<FormGroupShape | undefined>(
          (shape, key) => (key === undefined ? undefined : shape?.controls.get(key)),
          group,
        );
        this.lookUpPath(parent, { names: [name], at: attribute }, true);
      }
    }
  }

  /**
   * Follows `.get(…)` and `.controls.…` steps from the root group. Returns the group that the steps
   * end on, or undefined if they end on anything else.
   */
  private followSteps(steps: readonly AccessStep[]): FormGroupShape | undefined {
    if (
      steps.some(({ kind, names }) => kind === 'member' && /^(parent|root)$/.test(names?.[0] ?? ''))
    ) {
      markMayGainControls(this.root);
    }
    let group: FormGroupShape | undefined = this.root;
    for (let index = 0; group && index < steps.length; index += 2) {
      const [name, next] = [steps[index]?.names?.[0], steps[index + 1]];
      if (name === undefined) {
        markMayGainControls(this.root);
      }
      if (name !== 'get' && name !== 'controls') {
        return undefined;
      }
      if (
        !next?.names ||
        (name === 'controls' && next.names.some((key) => key in Object.prototype))
      ) {
        group.controls.forEach(markMayGainControls);
        return undefined;
      }
      group = this.lookUpPath(group, next, false);
    }
    return group;
  }

  /** Follows a path of control names from a group, and records a name that is missing. */
  private lookUpPath(
    start: FormGroupShape | undefined,
    { names = [], at }: Pick<AccessStep, 'names' | 'at'>,
    isBinding: boolean,
  ): FormGroupShape | undefined {
    return names.reduce((group, name) => {
      if (group && !group.controls.has(name)) {
        this.missing.push({ group, name, at, isBinding });
      }
      return group?.controls.get(name);
    }, start);
  }
}

/** Records that other code may add controls to a group and to all of its nested groups. */
function markMayGainControls(shape: FormGroupShape | undefined): void {
  if (shape) {
    shape.mayGainControls = true;
    shape.controls.forEach(markMayGainControls);
  }
}
