import { describeCheck } from '../../support/describe-check.mjs';

const HEAD = `import { Component, ComponentRef, Input, Type, ViewContainerRef, input, inputBinding } from '@angular/core';
@Component({ selector: 'x-box', template: '' }) export class Box { @Input() size = 1; @Input('title') text = ''; }`;
const source = (code) => ({
  source: `${HEAD}\ndeclare const ref: ComponentRef<Box>, place: ViewContainerRef;\n${code}`,
});

describeCheck('unknownComponentInput', {
  source: HEAD,
  members: `box = Box; some: Type<Box> = Box; inputs = { sise: 1 };`,
  cases: [
    { ...source(`ref.setInput(«'sise'», 1);`), message: "Did you mean 'size'?", bugs: [true] },
    source(`ref.setInput('size', «'1'»); ref.setInput(«'text'», ''); ref.setInput('title', '');`),
    {
      since: 20,
      ...source(
        `place.createComponent(Box, { bindings: [inputBinding(«'sise'», () => 1), inputBinding('size', «() => 'a'»)] });`,
      ),
    },
    {
      since: 17.1,
      ...source(`@Component({ template: '' }) class Sig { size = input(1); on = input(false, { transform: (value: string) => !!value }); }
const made = place.createComponent(Sig); made.setInput('size', «'a'»); made.setInput('on', 'a');`),
    },
    source(
      `@Component({ template: '' }) class Big extends Box { @Input() more = 1; } ref.setInput('more', 1);`,
    ),
    source(
      `declare const open: ComponentRef<any>, key: string; open.setInput('a', 1); ref.setInput(key, 1);`,
    ),
    {
      since: 16.2,
      template: `<ng-container [ngComponentOutlet]="box" [ngComponentOutletInputs]="{ size: 1, sise: «2» }"></ng-container>`,
    },
    {
      since: 16.2,
      template: `<ng-container [ngComponentOutlet]="box" [ngComponentOutletInputs]="«inputs»"></ng-container>`,
    },
    {
      since: 16.2,
      template: `<ng-container [ngComponentOutlet]="some" [ngComponentOutletInputs]="inputs"></ng-container>`,
    },
    {
      since: 16.2,
      template: `<ng-container *ngComponentOutlet="box; inputs: { title: «2» }"></ng-container>`,
    },
  ],
});
