import type { Rendering, Renderings, TemplateContext } from '../model/check';
import type { Attribute, Element, Expression } from '../model/template-nodes';
import { attributeOf, descendantsOf } from '../model/template-walk';
import { getOrCompute } from '../util/collections';
import { isInPackage } from './types';

const cache = new WeakMap<object, Renderings>();

/** Returns the `let-` variables of a template. */
export function getTemplateVariables({ attributes }: Element): Attribute[] {
  return attributes.filter(({ form }) => form === 'variable');
}

/**
 * Finds the `<ng-template>` elements that have variables and no directives, and that are used only
 * by an `ngTemplateOutlet` in this component. Maps each template to its outlets.
 */
export function findOutletRenderings(context: TemplateContext): Renderings {
  return getOrCompute(cache, context.roots, () => {
    const templates = descendantsOf(context.roots).filter(
      (node): node is Element =>
        node.kind === 'element' &&
        node.name === 'ng-template' &&
        getTemplateVariables(node).length > 0,
    );
    return new Map(
      templates.flatMap((template) => {
        const outlets = findOutlets(template, context);
        return outlets ? [[template, outlets]] : [];
      }),
    );
  });
}

/**
 * Returns the outlets that render a template, or undefined if it is unused or could also be
 * rendered in another way.
 */
function findOutlets(template: Element, context: TemplateContext): Rendering[] | undefined {
  const references = template.attributes.filter(({ form }) => form === 'reference');
  if (context.directivesOf(template).length > 0 || isQueried(template, references, context)) {
    return undefined;
  }
  const outlets = references
    .flatMap((reference) => context.usesOf(reference))
    .map((use) => findOutletForUse(use, context));
  return outlets.length > 0 && outlets.every((outlet) => outlet !== undefined)
    ? outlets
    : undefined;
}

/**
 * Whether a query can reach the template: a view query of this component, or a content query of the
 * component that the template is projected into.
 */
function isQueried(
  template: Element,
  references: readonly Attribute[],
  context: TemplateContext,
): boolean {
  const { ts, checker, component } = context;
  const quoted = references.map(
    ({ name }) => `['"\`][^'"\`]*(?<![\\w$])${name.replaceAll('$', '\\$')}(?![\\w$])`,
  );
  // Matches `@ViewChild(…)`, `viewChild(…)` and their variants, if the first argument is
  // `TemplateRef` or a string that contains one of the template's reference names.
  const query = new RegExp(
    `[vV]iewChild(ren)?(\\.required)?\\s*(<[^(]*>)?\\(\\s*(${['TemplateRef', ...quoted].join('|')})`,
  );
  const members = checker
    .getTypeAtLocation(component)
    .getProperties()
    .flatMap(({ declarations }) => declarations ?? []);
  if (
    [...members, ...(ts.getDecorators(component) ?? [])].some((node) =>
      query.test(context.sourceOf(node)),
    )
  ) {
    return true;
  }
  let host = template.parent;
  while (host && (host.kind !== 'element' || host.name.startsWith('ng-'))) {
    host = host.parent;
  }
  return (
    host?.kind === 'element' &&
    context.directivesOf(host).some(({ declaration }) => {
      const text = context.sourceOf(declaration);
      return isInPackage(declaration) ? text.includes('TemplateRef') : /[cC]ontentChild/.test(text);
    })
  );
}

/**
 * Follows a use of a template reference through `? :`, `??`, `||`, `&&` and parentheses to the
 * `ngTemplateOutlet` that renders it.
 */
function findOutletForUse(use: Expression, context: TemplateContext): Rendering | undefined {
  const consumer = use.parent;
  if (consumer.kind === 'attribute') {
    const outlet = consumer.parent;
    const isOutlet =
      consumer.name === 'ngTemplateOutlet' &&
      outlet.kind === 'element' &&
      context.directivesOf(outlet).some(({ name }) => name === 'NgTemplateOutlet');
    const contextExpression = isOutlet
      ? attributeOf(outlet, 'ngTemplateOutletContext')?.expressions[0]
      : undefined;
    // If one conditional picks the template and another picks the context, the two probably go
    // together, so not every context reaches every template.
    const isCorrelated =
      contextExpression && hasConditional(use) && hasConditional(contextExpression);
    return isOutlet && !isCorrelated ? { outlet, context: contextExpression } : undefined;
  }
  const forwardsValue =
    consumer.kind === 'parentheses' ||
    (consumer.kind === 'conditional' && consumer.operands[0] !== use) ||
    (consumer.kind === 'binary' && ['??', '||', '&&'].includes(consumer.operator));
  return forwardsValue ? findOutletForUse(consumer, context) : undefined;
}

function hasConditional(expression: Expression): boolean {
  return descendantsOf([expression]).some(({ kind }) => kind === 'conditional');
}
