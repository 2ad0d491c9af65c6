import { component, STRICT } from '../support/fixtures.mjs';
import { Workspace } from '../support/workspace.mjs';

describe('an escape from the type checker', () => {
  it('is told from a fix, when it takes the place of an old finding', async () => {
    const read = (value) => `export const read = (a?: string) => ${value};\n`;
    const files = (texts) => ({
      'src/asserted.ts': read(texts[0]),
      'src/cast.ts': read(texts[1]),
      'src/declared.ts': `export class A {\n  ${texts[2]}\n}\n`,
      'src/template.ts': component(`<p>{{ ${texts[3]} }}</p>`, 'a?: string;'),
      'src/fixed.ts': read(texts[4]),
    });
    const workspace = new Workspace({
      'tsconfig.json': STRICT,
      ...files(['a.length', 'a.length', 'b: string;', 'a.length', 'a.length']),
    });
    const check = 'ng-strict check -p . --baseline b.txt';
    await workspace.ok(`${check} --update-baseline`);
    workspace.write(
      files(['a!.length', '(a as string).length', 'b!: string;', '$any(a).length', 'a?.length']),
    );
    expect((await workspace.ok(check)).output).toMatch(
      /5 findings that are fixed.*\n4 of them .* silenced, not fixed: src\/asserted\.ts, src\/cast\.ts, src\/declared\.ts, src\/template\.ts\./,
    );
  });

  it('has the declaration that makes it necessary as its cause', async () => {
    const checks = {
      nonNullAssertion: 'error',
      templateNonNullAssertion: 'error',
      explicitAny: 'error',
    };
    const workspace = new Workspace({
      'tsconfig.json': { ...STRICT, ngStrictOptions: { checks } },
      'src/user.ts': 'export interface User { name?: string }\n',
      'src/a.ts': component(
        '{{ user.name!.length }}',
        `user: User = {};
f() { const name = this.user.name; this.user = null!; return [name!.length, this.user.name!.length, (this.user as any).age]; }`,
        { head: "import { User } from './user';" },
      ),
    });
    const { output } = await workspace.run('ng-strict check -p . --causes');
    expect(output).toMatch(/3 +User\.name may be null or undefined +src\/user\.ts:1/);
    expect(output).toMatch(/1 +App\.user denies null or undefined/);
    expect(output).toMatch(/1 +User lacks members that are read from it/);
  });
});
