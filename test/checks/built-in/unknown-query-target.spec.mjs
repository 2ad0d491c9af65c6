import { describeCheck } from '../../support/describe-check.mjs';

const source = (members, rest = '') => ({
  source: `import { Component, ElementRef, ViewChild, ViewChildren, viewChild } from '@angular/core';
@Component({ template: '<input #field /><ng-template #later><i #deep></i></ng-template>' })
export class A { ${members} }
${rest}`,
});

describeCheck('unknownQueryTarget', {
  cases: [
    {
      since: 17.2,
      ...source(`field = viewChild.required(«'feild'»); run() { this.field(); }`),
      message: "Did you mean 'field'?",
      bugs: [true],
    },
    { ...source(`@ViewChild(«'gone'») gone?: ElementRef;`), bugs: [false] },
    source(`@ViewChildren(«'a, b'») none: unknown; @ViewChildren('a, field') some: unknown;`),
    source(
      `@ViewChild('deep') deep: unknown; @ViewChild('later') later: unknown; @ViewChild(ElementRef) any: unknown;`,
    ),
    source(
      `@ViewChild('own') own: unknown;`,
      `@Component({ template: '<i #own></i>' }) export class B extends A {}`,
    ),
  ],
});
