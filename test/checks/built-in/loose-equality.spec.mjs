import { describeCheck } from '../../support/describe-check.mjs';

/** A case whose fix turns every `==` into `===`. */
const strictly = (template) => ({
  template,
  fixed: template.replace(/\n *~+/g, '').replaceAll(' == ', ' === '),
});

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
    {
      since: 17,
      ...strictly(`
@if (a > 1) {} @else if (a == b) {}
                           ~~`),
    },
    {
      since: 17,
      ...strictly(`
@for (n of [1]; track n == a) {} @empty { {{ a == b }} }
                        ~~
                                               ~~`),
    },
    {
      since: 17,
      ...strictly(`
@switch (a == b) { @case (b == a) { {{ a == 1 }} } }
           ~~
                            ~~
                                         ~~`),
    },
    {
      since: 17,
      ...strictly(`
@defer (when a == b) {} @placeholder { {{ a == 2 }} }
               ~~
                                            ~~`),
    },
    {
      since: 18.1,
      ...strictly(`
@let same = a == b; {{ same }}
              ~~`),
    },
    strictly(`
<p (click)="a == b; text" title="x {{ a == b }}"></p>
              ~~
                                        ~~`),
    strictly(`
<p i18n>{a, plural, =1 {one {{ a == b }}} other {many}}</p>
                                 ~~`),
    `{{ text != null }} {{ undefined == text }} {{ text == (null) }} {{ a === b }} {{ -a }}`,
    `<p title="a == b">a == b</p>`,
    {
      since: 20,
      source: `
import { Component } from '@angular/core';
@Component({ template: '{{ a == 1 }}', host: { '[id]': 'a != 2', '(click)': 'a == 3' } })
                             ~~
                                                          ~~
                                                                               ~~
class A { a = 1; }`,
      fixed: `
import { Component } from '@angular/core';
@Component({ template: '{{ a === 1 }}', host: { '[id]': 'a !== 2', '(click)': 'a === 3' } })
class A { a = 1; }`,
    },
  ],
});
