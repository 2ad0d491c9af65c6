import type * as ts from 'typescript';
import type { Directive, TemplateContext } from '../model/check';
import type { Element, Expression, Span } from '../model/template-nodes';
import { descendantsOf } from '../model/template-walk';
import { isWrapper, nameOf, unwrapped } from '../ngtsc/syntax';
import { ADDS_CONTROL, controlNameIn, formAround, reachesForm } from './forms';
import { isInPackage } from './types';
import { useInSource, useInTemplate } from './value-uses';
import { usesOfMember, valuesOf, type MemberUses } from './writers';

/**
 * The structure of a `FormGroup` as the code builds it. In `controls`, a `FormControl`, a
 * `FormArray` or a value that cannot be analyzed maps to undefined.
 */
interface Shape {
  readonly controls: Map<string, Shape | undefined>;
  /** Whether the group is passed to other code, which could add controls to it. */
  isOpen: boolean;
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
interface Step {
  readonly kind: 'member' | 'call';
  /** The property name, or the path passed to the call. Undefined if it is not constant. */
  readonly names: readonly string[] | undefined;
  readonly at: Span | ts.Node;
}

const NAMING = ['formControlName', 'formGroupName', 'formArrayName'];

/**
 * Finds lookups of controls that do not exist. Considers only forms that the component builds
 * itself and never adds controls to.
 */
export function missingControlsIn(context: TemplateContext): MissingControl[] {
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
    const member = usesOfMember(declaration, context);
    const values =
      member &&
      valuesOf(member, context)?.filter((value) => !/^(null|undefined)$/.test(value.getText()));
    const shape = values?.length === 1 && values[0] ? shapeOf(values[0], context) : undefined;
    const missing = member && shape ? new FormWalk(shape, context).over(member) : [];
    // A base class or a subclass can access the member too, and could add controls.
    const isShared =
      component.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword) &&
      (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) === 0 &&
      isInherited(nameOf(declaration), context);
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
function shapeOf(expression: ts.Expression, context: TemplateContext): Shape | undefined {
  const { ts, checker } = context;
  const node = unwrapped(ts, expression);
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
    !literal.properties.every(nameOf)
  ) {
    return undefined;
  }
  const entries = literal.properties.map(
    (item) =>
      [
        nameOf(item),
        ts.isPropertyAssignment(item) ? shapeOf(item.initializer, context) : undefined,
      ] as const,
  );
  return { controls: new Map(entries), isOpen: false };
}

/** Follows each use of one form through its nested groups, and collects the lookups that fail. */
class FormWalk {
  private readonly missing: (Omit<MissingControl, 'known'> & { group: Shape })[] = [];

  constructor(
    private readonly root: Shape,
    private readonly context: TemplateContext,
  ) {}

  over({ inSource, inTemplate, declaration }: MemberUses): MissingControl[] {
    const { checker } = this.context;
    inSource
      .filter((use) => checker.getSymbolAtLocation(use)?.valueDeclaration === declaration)
      .forEach((use) => this.inSource(use));
    inTemplate
      .filter((use) => !this.context.declarationOf(use))
      .forEach((use) => this.inTemplate(use));
    return this.missing.flatMap(({ group, ...rest }) =>
      group.isOpen ? [] : { ...rest, known: [...group.controls.keys()] },
    );
  }

  private inSource(use: ts.Expression): void {
    const { ts } = this.context;
    const textsOf = (node: ts.Expression | undefined): string[] | undefined =>
      node && ts.isStringLiteralLike(node) ? [node.text] : undefined;
    const steps: Step[] = [];
    let node = use;
    for (; ; node = node.parent as ts.Expression) {
      const { parent } = node;
      if (ts.isPropertyAccessExpression(parent) && parent.expression === node) {
        steps.push({ kind: 'member', names: [parent.name.text], at: parent.name });
      } else if (ts.isElementAccessExpression(parent) && parent.expression === node) {
        steps.push({
          kind: 'member',
          names: textsOf(parent.argumentExpression),
          at: parent.argumentExpression,
        });
      } else if (ts.isCallExpression(parent) && parent.expression === node) {
        const [first] = parent.arguments;
        const list =
          first &&
          ts.isArrayLiteralExpression(first) &&
          first.elements.every(ts.isStringLiteralLike)
            ? first.elements.flatMap((item) => textsOf(item) ?? [])
            : undefined;
        steps.push({
          kind: 'call',
          names: list ?? textsOf(first)?.[0]?.split('.'),
          at: first ?? parent,
        });
      } else if (!isWrapper(ts, parent)) {
        break;
      }
    }
    const { parent } = node;
    const isSet =
      ts.isBinaryExpression(parent) &&
      parent.left === node &&
      parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
    const reached = this.follow(steps);
    if (isSet && steps.slice(-2).some(({ names }) => names?.[0] === 'controls')) {
      open(this.root);
    } else if (!isSet && useInSource(ts, node) !== 'condition') {
      open(reached);
    }
  }

