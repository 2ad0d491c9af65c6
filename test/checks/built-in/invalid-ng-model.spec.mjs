import { view } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const form = (template) =>
  view(template, {
    members: `text = ''; options = { standalone: true }; form = new FormGroup({});`,
    imports: ['FormsModule', 'ReactiveFormsModule'],
  });

describeCheck('invalidNgModel', {
  fails: /NG0135[02]/,
  cases: [
    { ...form('<form><input [(«ngModel»)]="text"></form>'), message: 'NG01352', bugs: [true] },
    form('<form><input [(«ngModel»)]="text" [attr.name]="text"></form>'),
    form(`<form><input «ngModel» [ngModelOptions]="{ updateOn: 'blur' }"></form>`),
    {
      ...form('<div [formGroup]="form"><input name="a" [(«ngModel»)]="text"></div>'),
      message: 'NG01350',
    },
    form('<input [(ngModel)]="text">'),
    form('<form><input name="a" ngModel><input name="b{{ text }}" ngModel #b="ngModel"></form>'),
    form('<form [formGroup]="form"><input ngModel [ngModelOptions]="{ standalone: true }"></form>'),
    form(
      `<form><input ngModel [ngModelOptions]="{ name: 'a' }"><input ngModel [ngModelOptions]="options"></form>`,
    ),
    form('<form ngNoForm><input ngModel></form>'),
  ],
});
