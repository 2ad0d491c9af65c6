import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('unknownFormControlName', {
  source: `import { FormArray, FormControl, FormGroup, FormRecord, ReactiveFormsModule } from '@angular/forms';`,
  imports: ['ReactiveFormsModule'],
  members: `form = new FormGroup({ name: new FormControl(''), address: new FormGroup({ city: new FormControl('') }), rows: new FormArray([new FormGroup({ size: new FormControl(1) })]) });
loose: FormGroup = new FormGroup({}); record = new FormRecord({}); empty = new FormGroup({}); key = 'a';`,
  cases: [
    {
      template: `
<form [formGroup]="form"><input formControlName="nmae" /></form>
                                ~~~~~~~~~~~~~~~~~~~~~~`,
      message: "Did you mean 'name'?",
    },
    {
      since: 17,
      template: `
<form [formGroup]="form"><p formGroupName="address">@if (key) {<input formControlName="name" /><input formControlName="city" />}</p><p formArrayName="cols"></p></form>
                                                                      ~~~~~~~~~~~~~~~~~~~~~~
                                                                                                                                       ~~~~~~~~~~~~~~~~~~~~`,
    },
    `
<form [formGroup]="form"><p formArrayName="rows"><i *ngFor="let i of [0]" [formGroupName]="i"><input formControlName="size" /><input [formControlName]="'x'" /></i><input formControlName="0" /></p></form>
                                                                                                                                     ~~~~~~~~~~~~~~~~~~~~~~~`,
    `<form [formGroup]="loose"><input formControlName="a" /></form><form [formGroup]="record"><input formControlName="a" /></form><form [formGroup]="empty"><input formControlName="a" /></form>`,
    `<form [formGroup]="form"><input [formControlName]="key" /><p [formGroupName]="key"><input formControlName="a" /></p></form><input formControlName="a" />`,
    ...[
      'add() { extend(this.form); }',
      'other: FormGroup = this.form;',
      'get all() { return this.form.controls; }',
      'reset(next: any) { this.form = next; }',
    ].map((writer) => ({
      template: `<form [formGroup]="form"><input formControlName="a" /></form>`,
      source: `import { FormControl, FormGroup, ReactiveFormsModule } from '@angular/forms';
declare function extend(form: FormGroup): void;`,
      members: `form = new FormGroup({ name: new FormControl('') }); ${writer}`,
    })),
  ],
});
