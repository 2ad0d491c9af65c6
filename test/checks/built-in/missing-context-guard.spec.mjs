import { describeCheck } from '../../support/describe-check.mjs';

const directive = (head, args, rest = '') => ({
  source: `import { Directive, Input, TemplateRef, ViewContainerRef, inject } from '@angular/core';
@Directive({ selector: '[x]' })${head}
  own = inject(TemplateRef);
  @Input() other!: TemplateRef<unknown>;
  view = inject(ViewContainerRef).createEmbeddedView(${args});
  ${rest}
}`,
});
const PLAIN = '\nexport class X {';

describeCheck('missingContextGuard', {
  cases: [
    directive(
      `
export class X {
             ~`,
      'this.own, { $implicit: 1 }',
    ),
    directive(PLAIN, 'this.own'),
    directive(PLAIN, 'this.other, { a: 1 }'),
    directive(
      PLAIN,
      'this.own, { a: 1 }',
      'static ngTemplateContextGuard(d: X, c: unknown): c is { a: 1 } { return true; }',
    ),
  ],
});
