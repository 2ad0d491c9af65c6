import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('templateContextMismatch', {
  source: `interface Item { label: string; note?: string; children: Item[] }
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';`,
  members: `item!: Item; items: Item[] = []; maybe?: Item; loose: any; context!: { $implicit: Item }; take(kind: 'a' | 'b') {}`,
  cases: [
    {
      template: `<ng-template #row let-x>{{ «x[item.label]» }}</ng-template>
<ng-container *ngTemplateOutlet="row; context: { $implicit: item }" />
<ng-container *ngTemplateOutlet="row; context: { $implicit: { label: '' } }" />`,
    },
    `<ng-template #a let-x>{{ x.label }}</ng-template><ng-template #b let-x>{{ x.length }}</ng-template>
<ng-container *ngTemplateOutlet="maybe ? a : b; context: { $implicit: maybe ? item : 'none' }" />`,
    {
      template: `
<ng-template #row let-item="ctxItem">{{ item.lable }}</ng-template>
                                             ~~~~~
<ng-container *ngTemplateOutlet="row; context: { ctxItem: item }" />`,
      message: "Did you mean 'label'?",
    },
    {
      since: 18,
      template: `
<ng-template #row let-x>{{ x.note.length }} {{ x | uppercase }} {{ take(x.label) }}</ng-template>
                                  ~~~~~~
                                               ~
                                                                          ~~~~~
<ng-container [ngTemplateOutlet]="row" [ngTemplateOutletContext]="context" />`,
    },
    {
      template: `
<ng-template #row let-x="itme">{{ x.label }}</ng-template>
                  ~~~~~~~~~~~~
<ng-container *ngTemplateOutlet="row; context: { item: item }" />`,
      message: "Did you mean 'item'?",
    },
    `
<ng-template #row let-x>{{ x.label }}</ng-template>
                             ~~~~~
<ng-container *ngTemplateOutlet="row; context: { $implicit: item }" />
<ng-container *ngTemplateOutlet="row; context: { $implicit: 1 }" />`,
    {
      since: 17,
      template: `
<ng-template #row let-x>{{ x.label }}</ng-template>
@if (maybe) {<ng-container *ngTemplateOutlet="row; context: { $implicit: maybe }" />}`,
    },
    `
<ng-template #a let-x>{{ x.nope }}</ng-template><ng-template #b let-x>{{ x.label }}</ng-template>
                           ~~~~
<ng-container *ngTemplateOutlet="maybe ? a : b; context: { $implicit: item }" />`,
    {
      since: 17,
      template: `
<ng-template #tree let-node let-depth="depth" let-top="top">{{ node.label }} {{ depth.toFixed() }} {{ top === false }}
@for (child of node.children; track child) {<ng-container *ngTemplateOutlet="tree; context: { $implicit: child, depth: depth + 1 }" />}</ng-template>
<ng-container *ngTemplateOutlet="tree; context: { $implicit: item, depth: 0, top: true }" />`,
    },
    `
<ng-template #tree let-node>{{ node.label }}
                                    ~~~~~
<ng-container *ngTemplateOutlet="tree; context: { $implicit: 1 }" /></ng-template>
<ng-container *ngTemplateOutlet="tree; context: { $implicit: item }" />`,
    {
      since: 17,
      template: `
<ng-template #outer let-list>@for (one of list; track one) {<ng-container *ngTemplateOutlet="inner; context: { $implicit: one }" />}</ng-template>
<ng-template #inner let-x>{{ x.nope }}</ng-template>
                               ~~~~
<ng-container *ngTemplateOutlet="outer; context: { $implicit: items }" />`,
    },
    `
<ng-template #row let-kind>{{ take(kind) }}</ng-template>
<ng-container *ngTemplateOutlet="row; context: { $implicit: 'a' }" />`,
    `
<ng-template #row let-x>{{ x.nope }}</ng-template>
<ng-container *ngTemplateOutlet="row; context: { $implicit: loose }" /><ng-container *ngTemplateOutlet="row; context: { $implicit: item }" />`,
    `
<ng-template #row let-x>{{ x.nope }}</ng-template><p *ngIf="maybe; else row"></p>
<ng-container *ngTemplateOutlet="row; context: { $implicit: item }" />`,
    {
      since: 17.2,
      template: `
<ng-template #row let-x>{{ x.nope }}</ng-template>
<ng-container *ngTemplateOutlet="row; context: { $implicit: item }" />`,
      members: `item!: Item; row = viewChild<TemplateRef<unknown>>('row');`,
    },
    {
      template: `
<ng-template #row let-x><p *ngIf="typed(x) as item">{{ item.label }}</p></ng-template>
<ng-container *ngTemplateOutlet="row; context: { $implicit: item }" />`,
      members: `item!: Item; typed(item: Item) { return item; }`,
    },
    {
      template: `
<ng-template #row typed let-x>{{ x.label }}</ng-template>
<ng-container *ngTemplateOutlet="row; context: { $implicit: item }" />`,
      imports: ['Typed'],
      source: `interface Item { label: string; note?: string; children: Item[] }
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Directive({ selector: '[typed]' }) export class Typed { static ngTemplateContextGuard(d: Typed, c: unknown): c is { $implicit: Item } { return true; } }`,
    },
  ],
});
