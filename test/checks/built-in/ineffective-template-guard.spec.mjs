import { describeCheck } from '../../support/describe-check.mjs';

const directive = (members) => `import { Directive, Input } from '@angular/core';
@Directive({ selector: '[ifLoaded]' })
export class D {
  @Input('ifLoaded') state?: string;${members}
}`;
const repaired = (before, after) => ({ source: directive(before), fixed: directive(`\n${after}`) });
const BINDING = "static ngTemplateGuard_ifLoaded: 'binding';";
const CONTEXT = 'static ngTemplateContextGuard(d: D, c: unknown): c is 1 { return true; }';

describeCheck('ineffectiveTemplateGuard', {
  cases: [
    {
      ...repaired(
        `
static ngTemplateGuard_state: 'binding';
       ~~~~~~~~~~~~~~~~~~~~~`,
        BINDING,
      ),
      message: "Did you mean 'ngTemplateGuard_ifLoaded'",
    },
    repaired(
      `
ngTemplateGuard_ifLoaded?: 'binding';
~~~~~~~~~~~~~~~~~~~~~~~~`,
      "static ngTemplateGuard_ifLoaded?: 'binding';",
    ),
    repaired(
      `
static ngTemplateGuard_ifLoaded = 'binding';
       ~~~~~~~~~~~~~~~~~~~~~~~~`,
      BINDING,
    ),
    repaired(
      `
static ngTemplateContexGuard(d: D, c: unknown): c is 1 { return true; }
       ~~~~~~~~~~~~~~~~~~~~~`,
      CONTEXT,
    ),
    repaired(
      `
static ifLoadedUseIfTypeGuard: void;
       ~~~~~~~~~~~~~~~~~~~~~~`,
      BINDING,
    ),
    {
      source: directive(`
static ngTemplateGuard_ifLoaded(d: D, e: unknown): boolean { return true; }
       ~~~~~~~~~~~~~~~~~~~~~~~~`),
      message: 'no type predicate',
    },
    { source: directive(`${BINDING} ${CONTEXT} ngTemplateOutletContext = 1;`) },
  ],
});
