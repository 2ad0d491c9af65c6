import { describeCheck } from '../../support/describe-check.mjs';

const source = (body) => `import { Observable, of } from 'rxjs';
class A { readonly allowed$ = of(true); cache$?: Observable<boolean>; list$ = of([1]);
can() { return of(true); } async load() { return 1; }
all: Record<string, Observable<boolean>> = {}; find(name: string) { return this.all[name]; } asked$ = this.can();
run() { ${body} } }`;

/** To the import from `@angular/common`, and to `imports`. */
const adds = ['AsyncPipe', 'AsyncPipe'];

describeCheck('observableAsValue', {
  source: `import { Observable, of } from 'rxjs';`,
  members: `allowed$ = of(true); name$ = of(''); late$?: Observable<boolean>; on = true; can() { return of(true); }`,
  cases: [
    {
      since: 17,
      template: `@if («allowed$») {}`,
      fixed: `@if (allowed$ | async) {}`,
      bugs: [true],
      adds,
    },
    {
      template: `<p *ngIf="on && «allowed$»"></p>`,
      fixed: `<p *ngIf="on && (allowed$ | async)"></p>`,
      adds,
    },
    { template: `{{ «name$» }}`, fixed: `{{ name$ | async }}`, message: '[object', adds },
    `<p *ngIf="«can()»"></p>`,
    `<p *ngIf="late$"></p><p *ngIf="allowed$ | async"></p>`,
    `<p *ngIf="name$">{{ name$ | async }}</p>`,
    {
      template: `{{ text }}`,
      members: `text!: Observable<string>; put(key: 'text', value: any) { this[key] = value; }`,
    },
    { source: source('return this.allowed$ ? this.allowed$.pipe() : of(false);') },
    { source: source('if («this.can()» || «this.asked$») {}') },
    { source: source(`const known$ = this.find('a'); if (!known$ || !this.find('b')) {}`) },
    {
      template: `<p *ngIf="known$ && find('b')"></p>`,
      members: `all: Record<string, Observable<boolean>> = {}; known$ = this.find('a'); find(name: string) { return this.all[name]; }`,
    },
    { source: source('return «this.allowed$» ? 1 : 2;') },
    { source: source('return `${«this.load()»}`;'), message: 'Await it' },
    { source: source('if (!this.cache$ || this.list$) {} return this.cache$ ?? this.allowed$;') },
  ],
});
