export const COMPONENTS_PER_FEATURE = 10;

const IMPORTS =
  'CommonModule, ReactiveFormsModule, RouterLink, TableComponent, TooltipDirective, TruncatePipe';
const IMPORT_LINES = `import { CommonModule } from '@angular/common';
import { RouterLink } from '@angular/router';
import { TableComponent, TooltipDirective, TruncatePipe } from '../shared';`;

/** The files of one lazy feature. Odd ones use an NgModule. With debt, a component has 10 findings. */
export function featureFiles(f, hasDebt) {
  const isModule = f % 2 === 1;
  const numbers = Array.from({ length: COMPONENTS_PER_FEATURE }, (_, c) => c);
  const names = numbers.map((c) => `F${f}C${c}Component`);
  const imports = numbers.map((c) => `import { ${names[c]} } from './c${c}.component';`).join('\n');
  const files = {
    'index.ts': `export * from './model';\nexport * from './service';\n`,
    'model.ts': `import { Entity } from '../shared';

export interface Item${f} extends Entity {
  price: number;
  status: 'open' | 'closed';
  owner?: { name: string; email: string };
  tags: string[];
  created: Date;
}
`,
    'service.ts': `import { Injectable } from '@angular/core';
import { Observable, map } from 'rxjs';
import { Store } from '../shared';
import { Item${f} } from './model';

@Injectable({ providedIn: 'root' })
export class Service${f} extends Store<Item${f}> {
  search(text: string): Observable<Item${f}[]> {
    return this.select((page) => page.items).pipe(map((items) => items.filter((item) => item.name.includes(text))));
  }
}
`,
    'routes.ts': `import { Routes } from '@angular/router';
${isModule ? "export { Module } from './module';\n" : ''}${imports}

export const routes: Routes = [${numbers.map((c) => `{ path: 'c${c}', title: 'C${c}', component: ${names[c]} }`).join(', ')}];
`,
  };
  if (isModule) {
    files['module.ts'] = `import { NgModule } from '@angular/core';
import { ReactiveFormsModule } from '@angular/forms';
${IMPORT_LINES}
${imports}

@NgModule({ declarations: [${names.join(', ')}], imports: [${IMPORTS}] })
export class Module {}
`;
  }
  for (const c of numbers) {
    files[`c${c}.component.ts`] = source(f, c, isModule, hasDebt);
    files[`c${c}.component.html`] = template(f, c, hasDebt);
  }
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [`src/app/f${f}/${name}`, text]),
  );
}

/** Every other component shows the one before it. */
const childOf = (c) => (c % 2 === 1 ? c - 1 : undefined);

function source(f, c, isModule, hasDebt) {
  const either = (clean, debt) => (hasDebt ? debt : clean);
  const child = !isModule && childOf(c) !== undefined ? `F${f}C${childOf(c)}Component` : '';
  return `import { Component, EventEmitter, Input, Output, computed, inject, signal } from '@angular/core';
import { FormBuilder, ${isModule ? '' : 'ReactiveFormsModule, '}Validators } from '@angular/forms';
import { combineLatest, debounceTime, map, startWith, switchMap } from 'rxjs';
${isModule ? '' : IMPORT_LINES}
${child && `import { ${child} } from './c${childOf(c)}.component';`}
import { Item${f}, Service${f} } from './index';

@Component({
  selector: 'app-f${f}-c${c}',
  ${isModule ? 'standalone: false' : `imports: [${IMPORTS}${child && `, ${child}`}]`},
  templateUrl: './c${c}.component.html',
})
export class F${f}C${c}Component {
  @Input() heading${either(" = ''", ': string')};
  @Input() item${either('?', '')}: Item${f};
  @Output() saved = new EventEmitter<Item${f}>();

  private readonly service = inject(Service${f});
  private readonly limits: Record<string, number> = { page: ${c + 5} };
  readonly form = inject(FormBuilder).nonNullable.group({ name: ['', Validators.required], price: [0], open: [true] });
  readonly picked = signal<Item${f} | null>(null);
  readonly label = computed(() => this.picked()${either('?', '')}.name ?? 'none');
  readonly rows$ = this.form.controls.name.valueChanges.pipe(
    startWith(''),
    debounceTime(100),
    switchMap((text) => this.service.search(text)),
  );
  readonly view$ = combineLatest([this.rows$, this.service.select((page) => page.total)]).pipe(
    map(([rows, total]) => ({ rows: rows.slice(0, this.limits${either("['page']", '.page')}), total })),
  );

  pick(item${either(`: Item${f}`, '')}): void {
    this.picked.set(item);
    this.form.patchValue({ name: item.name, price: item.price });
  }

  save(): void {
    const item = this.picked();
    ${either('if (!item) return;', '')}
    const { name, price, open } = this.form.getRawValue();
    this.service.patch(item.id, { name, price, status: open ? 'open' : 'closed' });
    this.saved.emit(item);
  }

  total(rows: Item${f}[]): number {
    return rows.filter((row) => row.owner${either('?', '')}.name !== '').reduce((sum, row) => sum + row.price, 0);
  }
}
`;
}

/** One component in ten has variables that only our checks give a type. */
const OUTLET = `<ng-template #line let-row let-index="index">{{ index + 1 }}. {{ row.name }}</ng-template>
@if (picked(); as row) {
  <ng-container *ngTemplateOutlet="line; context: { $implicit: row, index: 0 }" />
}`;

function template(f, c, hasDebt) {
  const safe = hasDebt ? '' : '?';
  return `<h2 [appTooltip]="label()">{{ heading | truncate: 40 }}</h2>
<form [formGroup]="form" (ngSubmit)="save()">
  <label>Name <input formControlName="name" /></label>
  <label>Price <input type="number" formControlName="price" /></label>
  <p *ngIf="form.controls.name.invalid && form.dirty">A name is needed.</p>
  <button [disabled]="form.invalid">Save</button>
</form>
@if (view$ | async; as view) {
  <app-table [rows]="view.rows" (picked)="pick($event)" />
  <ul>
    <li *ngFor="let row of view.rows; index as i" [class.closed]="row.status === 'closed'">
      <a [routerLink]="['..', row.id]">{{ i + 1 }}. {{ row.name | uppercase }}</a>
      {{ row.price | currency }}, {{ row.created | date }}, {{ row.owner${safe}.name }}
      <span [title]="row.owner${safe}.email">{{ row.tags.join(', ') }}</span>
    </li>
  </ul>
  <p>{{ total(view.rows) | number }} of {{ view.total }}</p>
}
${c === 0 ? OUTLET : ''}
${childOf(c) === undefined ? '' : `<app-f${f}-c${childOf(c)} [heading]="label()" [item]="item" (saved)="pick($event)" />`}
`;
}
