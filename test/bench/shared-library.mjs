/** The code that every feature of a generated app uses. */
export const SHARED_LIBRARY = {
  'src/app/shared/index.ts': `export * from './store';
export * from './table.component';
export * from './truncate.pipe';
export * from './tooltip.directive';
`,
  'src/app/shared/store.ts': `import { BehaviorSubject, Observable, distinctUntilChanged, map } from 'rxjs';

export interface Entity { id: number; name: string }
export interface Page<T> { items: T[]; total: number }

export class Store<T extends Entity> {
  private readonly state = new BehaviorSubject<Page<T>>({ items: [], total: 0 });

  select<R>(project: (page: Page<T>) => R): Observable<R> {
    return this.state.pipe(map(project), distinctUntilChanged());
  }

  patch(id: number, changes: Partial<Omit<T, 'id'>>): void {
    const { items, total } = this.state.value;
    this.state.next({ total, items: items.map((item) => (item.id === id ? { ...item, ...changes } : item)) });
  }

  reset(): void {
    this.state.next({ items: [], total: 0 });
  }
}
`,
  'src/app/shared/table.component.ts': `import { Component, EventEmitter, Input, Output } from '@angular/core';
import { Entity } from './store';

@Component({
  selector: 'app-table',
  template: \`@for (row of rows; track row.id) {<button (click)="picked.emit(row)">{{ row.name }}</button>}\`,
})
export class TableComponent<T extends Entity> {
  @Input() rows: T[] = [];
  @Output() picked = new EventEmitter<T>();
}
`,
  'src/app/shared/truncate.pipe.ts': `import { Pipe, PipeTransform } from '@angular/core';

@Pipe({ name: 'truncate' })
export class TruncatePipe implements PipeTransform {
  transform(text: string, length = 20): string {
    return text.slice(0, length);
  }
}
`,
  'src/app/shared/tooltip.directive.ts': `import { Directive, input } from '@angular/core';

@Directive({ selector: '[appTooltip]', host: { '[title]': 'appTooltip()' } })
export class TooltipDirective {
  readonly appTooltip = input('');
}
`,
};
