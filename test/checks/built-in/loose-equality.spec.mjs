import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('looseEquality', {
  members: `a = 1; b = 2; text?: string;`,
  cases: [
    {
      template: `
{{ a == b }}
     ~~`,
      fixed: `
{{ a === b }}`,
      message: "Write 'a === b'",
    },
    {
      template: `
<p *ngIf="a > 0 &&
  a != b"></p>
    ~~`,
      fixed: `
<p *ngIf="a > 0 &&
  a !== b"></p>`,
    },
    `
@if (a > 1) {} @else if (a == b) {}
                           ~~`,
    `
@for (n of [1]; track n == a) {} @empty { {{ a == b }} }
                        ~~
                                               ~~`,
    `
@switch (a == b) { @case (b == a) { {{ a == 1 }} } }
           ~~
                            ~~
                                         ~~`,
    `
@defer (when a == b) {} @placeholder { {{ a == 2 }} }
               ~~
                                            ~~`,
    `
@let same = a == b; {{ same }}
              ~~`,
    `
<p (click)="a == b; a = 1" title="x {{ a == b }}"></p>
              ~~
                                         ~~`,
    `
<p i18n>{a, plural, =1 {one {{ a == b }}} other {many}}</p>
                                 ~~`,
    `{{ text != null }} {{ undefined == text }} {{ text == (null) }} {{ a === b }} {{ -a }}`,
    `<p title="a == b">a == b</p>`,
    {
      source: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Component({ template: '{{ a == 1 }}', host: { '[id]': 'a != 2', '(click)': 'a == 3' } })
                             ~~
                                                          ~~
                                                                               ~~
class A { a = 1; }`,
    },
  ],
});
