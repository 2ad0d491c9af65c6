import { describeCheck } from '../../support/describe-check.mjs';

const table = (rows, cell) =>
  `<table cdk-table [dataSource]="${rows}"><ng-container cdkColumnDef="a"><td cdk-cell *cdkCellDef="let row; let i = index">${cell}</td></ng-container></table>`;

describeCheck('rowContextMismatch', {
  source: `import { CdkTableModule, DataSource } from '@angular/cdk/table';
import { of } from 'rxjs';
interface User { name: string; boss?: User; minimumAge?: number }`,
  imports: ['CdkTableModule'],
  members: `list: User[] = []; list$ = of(this.list); source!: DataSource<User>; loose: any; anys: any[] = []; isBoss = () => true; open(id: number) {} column = ''; key: 'name' | 'actions' = 'name'; lists: string[][] = []; unknowns!: DataSource<unknown>; empties: {}[] = []; objects: object[] = [];`,
  cases: [
    ...['list', 'list$', 'source', '(list$ | async) ?? []'].map((rows) => ({
      template: table(rows, '{{ row.«nmae» }} {{ i }}'),
      message: "'nmae'",
    })),
    { template: table('list', '{{ row.«names» }}'), bugs: [true] },
    { template: table('list', '<i (click)="open(«row»)"></i>'), bugs: [false] },
    table('list', '{{ row.name }} <i *ngIf="row.boss">{{ row.boss.name }}</i>'),
    table('list', '{{ row[column] }} {{ row[key] }} {{ row.boss?.[column] }} {{ row[loose] }}'),
    table('lists', '{{ row[column] }}'),
    table('list', "{{ «row['nmae']» }} {{ row.«nmae»[column] }}"),
    ...['unknowns', 'empties', 'objects'].map((rows) => table(rows, '{{ row.name }}')),
    { template: table('list', '{{ row.«maximumAge» }}'), bugs: [false] },
    table('loose', '{{ row.nmae }}'),
    table('anys', '{{ row.nmae }}'),
    table('list', '{{ row.title }}').replace(
      '</table>',
      `<tr cdk-row *cdkRowDef="let row; columns: []; when: isBoss"></tr></table>`,
    ),
  ],
});
