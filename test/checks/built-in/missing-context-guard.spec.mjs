import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('missingContextGuard', {
  cases: [
    {
      source: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Directive({ selector: '[x]' })
export class X {
             ~
  own = inject(TemplateRef);
  @Input() other!: TemplateRef<unknown>;
  view = inject(ViewContainerRef).createEmbeddedView(this.own, { $implicit: 1 });
}`,
    },
    {
      source: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Directive({ selector: '[x]' })
export class X {
  own = inject(TemplateRef);
  @Input() other!: TemplateRef<unknown>;
  view = inject(ViewContainerRef).createEmbeddedView(this.own);
}`,
    },
    {
      source: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Directive({ selector: '[x]' })
export class X {
  own = inject(TemplateRef);
  @Input() other!: TemplateRef<unknown>;
  view = inject(ViewContainerRef).createEmbeddedView(this.other, { a: 1 });
}`,
    },
    {
      source: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Directive({ selector: '[x]' })
export class X {
  own = inject(TemplateRef);
  @Input() other!: TemplateRef<unknown>;
  view = inject(ViewContainerRef).createEmbeddedView(this.own, { a: 1 });
  static ngTemplateContextGuard(d: X, c: unknown): c is { a: 1 } { return true; }
}`,
    },
  ],
});
