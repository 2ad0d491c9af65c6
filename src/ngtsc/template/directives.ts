import type * as ts from 'typescript';
import type { Directive } from '../../model/check';
import type { DirectiveMetadata } from '../private-api';

const cache = new WeakMap<DirectiveMetadata, Directive>();

export function toDirective(meta: DirectiveMetadata): Directive {
  const namesOf = (
    mapping: Iterable<{ bindingPropertyName: string; classPropertyName: string }>,
  ): Map<string, string> =>
    new Map([...mapping].map((item) => [item.bindingPropertyName, item.classPropertyName]));
  const directive = cache.get(meta) ?? {
    name: meta.name,
    selector: meta.selector ?? '',
    declaration: meta.ref.node as unknown as ts.ClassDeclaration,
    isComponent: meta.isComponent,
    inputs: namesOf(meta.inputs),
    outputs: namesOf(meta.outputs),
    slots: meta.ngContentSelectors ?? [],
    hasContextGuard: meta.hasNgTemplateContextGuard,
  };
  cache.set(meta, directive);
  return directive;
}
