import { describeCheck } from '../../support/describe-check.mjs';

const HEAD = `import { FormBuilder, FormControl, FormGroup, FormGroupDirective, ReactiveFormsModule } from '@angular/forms';
import { Component, ContentChild, Directive, Input, ViewChild, inject } from '@angular/core';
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
    `<form [formGroup]="form" #f="ngForm">{{ f.submitted && f.form.valid }}<input «formControlName="age"» /></form>`,
    // Other code reaches the form through its directive.
    ...[
      {
        members: `@ViewChild(FormGroupDirective) dir?: FormGroupDirective; add() { extend(this.dir); }`,
      },
      { members: `@ViewChild('f') dir: unknown; add() { extend(this.dir); }` },
      { members: `add() { extend(this.form.get('name')?.parent); }` },
      { members: 'extend = extend;', content: `<i (click)="extend(f.form)"></i>` },
      { members: `add() { new Proxy(this, {}); }` },
      {
        declared: `@Directive() export class Part { @ContentChild(FormGroupDirective) dir: unknown; }
@Directive({ selector: 'main' }) export class Outer extends Part {}`,
      },
      {
        declared: `const injectForm = () => inject(FormGroupDirective);
@Directive({ selector: 'input' }) export class Outer { parent = injectForm(); }`,
      },
    ].map(({ members = '', content = '', declared }) => ({
      template: `<main><form [formGroup]="form" #f="ngForm">${content}<input formControlName="age" /></form></main>`,
      members: `form: FormGroup = ${GROUP}; ${members}`,
      ...(declared && {
        source: `${HEAD}\n${declared}`,
        imports: ['ReactiveFormsModule', 'Outer'],
      }),
    })),
    `{{ form.get(«'address.town'»)?.value }} {{ form.get('address.city')?.value }}`,
    `<form [formGroup]="form"><p formGroupName="address"><input formControlName="city" /></p></form>`,
    { ...source(`form = ${GROUP}; run() { return this.form.get(«'nmae'»); }`), bugs: [true] },
    source(
      `form!: FormGroup; fb = inject(FormBuilder); ngOnInit() { this.form = this.fb.group({ name: [''] }); } run() { return this.form.controls[«'age'»]; }`,
    ),
    ...[
      `this.form.addControl('age', new FormControl(1));`,
      `extend(this.form);`,
      `Reflect.set({}, 'owner', this);`,
      `extend({ owner: this });`,
      `extend.call(this, 1);`,
      `for (this.form of [new FormGroup({})]) {}`,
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
