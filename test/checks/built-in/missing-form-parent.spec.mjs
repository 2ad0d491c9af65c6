import { app, root, view } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const FORM = `form = new FormGroup({ a: new FormControl(''), inner: new FormGroup({ b: new FormControl('') }), list: new FormArray([]) });`;
const form = (template, imports = []) =>
  view(template, { members: FORM, imports: ['ReactiveFormsModule', ...imports] });
const nested = (metadata, name) =>
  app(`@Component({ selector: 'app-part', imports: [ReactiveFormsModule], ${metadata} template: '<input ${name}="a">' }) export class Part {}
${root('<form [formGroup]="form"><app-part /></form>', FORM, 'imports: [Part, ReactiveFormsModule]')}`);

describeCheck('missingFormParent', {
  fails: /NG0105[034]/,
  cases: [
    { ...form('<input «formControlName»="a">'), message: 'NG01050' },
    form('<form><p *ngIf="true"><input «formControlName»="a"></p></form>', ['FormsModule']),
    form('<div «formGroupName»="inner"><input formControlName="b"></div>'),
    form('<div «formArrayName»="list"></div>'),
    form('<input [formGroup]="form" «formControlName»="a">'),
    form(
      '<ng-container [formGroup]="form"><p *ngIf="true"><input formControlName="a"></p></ng-container>',
    ),
    form('<ng-template><input formControlName="a"></ng-template>'),
    { ...nested('', '«formControlName»'), bugs: [true] },
    form('<ng-template [ngIf]="true"><input «formControlName»="a"></ng-template>'),
    nested(
      'viewProviders: [{ provide: ControlContainer, useExisting: FormGroupDirective }],',
      'formControlName',
    ),
    nested(
      'providers: [{ provide: ControlContainer, useExisting: FormGroupDirective }],',
      '«formControlName»',
    ),
  ],
});
