import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('deprecatedInTemplate', {
  source: `import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
/** @deprecated Use x-new. */
@Component({ selector: 'x-old', template: '' }) export class Old {}
@Component({ selector: 'x-new', template: '' }) export class New {
  /** @deprecated */
  @Input() size = 1;
  /** @deprecated */
  @Output() done = new EventEmitter();
  @Input() width = 1;
}
/** @deprecated */
@Pipe({ name: 'old' }) export class OldPipe { transform(value: number) { return value; } }`,
  imports: ['Old', 'New', 'OldPipe'],
  members: `
/** @deprecated Use b. */
a = 1;
b = 2;
self?: Case;
/** @deprecated */
f(value: string): void;
f(value: number): void;
f(value: unknown) {}`,
  cases: [
    {
      template: `
<x-old></x-old>
~~~~~~~`,
      message: 'Use x-new.',
    },
    `
<x-new [size]="1" (done)="b" [width]="1" />
        ~~~~
                   ~~~~`,
    `
{{ b | old }} {{ a }} {{ self?.a }}
       ~~~
                 ~
                               ~`,
    `
{{ f('a') }} {{ f(1) }} {{ b | number }}
   ~`,
  ],
});
