import type { TemplateContext } from '../model/check';
import type { Element } from '../model/template-nodes';
import { ancestorsOf } from '../model/template-walk';
import { askModel } from './built-in-tools';
import type { TokenName } from './injectors/app-model';
import { describeTag } from './injectors/template-outline';
import { getDeclarationId } from './routes/reader';
import { isInPackage } from './types';

const CONTROL_CONTAINER: TokenName = ['@angular/forms', 'ControlContainer'];
const FORM_PARENT = /^(Ng(Form|ModelGroup)|Form(Group|Array)(Directive|Name))$/;

/** Whether the directives on an element may provide a token. */
export function mayProvide(element: Element, token: TokenName, context: TemplateContext): boolean {
  const { length } = context.directivesOf(element);
  const id = getDeclarationId(context.component);
  return (
    length > 0 && askModel(context, 'mayElementProvide', id, describeTag(element), length, token)
  );
}

/** Returns the name of a directive of one of Angular's packages that is on an element. */
export function findAngularDirective(
  element: Element,
  pattern: RegExp,
  context: TemplateContext,
): string | undefined {
  return context
    .directivesOf(element)
    .find(({ name, declaration }) => pattern.test(name) && isInPackage(declaration, '@angular/'))
    ?.name;
}

/**
 * Returns the name of the directive that a form control registers with. It returns `none` if there
 * is none, and undefined if that is not known.
 */
export function findFormParent(element: Element, context: TemplateContext): string | undefined {
  for (const outer of [...ancestorsOf(element)].filter((node) => node.kind === 'element')) {
    const parent = findAngularDirective(outer, FORM_PARENT, context);
    if (
      parent !== undefined ||
      mayGetOtherInjector(outer, context) ||
      mayProvide(outer, CONTROL_CONTAINER, context)
    ) {
      return parent;
    }
  }
  const id = getDeclarationId(context.component);
  return askModel(context, 'mayViewProvide', id, CONTROL_CONTAINER) ? undefined : 'none';
}

/**
 * Whether an element is a template that may be rendered with the injector of another place. One that
 * only a library's directives can reach is not, because a library has no form of the app's.
 */
function mayGetOtherInjector(element: Element, context: TemplateContext): boolean {
  if (element.name !== 'ng-template' || element.isShorthand) {
    return false;
  }
  const { parent, attributes } = element;
  const users = [element, ...(parent?.kind === 'element' ? [parent] : [])].flatMap((item) =>
    context.directivesOf(item),
  );
  return (
    attributes.some(({ form }) => form === 'reference') ||
    users.length === 0 ||
    users.some(({ declaration }) => !isInPackage(declaration))
  );
}
