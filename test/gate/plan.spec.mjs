import { app, component, LOOSE } from '../support/fixtures.mjs';
import { generate } from '../support/schematics.mjs';
import { Workspace } from '../support/workspace.mjs';

const FILES = {
  'src/app/api.ts': '// @generated\nexport interface Order { id?: number }\n',
  'src/app/app.html': '{{ order.id.toFixed() }} @if (order) { <p (click)="save">Save</p> }\n',
  'src/app/app.ts': component(
    'app.html',
    `  order: Order = {};
  form = new FormGroup({});
  route = inject(ActivatedRoute);
  user: string = null;
  save() {
    return [this.form.get('a').value, this.form.get('b').value, this.route.parent.params];
  }
  find(id: number) {
    if (id) { return 'a'; }
  }`,
    {
      head: `import { inject } from '@angular/core';
import { FormGroup } from '@angular/forms';
import { ActivatedRoute } from '@angular/router';
import { Order } from './api';`,
    },
  ),
  'tsconfig.spec.json': { extends: './tsconfig.json', include: ['src/*.spec.ts'] },
  'src/a.spec.ts': 'export function twice(a, b) {}\n',
};

describe('--plan', () => {
  let workspace, added, plan;
  beforeAll(async () => {
    workspace = app(FILES);
    added = (await generate(workspace, 'ng-add')).output;
    const before = workspace.snapshot();
    ({ plan } = JSON.parse((await workspace.ok('ng run app:check --plan --format json')).stdout));
    expect(workspace.snapshot()).toEqual(before);
  });

  it('has its first three steps at the end of ng add', () => {
    expect(added).toMatch(
      /1\. Mend 2 likely bugs[^]*--bugs\n\n2\. Turn on \d+ flags[^]*3\. The cheapest next flag is \w+, with 1 error/,
    );
    expect(added).toContain('a value may be null or undefined (strictNullChecks)');
  });

  it('names the cheapest flag with its files, and the idioms with their remedies', () => {
    expect(plan.bugs.count).toBe(2);
    expect(plan.nextFlag).toEqual({
      name: 'noImplicitReturns',
      count: 1,
      files: [{ file: 'src/app/app.ts', count: 1 }],
      command: 'ng generate strict-config --assert --only noImplicitReturns',
    });
    expect(plan.idioms.map(({ count, name }) => `${count} ${name}`)).toEqual([
      "2 form.get('a') may be null",
      '1 an optional member of a generated model',
      '1 route.parent may be null',
    ]);
    expect([plan.fix.count, plan.assert.asserted, plan.assert.left]).toEqual([2, 4, 0]);
    expect(plan.fix.inLibraries).toBe(0);
  });

  it('calls free just the flags that strict-config turns on, so not one that a spec fails', async () => {
    const { output } = await generate(workspace, 'strict-config', {
      budgets: 'none',
      sideEffects: false,
    });
    const turnedOn = [...output.matchAll(/^(\w+) +turned on/gm)].map(([, name]) => name);
    expect(plan.freeFlags.names).toEqual(turnedOn);
    expect(turnedOn).toContain('noImplicitThis');
    expect(turnedOn).not.toContain('noImplicitAny');
  });

  it('works without angular.json, and suggests no schematic there', async () => {
    const { stdout } = await new Workspace({
      'tsconfig.json': LOOSE,
      'tsconfig.ci.json': {
        extends: './tsconfig.json',
        compilerOptions: { noImplicitAny: true, noImplicitThis: true },
      },
      'src/a.ts': 'export function twice(a) {}\n',
    }).run('ng-strict check -p tsconfig.ci.json --plan');
    expect(stdout).toMatch(
      /2\. Turn on 1 flag .*\n {3}noImplicitThis\n\n3\. .* is noImplicitAny, with 1 error/,
    );
    expect(stdout).not.toContain('ng generate');
    expect(stdout.split('\n').length).toBeLessThan(40);
  });
});
