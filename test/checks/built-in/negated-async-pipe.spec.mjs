import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('negatedAsyncPipe', {
  source: `import { BehaviorSubject, Observable, of } from 'rxjs';`,
  members: `a$ = of(true); subject = new BehaviorSubject(true); late$!: Observable<boolean>; on = true;`,
  cases: [
    {
      template: `
<p *ngIf="!(a$ | async)"></p>
          ~~~~~~~~~~~~~`,
      message: '(a$ | async) === false',
    },
    {
      since: 17,
      template: `
@if (on && !(a$ | async)) {}
           ~~~~~~~~~~~~~`,
    },
    `
{{ !(a$ | async) ? 1 : 2 }}
   ~~~~~~~~~~~~~`,
    {
      since: 17,
      template: `
@if (!a$) {}
     ~~~`,
      message: 'always false',
    },
    { since: 17, template: `@if (!!(a$ | async)) {}` },
    {
      since: 17,
      template: `@if (!(list$ | async)) {} @if (!(name$ | async)) {} @if (!(any$ | async)) {}`,
      members: `list$ = of([true]); name$ = of(''); any$!: Observable<any>;`,
    },
    {
      since: 17,
      template: `@if (!a$) {}`,
      members: `a$ = of(true); clear() { Object.assign(this, { a$: null }); }`,
    },
    `<button [disabled]="!(a$ | async)"></button>`,
    { since: 17, template: `@if (!(subject | async)) {}` },
    { since: 17, template: `@if (!late$) {} @if (!on) {} @if ((a$ | async) === false) {}` },
    {
      since: 17,
      source: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Pipe({ name: 'async' }) class Lenient { transform(value: unknown) { return value; } }
@Component({ imports: [Lenient], template: '@if («!a$» | async) {}' })
class A { a$ = {}; }`,
    },
  ],
});
