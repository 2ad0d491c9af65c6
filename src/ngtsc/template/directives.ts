import type * as ts from 'typescript';
import type { Directive } from '../../model/check';
import { getOrCompute } from '../../util/collections';
import type { DirectiveMetadata } from '../private-api/compilation';

const cache = new WeakMap<DirectiveMetadata, Directive>();

export function toDirective(meta: DirectiveMetadata): Directive {
  // The mapping's iterator yields different items in each Angular major, so it is not used.
  const toPropertyNameMap = (
    mapping: DirectiveMetadata['inputs' | 'outputs'],
  ): Map<string, string> =>
    new Map(
      mapping.propertyNames.flatMap((name) =>
        (mapping.getByBindingPropertyName(name) ?? []).map(
          (item) => [name, item.classPropertyName] as const,
        ),
      ),
    );
  return getOrCompute(cache, meta, () => ({
    name: meta.name,
    selector: meta.selector ?? '',
    declaration: meta.ref.node as unknown as ts.ClassDeclaration,
    isComponent: meta.isComponent,
    inputs: toPropertyNameMap(meta.inputs),
    outputs: toPropertyNameMap(meta.outputs),
    slots: meta.ngContentSelectors ?? [],
    hasUnknownSlots: meta.isComponent && !Object.hasOwn(meta, 'ngContentSelectors'),
    hasHostDirectives: Boolean(
      (meta as { hostDirectives?: unknown[] | null }).hostDirectives?.length,
    ),
    hasContextGuard: meta.hasNgTemplateContextGuard,
  }));
}
