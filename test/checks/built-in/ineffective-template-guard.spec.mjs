import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('ineffectiveTemplateGuard', {
  cases: [
    {
      source: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Directive({ selector: '[ifLoaded]' })
export class D {
  @Input('ifLoaded') state?: string;
  static ngTemplateGuard_state: 'binding';
         ~~~~~~~~~~~~~~~~~~~~~
}`,
      fixed: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Directive({ selector: '[ifLoaded]' })
export class D {
  @Input('ifLoaded') state?: string;
  static ngTemplateGuard_ifLoaded: 'binding';
}`,
      message: "Did you mean 'ngTemplateGuard_ifLoaded'",
    },
    {
      source: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Directive({ selector: '[ifLoaded]' })
export class D {
  @Input('ifLoaded') state?: string;
  ngTemplateGuard_ifLoaded?: 'binding';
  ~~~~~~~~~~~~~~~~~~~~~~~~
}`,
      fixed: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Directive({ selector: '[ifLoaded]' })
export class D {
  @Input('ifLoaded') state?: string;
  static ngTemplateGuard_ifLoaded?: 'binding';
}`,
    },
    {
      source: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Directive({ selector: '[ifLoaded]' })
export class D {
  @Input('ifLoaded') state?: string;
  static ngTemplateGuard_ifLoaded(d: D, e: unknown): boolean { return true; }
         ~~~~~~~~~~~~~~~~~~~~~~~~
}`,
    },
    {
      source: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Directive({ selector: '[ifLoaded]' })
export class D {
  @Input('ifLoaded') state?: string;
  static ngTemplateGuard_ifLoaded = 'binding';
         ~~~~~~~~~~~~~~~~~~~~~~~~
}`,
      fixed: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Directive({ selector: '[ifLoaded]' })
export class D {
  @Input('ifLoaded') state?: string;
  static ngTemplateGuard_ifLoaded: 'binding';
}`,
    },
    {
      source: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Directive({ selector: '[ifLoaded]' })
export class D {
  @Input('ifLoaded') state?: string;
  static ngTemplateContexGuard(d: D, c: unknown): c is 1 { return true; }
         ~~~~~~~~~~~~~~~~~~~~~
}`,
      fixed: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Directive({ selector: '[ifLoaded]' })
export class D {
  @Input('ifLoaded') state?: string;
  static ngTemplateContextGuard(d: D, c: unknown): c is 1 { return true; }
}`,
    },
    {
      source: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Directive({ selector: '[ifLoaded]' })
export class D {
  @Input('ifLoaded') state?: string;
  static ifLoadedUseIfTypeGuard: void;
         ~~~~~~~~~~~~~~~~~~~~~~
}`,
      fixed: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Directive({ selector: '[ifLoaded]' })
export class D {
  @Input('ifLoaded') state?: string;
  static ngTemplateGuard_ifLoaded: 'binding';
}`,
    },
    {
      source: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Directive({ selector: '[ifLoaded]' })
export class D {
  @Input('ifLoaded') state?: string;
  static ngTemplateGuard_ifLoaded: 'binding';
  static ngTemplateContextGuard(d: D, c: unknown): c is 1 { return true; }
  ngTemplateOutletContext = 1;
}`,
    },
  ],
});
