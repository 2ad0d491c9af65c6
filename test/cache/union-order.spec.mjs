import { sortUnionMembers } from '../../dist/src/cache/union-order.js';
import { CompilerSession } from '../../dist/src/engine/session.js';
import { loadToolchain } from '../../dist/src/ngtsc/toolchain.js';
import { Project } from '../support/compile.mjs';

const alike = (a, b) => sortUnionMembers(`Type '${a}'.`) === sortUnionMembers(`Type '${b}'.`);

describe('the order of a union in a message', () => {
  it('is that of a cold run after an edit', () => {
    const project = new Project({
      'src/a.ts': "export const first: 'late' = 'late';",
      'src/b.ts': "export function f(): void { const v: 'early' | 'late' = 1; }",
    });
    project.check();
    const { findings } = project.replace('src/b.ts', '{ const', '{\n const').check();
    const cold = new CompilerSession(loadToolchain(project.root), project.request).run();
    expect(project.checked).toEqual(['src/b.ts']);
    expect(findings.map(({ message }) => message)).toEqual(
      cold.findings.map(({ message }) => message),
    );
    expect(findings[0].message).toContain('"late" | "early"');
  });

  it('is ignored at any depth', () => {
    expect(alike('A | B<C | D>[] | null', 'B<D | C>[] | A | null')).toBeTrue();
    expect(
      alike('{ a: "x|" | "y"; b: () => A | B; }', '{ a: "y" | "x|"; b: () => B | A; }'),
    ).toBeTrue();
  });

  it('is told from a change of type', () => {
    expect(alike('Map<A | B, C>', 'Map<A | C, B>')).toBeFalse();
    expect(alike('A | B[]', 'B | A[]')).toBeFalse();
    expect(alike('"a | b"', '"b | a"')).toBeFalse();
    expect(alike('A | B', 'A | B | C')).toBeFalse();
  });
});
