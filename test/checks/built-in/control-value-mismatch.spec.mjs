import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('controlValueMismatch', {
  source: `import { FormControl, FormGroup, ReactiveFormsModule } from '@angular/forms';
import { Directive } from '@angular/core';
@Directive({ selector: '[mask]' }) export class Mask {}`,
  imports: ['ReactiveFormsModule', 'Mask'],
  members: `text = new FormControl('yes'); flag = new FormControl(true); size = new FormControl(1); either = new FormControl<string | number>(1);
open = new FormControl(); empty = new FormControl(null); form = new FormGroup({ day: new FormControl(new Date()) });`,
  cases: [
    {
      template: `<input type="checkbox" «[formControl]="text"» />`,
      message: 'writes a boolean',
      bugs: [true],
    },
    { template: `<textarea «[formControl]="size"»></textarea>`, bugs: [false] },
    `<form [formGroup]="form"><input type="date" «formControlName="day"» /></form>`,
    `<input type="checkbox" [formControl]="flag" /><input type="range" [formControl]="size" /><input [formControl]="either" />`,
    `<input [formControl]="open" /><input [formControl]="empty" /><input mask [formControl]="size" /><input readonly [formControl]="size" />`,
    `<input type="radio" [formControl]="flag" /><select [formControl]="size"></select><input [type]="'a'" [formControl]="size" />`,
  ],
});
