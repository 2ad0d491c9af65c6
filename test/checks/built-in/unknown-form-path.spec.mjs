import { describeCheck } from '../../support/describe-check.mjs';

const HEAD = `import { FormBuilder, FormControl, FormGroup, ReactiveFormsModule } from '@angular/forms';
import { Component, Input, inject } from '@angular/core';
declare function extend(form: unknown): void;`;
const GROUP = `new FormGroup({ name: new FormControl(''), address: new FormGroup({ city: new FormControl('') }) })`;
const source = (members) => ({
  source: `${HEAD}\n@Component({ template: '' })\nexport class A { ${members} }`,
});

describeCheck('unknownFormPath', {
  source: HEAD,
  imports: ['ReactiveFormsModule'],
  members: `form: FormGroup = ${GROUP};`,
  cases: [
    {
      template: `<form [formGroup]="form"><input «formControlName="nmae"» /></form>`,
      message: "Did you mean 'name'?",
    },
    `{{ form.get(«'address.town'»)?.value }} {{ form.get('address.city')?.value }}`,
    `<form [formGroup]="form"><p formGroupName="address"><input formControlName="city" /></p></form>`,
    { ...source(`form = ${GROUP}; run() { return this.form.get(«'nmae'»); }`), bugs: [true] },
    source(
      `form!: FormGroup; fb = inject(FormBuilder); ngOnInit() { this.form = this.fb.group({ name: [''] }); } run() { return this.form.controls[«'age'»]; }`,
    ),
    ...[
      `this.form.addControl('age', new FormControl(1));`,
      `extend(this.form);`,
      `this.form = new FormGroup({ age: new FormControl(1) });`,
    ].map((change) =>
      source(`form: FormGroup = ${GROUP}; run() { ${change} return this.form.get('age'); }`),
    ),
    source(`@Input() form: FormGroup = ${GROUP}; run() { return this.form.get('age'); }`),
    source(
      `more = {}; form: FormGroup = new FormGroup({ a: new FormControl(1), ...this.more }); run() { return this.form.get('age'); }`,
    ),
  ],
});
