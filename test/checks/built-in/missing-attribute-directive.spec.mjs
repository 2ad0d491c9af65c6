import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('missingAttributeDirective', {
  source: `import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
import { FormsModule, ReactiveFormsModule } from '@angular/forms';
import { RouterLink } from '@angular/router';
@Directive({ selector: '[appFocus]' }) export class Focus {}
@Directive({ selector: 'input[appMask],[required][appOther]' }) export class Mask {}
@Directive({ selector: '[appOutside]' }) export class Outside { @Output() appOutside = new EventEmitter(); }
@Component({ selector: 'x-card', template: '<ng-content select="[appFocus]" />' }) export class Card { @Input() appOutside = ''; }`,
  cases: [
    { template: '<ng-content appFocus></ng-content>', imports: ['Focus'] },
    {
      template: `
<a routerLink="/users"></a>
   ~~~~~~~~~~`,
      message: "Add RouterLink from '@angular/router' to the imports of Case",
      adds: ['RouterLink'],
    },
    {
      template: `
<input formControlName="a" />
       ~~~~~~~~~~~~~~~`,
      message: 'ReactiveFormsModule',
      adds: ['ReactiveFormsModule'],
    },
    {
      template: `
<p appFocus (appOutside)="1"></p>
   ~~~~~~~~
             ~~~~~~~~~~`,
      message: 'Add Focus to',
      adds: ['Focus', 'Outside'],
    },
    {
      template: `
<input appMask /><p appMask></p>
       ~~~~~~~`,
      adds: ['Mask'],
    },
    { template: `<a routerLink="/" appFocus></a>`, imports: ['RouterLink', 'Focus'] },
    { template: `<x-card appOutside="a"><p appFocus></p></x-card>`, imports: ['Card'] },
    {
      template: `
<input formControlName="a" /><input ngModel />
       ~~~~~~~~~~~~~~~`,
      imports: ['FormsModule'],
      adds: ['ReactiveFormsModule'],
    },
    {
      template: `
<input ngModel /><input formControlName="a" />
       ~~~~~~~`,
      imports: ['ReactiveFormsModule'],
      adds: ['FormsModule'],
    },
    `<p unheardOf data-x="1"></p><input required (click)="1" />`,
  ],
});
