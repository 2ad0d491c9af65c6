import { view } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const list = (header) =>
  view(
    `@for (item of items; track ${header}) { {{ item.id }} }<button (click)="items = items.slice().reverse()"></button>`,
    {
      members:
        'items = [{ id: 1 }, { id: 2 }]; id = 1; byId(item: { id: number }) { return item.id; }',
    },
  );

describeCheck('constantTrack', {
  since: 17,
  fails: /NG0955/,
  cases: [
    { ...list('«byId»'), message: 'NG0955', bugs: [true] },
    list('«id»'),
    list(`«'id'»`),
    list('«items.length»'),
    list('item.id'),
    list('byId(item)'),
    list('$index'),
    list('i; let i = $index'),
  ],
});