  private inTemplate(use: Expression): void {
    const { context } = this;
    const textOf = (node: Expression | undefined): string | undefined =>
      node?.kind === 'literal' && typeof node.value === 'string' ? node.value : undefined;
    const steps: Step[] = [];
    let node = use;
    for (; 'operands' in node.parent && node.parent.operands[0] === node; node = node.parent) {
      const { parent } = node;
      const argument = parent.operands[1];
      const text = textOf(argument);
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
    const reached = this.follow(steps);
    const user = node.parent;
    if (
      reached &&
      user.kind === 'attribute' &&
      user.name === 'formGroup' &&
      user.parent.kind === 'element'
    ) {
      this.bind(user.parent, node, reached);
    } else if (useInTemplate(node, context) !== 'condition') {
      open(reached);
    }
  }

  /**
   * Checks each `formControlName`, `formGroupName` and `formArrayName` inside the element that has
   * the `[formGroup]` binding.
   */
  private bind(host: Element, form: Expression, group: Shape): void {
    for (const element of descendantsOf([host]).filter((node) => node.kind === 'element')) {
      const directives = this.context.directivesOf(element);
      const takesGroup = ({ inputs, declaration }: Directive): boolean =>
        element === host && inputs.has('formGroup') && !isInPackage(declaration, '@angular/');
      const isExported = element.attributes.some(
        (item) =>
          item.form === 'reference' &&
          item.value === 'ngForm' &&
          this.context.usesOf(item).some(({ parent }) => parent.kind !== 'read'),
      );
      if (
        isExported ||
        directives.some((item) => takesGroup(item) || reachesForm(item, this.context))
      ) {
        open(group);
      }
      const attribute = element.attributes.find(
        ({ name }) => NAMING.includes(name) && directives.some(({ inputs }) => inputs.has(name)),
      );
      const name = attribute && controlNameIn(attribute);
      const around = attribute && formAround(element);
      if (name !== undefined && attribute && around?.form === form) {
        const parent = around.path.reduce<Shape | undefined>(
          (shape, key) => (key === undefined ? undefined : shape?.controls.get(key)),
          group,
        );
        this.lookUp(parent, { names: [name], at: attribute }, true);
      }
    }
  }

  /**
   * Follows `.get(…)` and `.controls.…` steps from the root group. Returns the group that the steps
   * end on, or undefined if they end on anything else.
   */
  private follow(steps: readonly Step[]): Shape | undefined {
    let group: Shape | undefined = this.root;
    for (let index = 0; group && index < steps.length; index += 2) {
      const [name, next] = [steps[index]?.names?.[0], steps[index + 1]];
      if (name === undefined || name === 'parent' || name === 'root') {
        open(this.root);
      }
      if (name !== 'get' && name !== 'controls') {
        return undefined;
      }
      if (
        !next?.names ||
        (name === 'controls' && next.names.some((key) => key in Object.prototype))
      ) {
        group.controls.forEach(open);
        return undefined;
      }
      group = this.lookUp(group, next, false);
    }
    return group;
  }

  /** Follows a path of control names from a group, and records a name that is missing. */
  private lookUp(
    start: Shape | undefined,
    { names = [], at }: Pick<Step, 'names' | 'at'>,
    isBinding: boolean,
  ): Shape | undefined {
    return names.reduce((group, name) => {
      if (group && !group.controls.has(name)) {
        this.missing.push({ group, name, at, isBinding });
      }
      return group?.controls.get(name);
    }, start);
  }
}

/** Records that other code may add controls to a group and to all of its nested groups. */
function open(shape: Shape | undefined): void {
  if (shape) {
    shape.isOpen = true;
    shape.controls.forEach(open);
  }
}
