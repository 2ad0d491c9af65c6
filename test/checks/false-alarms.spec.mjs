import { app, component } from '../support/fixtures.mjs';
import { itSince } from '../support/workspace.mjs';

const HEAD = `import { CommonModule } from '@angular/common';
import { FormControl, FormGroup, ReactiveFormsModule } from '@angular/forms';
import { Observable } from 'rxjs';`;

/** Code that is right: a template, and the members that it reads. */
const CLEAN = [
  ['@if (!(account$ | async)) {}', 'account$!: Observable<{ id: 1 } | null>;'],
  ['<code ngNonBindable><input formControlName="a"><a routerLink="/"></a></code>', ''],
  ['<a href="/logout"></a>', ''],
  [
    '<form [formGroup]="form"><input formControlName="extra" /></form>',
    "form = new FormGroup({ a: new FormControl(1) }); add() { (this.form as FormGroup).addControl('extra', new FormControl(1)); }",
  ],
  [
    `<ng-template #row let-p>@if (p.badge) { {{ p.name }} }</ng-template>
<ng-container *ngTemplateOutlet="row; context: { $implicit: one }" />
<ng-container *ngTemplateOutlet="row; context: { $implicit: two }" />`,
    "one = { name: '', badge: 1 }; two = { name: '' };",
  ],
  [
    `<ng-template #row let-p>{{ p.size }}</ng-template>
@if (box.lid?.part) {<ng-container *ngTemplateOutlet="row; context: { $implicit: box.lid?.part }" />}`,
    'box: { lid?: { part?: { size: 1 } } } = {};',
  ],
  ['<ng-template #row let-x></ng-template><ng-container *ngTemplateOutlet="row" />', ''],
];

describe('through the real ng, with the cache and without, the checks', () => {
  itSince(17, 'pass code that is right, and place and word the rest well', async () => {
    const views = CLEAN.flatMap(([template, members], index) => [
      [`src/c${index}.html`, template],
      [
        `src/c${index}.ts`,
        component(`c${index}.html`, members, {
          head: HEAD,
          meta: 'imports: [CommonModule, ReactiveFormsModule]',
        }),
      ],
    ]);
    const workspace = app({
      ...Object.fromEntries(views),
      'tsconfig.app.json': { extends: './tsconfig.json', include: ['src'] },
      'src/routes.ts':
        "import { provideRouter } from '@angular/router';\nprovideRouter([{ path: 'help', redirectTo: '' }, { path: '**', redirectTo: '' }]);",
      'src/focus.ts': "export { A11yModule } from '@angular/cdk/a11y';",
      'src/app/app.ts': component('app.html', 'n = 1; m = 2;'),
      'src/app/app.html': `<a href="/help#top"></a>\n<p cdkTrapFocus></p>\n{{ 'a&nbsp;b' }} {{ n == m }}`,
    });
    await workspace.ok('ng generate ng-strict:ng-add --skip-baseline');
    const found = async (flag) =>
      JSON.parse((await workspace.run(`ng run app:check --format json ${flag}`)).stdout).findings;
    const cold = await found('--cache');
    expect(
      // Angular before 22.3 adds an NG8107 of its own.
      cold
        .filter(({ code }) => code !== 'NG8107')
        .map(({ file, line, column, message }) => [`${file}:${line}:${column}`, message]),
    ).toEqual([
      ['src/app/app.html:1:4', jasmine.stringContaining('routerLink="/help" fragment="top"')],
      ['src/app/app.html:2:4', jasmine.stringContaining("CdkTrapFocus from '@angular/cdk/a11y'")],
      ['src/app/app.html:3:23', jasmine.stringContaining("Write 'n === m'")],
    ]);
    workspace.append('src/app/app.html', '\n');
    expect(await found('--cache')).toEqual(cold);
  });
});
