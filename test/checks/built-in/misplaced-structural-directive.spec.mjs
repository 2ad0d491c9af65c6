import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('misplacedStructuralDirective', {
  source: `import { Directive, Optional, TemplateRef, inject } from '@angular/core';
@Directive({ selector: '[once]' }) export class Once { template = inject(TemplateRef); }
@Directive({ selector: '[either]' }) export class Either { constructor(@Optional() template: TemplateRef<unknown>) {} }`,
  imports: ['Once', 'Either'],
  members: `on = true; list = [1];`,
  cases: [
    { template: `<div «[ngIf]="on"»></div>`, fixed: `<div *ngIf="on"></div>`, bugs: [true] },
    {
      template: `<ng-container «once»></ng-container>`,
      fixed: `<ng-container *once></ng-container>`,
    },
    `<p «ngFor» [ngForOf]="list"></p>`,
    `<p *ngFor="let item of list" «[ngIf]="on"»></p>`,
    `<ng-template [ngIf]="on"></ng-template><p *once either [ngSwitch]="on" [ngTemplateOutlet]="null"></p>`,
  ],
});
