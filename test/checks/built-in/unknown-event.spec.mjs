import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('unknownEvent', {
  source: `import { Component, Directive, ElementRef, EventEmitter, Output, inject } from '@angular/core';
@Component({ selector: 'x-list', template: '' }) export class List { @Output() picked = new EventEmitter(); @Output('closed') done = new EventEmitter(); @Output() changed = new EventEmitter();
@Output() itemSelected = new EventEmitter(); @Output() searched = new EventEmitter(); @Output() mouseWheel = new EventEmitter(); @Output('row-added') added = new EventEmitter(); @Output() dropped = new EventEmitter(); }
@Directive({ selector: '[loud]' }) export class Loud { @Output() shout = new EventEmitter(); host = inject(ElementRef); go() { this.host.nativeElement.dispatchEvent(new Event('shouts')); } }`,
  imports: ['List', 'Loud'],
  cases: [
    {
      template: `<x-list («pickd»)="1"></x-list>`,
      fixed: `<x-list (picked)="1"></x-list>`,
      bugs: [true],
    },
    { template: `<x-list («done»)="1"></x-list>`, fixed: `<x-list (closed)="1"></x-list>` },
    { template: `<x-list («Picked»)="1"></x-list>`, fixed: `<x-list (picked)="1"></x-list>` },
    `<x-list (picked)="1" (change)="1" (keyup.enter)="1" (window:pickd)="1" (swipeleft)="1" (somethingElse)="1"></x-list>`,
    `<p (pickd)="1"></p><p loud (shouts)="1"></p>`,
    `<x-list (item-selected)="1" (search)="1" (mousewheel)="1"></x-list>`,
    { template: `<x-list («row-adde»)="1"></x-list>`, fixed: `<x-list (row-added)="1"></x-list>` },
    `<x-list (pickd)="1"><p loud></p></x-list>`,
    // Code anywhere in the app can dispatch an event inside the element.
    {
      source: `const NAME = 'dropper'; document.body.dispatchEvent(new CustomEvent(NAME, { bubbles: true }));`,
    },
    `<x-list (dropper)="1"></x-list>`,
  ],
});
