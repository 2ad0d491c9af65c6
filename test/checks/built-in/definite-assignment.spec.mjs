import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('definiteAssignment', {
  cases: [
    {
      source: `class A { «b»!: string; c?: string; }\nlet «d»!: number;`,
      message: "'b' is undefined until",
    },
    {
      source: `class A { «b»!: string; «c»!: string | undefined; constructor() { this.b = ''; } }`,
      fixed: `class A { b: string; c: string | undefined; constructor() { this.b = ''; } }`,
    },
    {
      source: `class A { «b»!: string; constructor(c: boolean) { if (c) { return; } this.b = ''; } }`,
    },
    {
      source: `import { ContentChildren, Directive, Input, QueryList, ViewChild } from '@angular/core';
@Directive() export class A {
  @ViewChild('a') a!: object;
  @ContentChildren('b') b!: QueryList<object>;
  @Input() «c»!: string;
}`,
    },
    {
      since: 16,
      source: `import { Directive, Input } from '@angular/core';
@Directive() export class A { @Input({ required: true }) a!: string; }`,
    },
  ],
});
