import { CONFIGS, expectFix } from '../support/fixing.mjs';
import { component } from '../support/fixtures.mjs';
import { ANGULAR } from '../support/workspace.mjs';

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

describe('--fix, for what a template has always done,', () => {
  it('makes a parameter optional', async () => {
    await expectFix({
      'src/pipes.ts': `import { Pipe } from '@angular/core';
@Pipe({ name: 'money', standalone: true }) export class Money {
  transform(value: number, fallback«¦?»: string, digits«¦?»: number, unit = '') { return value ? value.toFixed(digits) + unit : fallback; }
}
@Pipe({ name: 'pad', standalone: true }) export class Pad { transform(text: string, size: number) { return text.padEnd(size); } }
@Pipe({ name: 'pick', standalone: true }) export class Pick { transform(text: string, { at }: { at: number }) { return text[at]; } }
`,
      'src/a.ts': component(
        `{{ 1 | money }} {{ 1 | money: '-' }} {{ 'a' | pad }} {{ 'a' | pick }} <b (click)="save()"></b>`,
        `save(force«¦?»: boolean) { return force === true; }`,
        {
          head: "import { Money, Pad, Pick } from './pipes';",
          meta: 'imports: [Money, Pad, Pick]',
        },
      ),
    });
  });

  it('makes a private member protected, where Angular does not let a template read it', async () => {
    const keyword = ANGULAR < 22 ? '«private¦protected»' : 'private';
    await expectFix({
      'src/a.ts': component(
        '{{ size }} {{ other.secret }} {{ title.length }}',
        `other = new Other();
${keyword} get size() { return 1; }
${keyword} set size(value: number) {}
constructor(@Inject('title') ${keyword} readonly title: string) {}`,
        {
          head: "import { Inject } from '@angular/core';\nexport class Other { private secret = 1; }",
        },
      ),
    });
  });
});

describe('--fix-unsafe', () => {
  it('binds a number or a boolean, and reads a known control from controls', async () => {
    const head = `import { Input } from '@angular/core';
import { FormControl, FormGroup, UntypedFormGroup } from '@angular/forms';
@Component({ selector: 'x-child', template: '' }) export class Child { @Input() n = 0; @Input() on = false; }`;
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
<x-child «on¦[on]»="true" n="true"></x-child><x-child «on¦[on]»="false"></x-child><x-child on="1"></x-child>
{{ form.«get('name')¦controls.name».valid }} {{ loose.get('name').valid }}
`,
      },
      { fixUnsafe: true },
    );
  });
});
