import { view } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const ACCESSOR = 'writeValue() {} registerOnChange() {} registerOnTouched() {}';
const field = (template, members, metadata = '', since = 0) =>
  view(template, {
    since,
    imports: ['Field', 'FormsModule', 'ReactiveFormsModule'],
    members: `control = new FormControl(''); form = new FormGroup({ a: this.control }); text = '';`,
    source: `@Component({ selector: 'app-field', ${metadata} template: '' }) export class Field { ${members} }`,
  });
const PROVIDED = 'providers: [{ provide: NG_VALUE_ACCESSOR, useExisting: Field, multi: true }],';

describeCheck('missingValueAccessor', {
  fails: /NG01203/,
  cases: [
    {
      ...field('<app-field [«formControl»]="control" />', ''),
      message: 'Let Field implement',
      bugs: [true],
    },
    field('<app-field [(«ngModel»)]="text" />', ACCESSOR),
    field('<form [formGroup]="form"><div «formControlName»="a"></div></form>', ''),
    field('<app-field [formControl]="control" />', ACCESSOR, PROVIDED),
    field(
      '<app-field [formControl]="control" />',
      `${ACCESSOR} constructor() { inject(NgControl).valueAccessor = this; }`,
    ),
    field('<app-field ngDefaultControl [formControl]="control" />', ''),
    field('<app-field [formControl]="control" />', `value = model('');`, '', 22),
    field('<input [formControl]="control"><select [(ngModel)]="text"></select>', ''),
    view('<mat-checkbox ngModel />', {
      since: 22,
      imports: ['FormsModule', 'MatCheckbox'],
      source: `import { MatCheckbox } from '@angular/material/checkbox';`,
    }),
  ],
});
