import { app, root, view } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const field = (template) => view(template, { imports: ['MatFormFieldModule', 'MatInputModule'] });
const table = (list, definitions = '') =>
  view(
    `<table mat-table [dataSource]="[1]"><ng-container matColumnDef="name"><td mat-cell *matCellDef></td></ng-container>${definitions}
<tr mat-row *matRowDef="let row; columns: ${list}"></tr></table>`,
    {
      imports: ['MatTableModule'],
      members: `wrong = ['name', 'age']; right = ['name']; extra = 'age';`,
    },
  );
const dialog = (template, members, call) =>
  app(`@Component({ selector: 'app-edit', template: '${template}' }) export class Edit { ${members} }
${root('<button (click)="edit()"></button>', `dialog = inject(MatDialog); edit() { this.dialog.open(${call}); }`)}`);
const DATA = 'data = inject(MAT_DIALOG_DATA);';

describeCheck('incompleteMaterialUse', {
  since: 22,
  fails: /must contain a MatFormFieldControl|Could not find column|properties of null/,
  cases: [
    field('«<mat-form-field>»<input></mat-form-field>'),
    field('«<mat-form-field>»<mat-label>Name</mat-label></mat-form-field>'),
    field('<mat-form-field><div><input matInput *ngIf="true"></div></mat-form-field>'),
    view('<mat-form-field><app-phone /></mat-form-field>', {
      imports: ['MatFormFieldModule', 'Phone'],
      source: `@Component({ selector: 'app-phone', template: '', providers: [{ provide: MatFormFieldControl, useExisting: Phone }] })
export class Phone { stateChanges = of(); setDescribedByIds() {} }`,
    }),
    { ...table('«wrong»'), message: "'age'" },
    table(`«['nmae']»`),
    table('right'),
    table(
      'wrong',
      '<ng-container [matColumnDef]="extra"><td mat-cell *matCellDef></td></ng-container>',
    ),
    table('wrong', '<mat-text-column name="age" />'),
    { ...dialog('{{ data.name }}', DATA, '«Edit»'), bugs: [true] },
    dialog(
      '',
      'constructor(@Inject(MAT_DIALOG_DATA) data: { id: number }) { data.id; }',
      `«Edit», { width: '1px' }`,
    ),
    dialog('', `${DATA} ngOnInit() { this.data.id; }`, '«Edit»'),
    dialog('{{ data.name }}', DATA, 'Edit, { data: {} }'),
    dialog(
      '{{ data?.name }} @if (data) { {{ data.name }} }',
      `${DATA} ngOnInit() { this.data?.id; }`,
      'Edit',
    ),
  ],
});
