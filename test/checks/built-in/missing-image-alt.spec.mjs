import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('missingImageAlt', {
  cases: [
    `
<img src="a.png" />
~~~~~~~~~~~~~~~~~~~`,
    `
<input type="image" />
~~~~~~~~~~~~~~~~~~~~~~`,
    `<img alt="" /><img [alt]="1" /><img [attr.alt]="1" /><img alt="{{ 1 }}" />`,
    `<img role="presentation" /><img aria-label="a" /><img aria-hidden="true" /><input />`,
    {
      template: `<img described />`,
      source: `import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Directive({ selector: '[described]', host: { alt: 'a' } }) export class Described {}`,
      imports: ['Described'],
    },
  ],
});
