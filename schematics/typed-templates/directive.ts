/** The source of the directive. It is copied into the project, so the app does not depend on us. */
export const TYPED_CONTEXT_SOURCE = `import { Directive, Input } from '@angular/core';

/**
 * Gives the variables of an ng-template the types of a context. Only the type of the bound value
 * counts, so it can be a member that is declared and never set.
 */
@Directive({ selector: 'ng-template[typedContext]' })
export class TypedContext<T> {
  @Input() typedContext!: T;

  static ngTemplateContextGuard<T>(_directive: TypedContext<T>, _context: unknown): _context is T {
    return true;
  }
}
`;
