import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('twoWayWriteMismatch', {
  since: 17.2,
  source: `import { Component, EventEmitter, Input, Output, model, signal } from '@angular/core';
@Component({ selector: 'x-field', template: '' }) export class Field { value = model<string | null>(null); @Input() size: string | number = 1; @Output() sizeChange = new EventEmitter<string | number>(); loose = model<any>(); }`,
  imports: ['Field'],
  members: `name = ''; live = signal(''); wide: string | null = ''; size = 1; user = { name: '' }; open: any;`,
  cases: [
    { template: `<x-field [(value)]="«name»" />`, message: "writes 'string | null'" },
    `<x-field [(value)]="«live»" />`,
    `<x-field [(value)]="«user.name»" [(size)]="«size»" />`,
    `<x-field [(value)]="wide" [(size)]="open" [(loose)]="name" /><x-field [value]="name" />`,
  ],
});
