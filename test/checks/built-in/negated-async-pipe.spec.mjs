import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('negatedAsyncPipe', {
  source: `import { BehaviorSubject, map, Observable, of, startWith, Subject } from 'rxjs';`,
  members: `a$ = new Subject<boolean>(); subject = new BehaviorSubject(true); late$!: Observable<boolean>; on = true;`,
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
    {
      template: ['view$', 'got$', 'mapped$', 'seeded$', 'made$', 'now$']
        .map((name) => `<p *ngIf="!(${name} | async)"></p>`)
        .join(''),
      members: `private state = new BehaviorSubject(false); later = new Subject<boolean>();
view$ = this.state.asObservable(); get got$(): Observable<boolean> { return this.state; }
mapped$ = this.view$.pipe(map((on) => !on)); seeded$ = this.later.pipe(startWith(false));
made$ = this.seed(this.later); seed(all: Observable<boolean>) { return all.pipe(startWith(true)); } now$ = of(true);`,
    },
    {
      template: `<p *ngIf="«!(got$ | async)»"></p>`,
      members: `later = new Subject<boolean>(); get got$() { return this.later.pipe(map((on) => !on)); }`,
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
