import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('untypedTemplateVariable', {
  members: `loose: any;`,
  cases: [
    `
<ng-template let-a let-unused>{{ a }}</ng-template>
                 ~`,
    `
<ng-template #row let-a="a" let-b="b">{{ a }} {{ b }}</ng-template>
                      ~
<ng-container *ngTemplateOutlet="row; context: { a: loose, b: 1 }" />`,
    `<ng-template ngFor let-n [ngForOf]="[1]">{{ n }}</ng-template><p *ngFor="let x of loose">{{ x }}</p>`,
  ],
});
