import { describeCheck } from '../../support/describe-check.mjs';

const table = (rows, cell) =>
  `<table cdk-table [dataSource]="${rows}"><ng-container cdkColumnDef="a"><td cdk-cell *cdkCellDef="let row; let i = index">${cell}</td></ng-container></table>`;

describeCheck('rowContextMismatch', {
  source: `import { CdkTableModule, DataSource } from '@angular/cdk/table';
import { of } from 'rxjs';
interface User { name: string; boss?: User }`,
  imports: ['CdkTableModule'],
  members: `list: User[] = []; list$ = of(this.list); source!: DataSource<User>; loose: any; anys: any[] = []; isBoss = () => true; open(id: number) {}`,
  cases: [
    ...['list', 'list$', 'source', '(list$ | async) ?? []'].map((rows) => ({
      template: table(rows, '{{ row.«nmae» }} {{ i }}'),
      message: "'nmae'",
    })),
    { template: table('list', '{{ row.«names» }}'), bugs: [true] },
    { template: table('list', '<i (click)="open(«row»)"></i>'), bugs: [false] },
    table('list', '{{ row.name }} <i *ngIf="row.boss">{{ row.boss.name }}</i>'),
    table('loose', '{{ row.nmae }}'),
    table('anys', '{{ row.nmae }}'),
    table('list', '{{ row.title }}').replace(
      '</table>',
      `<tr cdk-row *cdkRowDef="let row; columns: []; when: isBoss"></tr></table>`,
    ),
  ],
});
