import { app, root } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const child = (template, members, outer = root('<app-child />', '', 'imports: [Child]')) =>
  `@Component({ selector: 'app-child', template: '${template}' }) export class Child { total?: number; ${members} }\n${outer}`;

describeCheck('unassignedField', {
  fails: /^$/,
  cases: [
    app(child('Total: {{ «total» }} {{ total }}', ''), { shows: 'Total:', bugs: [true] }),
    app(child('{{ «user»?.name }}', 'user?: { name: string };'), { shows: '' }),
    app(child('{{ total }}', 'ngOnInit() { this.total = 1; }'), { shows: '1' }),
    app(child('{{ total }}', 'constructor() { Object.assign(this, { total: 1 }); }'), {
      shows: '1',
    }),
    app(child('{{ total }}<button (click)="total = 1"></button>', ''), { shows: '1' }),
    app(child('{{ count }}', '@Input() count?: number;')),
    app(
      child(
        '{{ total }}',
        '',
        root('<app-child #c /><button (click)="c.total = 1"></button>', '', 'imports: [Child]'),
      ),
    ),
    app(
      child(
        '{{ total }}',
        '',
        root(
          '',
          'constructor() { Object.assign(inject(ViewContainerRef).createComponent(Child).instance, { total: 1 }); }',
        ),
      ),
    ),
  ],
});
