import { CONFIGS, expectFix } from '../support/fixing.mjs';
import { component } from '../support/fixtures.mjs';

describe('--fix', () => {
  it('types records, empty lists, timers, and rest and destructured parameters', async () => {
    await expectFix({
      'src/a.ts': `export interface User { name: string }
declare const user: User, unknownValue: any;
export class A {
  private counts: «{}¦Record<string, number>» = {};
  private users: «object¦Record<string, User>» = { first: user };
  private names«¦: string[]» = [];
  private timer«¦?: ReturnType<typeof setTimeout>»;
  add(key: string) {
    this.counts[key] = 1;
    this.users[key] = user;
    this.names.push(key);
    this.timer = setTimeout(() => this.sum(1, 2), 1);
    clearTimeout(this.timer);
    return this.greet(user) + this.loose(unknownValue);
  }
  sum(...items«¦: number[]») { return items.length; }
  greet({ name }«¦: User») { return name; }
  loose({ id }) { return id; }
}
export function has(map: «Object¦Record<string, unknown>», key: string) { return map[key] !== undefined; }
export function read(map: object, key: string): string { return map[key]; }
function passed({ name }) { return name; }
export const all = [passed(user), [1].map(passed)];
`,
    });
  });

  it('does not take the arguments of call, apply or bind for those of the function', async () => {
    await expectFix({
      'src/a.ts': `function bound(...items) { return items.length; }
function called(...items) { return items.length; }
function applied(...items) { return items.length; }
export const all = [bound.bind('a'), called.call('a'), applied.apply('a', [])];
`,
    });
  });

  it('removes the assertions that are not needed, and keeps the others', async () => {
    const names = [
      'definiteAssignment',
      'explicitAny',
      'nonNullAssertion',
      'templateAnyCast',
      'templateNonNullAssertion',
      'unsafeCast',
    ];
    const checks = Object.fromEntries(names.map((name) => [name, 'error']));
    await expectFix({
      'tsconfig.json': JSON.stringify({ ...CONFIGS['tsconfig.json'], ngStrictOptions: { checks } }),
      'src/a.ts': component(
        '{{ user«!¦».name }} {{ maybe!.name }} {{ «$any(user)¦user».name }} {{ $any(user).age }}',
        `user«!¦»: { name: string };
later!: string;
maybe: { name: string } | null = null«!¦»;
constructor() { this.user = { name: '' }; }
f() {
«  // @ts-expect-error TS2322
¦»  const name: string = «(this.user as any)¦this.user».name;
  const same: string = name« as unknown as string¦»;
  let unset: string;
  return [this.user«!¦».name, this.maybe!.name, (this.user as any).age, same, unset!];
}`,
      ),
    });
  });
});

describe('--fix-unsafe', () => {
  it('binds a number, and reads a known control from controls', async () => {
    const head = `import { Input } from '@angular/core';
import { FormControl, FormGroup, UntypedFormGroup } from '@angular/forms';
@Component({ selector: 'x-child', template: '' }) export class Child { @Input() n = 0; }`;
    await expectFix(
      {
        'src/a.ts': component(
          'a.html',
          `form = new FormGroup({ name: new FormControl('') });
loose = new UntypedFormGroup({});
f() { return [this.form.«get('name')¦controls.name».value, this.loose.get('name').value, this.form.get('name')?.value]; }`,
          { head, meta: 'imports: [Child]' },
        ),
        'src/a.html': `<x-child «n¦[n]»="3"></x-child><x-child n="3px"></x-child><x-child n="007"></x-child>
{{ form.«get('name')¦controls.name».valid }} {{ loose.get('name').valid }}
`,
      },
      { fixUnsafe: true },
    );
  });
});
