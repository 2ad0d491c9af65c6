import { selectCandidateFixes } from '../../dist/src/fixes/options.js';
import { findVerifiedFixes } from '../../dist/src/fixes/verify/verified-fixes.js';
import { Project } from '../support/compile.mjs';
import { CONFIGS, expectFix, expectNothingLeft, fix } from '../support/fixing.mjs';
import { component } from '../support/fixtures.mjs';
import { Workspace } from '../support/workspace.mjs';

const SOURCE = 'export class A { name: string; }';
const CRASHED = { findings: [], fileCount: 0, incomplete: ['Out of memory.'], hasCrashed: true };

describe('the proof of --fix', () => {
  it("does not take an old error of the specs for new, when a note points into TypeScript's library", async () => {
    await expectFix({
      'tsconfig.json': JSON.stringify({ ...CONFIGS['tsconfig.json'], include: ['src/a.ts'] }),
      'tsconfig.spec.json': JSON.stringify({ extends: './tsconfig.json', include: ['src/*.ts'] }),
      'src/a.ts': 'export class A { name«¦?»: string; }',
      'src/a.spec.ts':
        "import './a';\nparseInt();\nexport const id: number = document.querySelector('a')!.id;\n",
    });
  });

  it('does not widen a declaration whose code it cannot see', async () => {
    await expectFix({
      'src/a.ts':
        'declare function show(name: string): void;\nexport const f = (name?: string) => show(name);',
    });
  });

  for (const [name, crashes] of Object.entries({
    'with the fixes': (edited) => edited.size > 0,
    'with the fixes and without': () => true,
  })) {
    it(`fails if a program crashes ${name}`, async () => {
      const project = new Project({ 'src/a.ts': SOURCE });
      const check = async (edited) =>
        new Project({ 'src/a.ts': edited.get('src/a.ts') ?? SOURCE }).check();
      const run = (compile) =>
        findVerifiedFixes({
          program: { name: 'app', compile: check },
          otherPrograms: [{ name: 'specs', compile }],
          getText: (file) => project.read(file),
          selectCandidates: (findings) =>
            selectCandidateFixes(findings, { codes: [], globs: [] }, () => true),
        });
      expect((await run(check)).after.trial.texts.size).toBe(1);
      const { after, unverifiedPrograms } = await run((edited) =>
        crashes(edited) ? CRASHED : check(edited),
      );
      expect([[...after.trial.texts], [...unverifiedPrograms]]).toEqual([
        [],
        [['specs', ['Out of memory.']]],
      ]);
    });
  }

  describe('with a new finding that is hard to trace', () => {
    const MEMBERS = Array.from({ length: 12 }, (_, index) => `m${index}: string;`).join(' ');
    const FILES = { 'src/a.ts': `export class A { ${MEMBERS} }`, 'src/b.ts': 'export {};' };
    const STRAY = {
      ...{ code: 'TS7022', severity: 'error', message: 'It depends on itself.', related: [] },
      ...{ file: 'src/b.ts', line: 1, column: 1, endLine: 1, endColumn: 2 },
    };
    /** The specs get a finding in another file whenever `hasFinding` says so. */
    async function run(hasFinding) {
      let compiles = 0;
      const result = await findVerifiedFixes({
        program: {
          name: 'app',
          compile: async (edited) =>
            new Project({ ...FILES, ...Object.fromEntries(edited) }).check(),
        },
        otherPrograms: [
          {
            name: 'specs',
            compile: async (edited, { only }) => {
              compiles++;
              const findings = hasFinding(edited.get('src/a.ts') ?? '', only) ? [STRAY] : [];
              return { findings, fileCount: 2, incomplete: [], sources: [Object.keys(FILES)] };
            },
          },
        ],
        getText: (file) => FILES[file],
        selectCandidates: (findings) =>
          selectCandidateFixes(findings, { codes: [], globs: [] }, () => true),
      });
      return { ...result, compiles, fixed: result.after.trial.candidates.length };
    }

    it('gives up on one that only a whole check reports', async () => {
      const { fixed, unverifiedPrograms, compiles } = await run((text, only) => text && !only);
      expect([fixed, unverifiedPrograms.get('specs')]).toEqual([
        0,
        ['With the fixes, src/b.ts has a new TS7022 that could not be traced to one of them.'],
      ]);
      expect(compiles).toBeLessThan(20);
    });

    it('keeps only the fixes that are not among its many causes', async () => {
      const { after, fixed, unverifiedPrograms } = await run((text) => /\bm\d\?/.test(text));
      expect([fixed, unverifiedPrograms.size]).toEqual([2, 0]);
      expect(after.trial.texts.get('src/a.ts').match(/\w+\?/g)).toEqual(['m10?', 'm11?']);
    });
  });

  it('sees an error that TypeScript reports only for the first place that has it', async () => {
    const copy = 'export function copy(all?: string[]) { return [...all]; }';
    await expectFix({
      'src/a.ts': copy,
      'src/b.ts': `${copy}\nexport class B { name«¦?»: string; }`,
      'src/c.ts': 'export class C { all: string[]; copy() { return [...this.all]; } }',
    });
  });

  it('lets nothing be written that a program which does not compile contains', async () => {
    const { output } = await expectFix({
      'tsconfig.spec.json': JSON.stringify({ extends: './loose.json', include: ['specs'] }),
      'specs/a.spec.ts': "import { A } from '../src/tested';\nexport const a = new A(;",
      'src/tested.ts': SOURCE,
      'src/apart.ts': 'export class B { name«¦?»: string; }',
    });
    expect(output).toContain(
      'Not verified against tsconfig.spec.json, so none of its files was edited. The code has',
    );
  });

  it('is not held up by a tsconfig of another tool, under which the code fails anyway', async () => {
    await expectFix({
      'e2e/tsconfig.json': JSON.stringify({
        compilerOptions: { types: [], skipLibCheck: true, paths: {} },
        include: ['*.ts'],
      }),
      'e2e/a.ts': "import '../src/a';",
      'tsconfig.json': JSON.stringify({ ...CONFIGS['tsconfig.json'] }),
      'loose.json': JSON.stringify({
        ...CONFIGS['loose.json'],
        compilerOptions: {
          ...CONFIGS['loose.json'].compilerOptions,
          paths: { base: ['./src/base.ts'] },
        },
      }),
      'src/base.ts': 'export class Base { m() {} }',
      'src/a.ts':
        "import { Base } from 'base';\nexport class A extends Base { «¦override »m() {} }",
    });
  });

  it('sees the metadata of a file that no fix edits', async () => {
    const loose = structuredClone(CONFIGS['loose.json']);
    Object.assign(loose.compilerOptions, { emitDecoratorMetadata: true, strictNullChecks: true });
    const { output } = await expectFix({
      'loose.json': JSON.stringify(loose),
      'src/model.ts':
        "class User { name: string = null; nick: string«¦ | null» = null; }\nexport type Name = User['name'];",
      'src/view.ts':
        "import { Name } from './model';\ndeclare const Field: PropertyDecorator;\nexport class View { @Field name: Name = ''; }",
    });
    expect(output).toContain('Left out 1 fix that would change the JavaScript');
  });

  for (const [name, members] of Object.entries({
    'one fix': 'a: string;',
    'several fixes': 'a: string; b: string;',
  })) {
    it(`sees that a fix changes the metadata of another file, which has ${name}`, async () => {
      const loose = structuredClone(CONFIGS['loose.json']);
      Object.assign(loose.compilerOptions, { emitDecoratorMetadata: true, strictNullChecks: true });
      const model = "class User { name: string = null; }\nexport type Name = User['name'];";
      const workspace = new Workspace({
        ...CONFIGS,
        'loose.json': loose,
        'src/model.ts': model,
        'src/view.ts': `import { Name } from './model';
declare const Field: PropertyDecorator;
export class View { @Field name: Name = ''; ${members} }`,
        'src/apart.ts': SOURCE,
      });
      await fix(workspace);
      expect(workspace.read('src/model.ts')).toBe(model);
      expect(workspace.read('src/apart.ts')).toContain('name?');
    });
  }

  it('does not overwrite a baseline that has changed meanwhile', async () => {
    const project = new Project({ ...CONFIGS, 'src/a.ts': SOURCE }).record();
    const running = fix(project, { baseline: 'baseline.txt' });
    const before = project.append('baseline.txt', '# A note.\n').snapshot();
    await expectAsync(running).toBeRejectedWithError(/baseline.txt: it was changed while/);
    expect(project.snapshot()).toEqual(before);
  });

  it('does not overwrite a source that has changed meanwhile', async () => {
    const workspace = new Workspace({ ...CONFIGS, 'src/a.ts': SOURCE });
    const edit = (step) => step.includes('pass 1') && workspace.append('src/a.ts', '// mine');
    await expectAsync(fix(workspace, {}, edit)).toBeRejectedWithError(/a.ts: it was changed while/);
    expect(workspace.read('src/a.ts')).toBe(`${SOURCE}// mine`);
  });

  it('finds by bisection a cause that no name points to, and keeps the other fixes', async () => {
    const members = Array.from({ length: 20 }, (_, i) => `m${i}«¦?»: string;`).join(' ');
    await expectFix({
      'src/far.ts': `export class Other { ${members} }`,
      'src/a.ts': 'export class A { x: string; }\nexport type Full = { [K in keyof A]-?: A[K] };',
      'src/b.ts': "import { A, Full } from './a';\nexport type Same = A extends Full ? 1 : 2;",
      'src/c.ts': "import { Same } from './b';\nexport const one: Same = 1;",
    });
  });
});

describe('the passes of --fix', () => {
  it('check only what the last one touched, and still see every user of a type', async () => {
    const chain = [1, 2, 3].map((n) => [
      `src/f${n}.ts`,
      `import { f${n + 1} } from './f${n + 1}';\nexport function f${n}(v${n}«¦: string») { return f${n + 1}(v${n}); }`,
    ]);
    const workspace = await expectFix({
      ...Object.fromEntries(
        Array.from({ length: 40 }, (_, i) => [`src/n${i}.ts`, `export const n${i} = 1;`]),
      ),
      ...Object.fromEntries(chain),
      'src/start.ts': "import { f1 } from './f1';\nf1('a');",
      'src/f4.ts':
        "import { shared } from './shared';\nexport function f4(v4«¦: string») { return shared(v4); }",
      // Only a file that no pass touches shows that this parameter may be anything.
      'src/shared.ts': 'export function shared(value) { return [value]; }',
      'src/view.ts': component('{{ shared(data) }}', 'data: any; shared = shared;', {
        head: "import { shared } from './shared';",
      }),
    });
    expect(workspace.steps.filter((step) => /pass \d/.test(step)).length).toBeGreaterThan(3);
    await expectNothingLeft(workspace);
  });

  it('do not look for the safe fixes again in a later --fix-unsafe', async () => {
    const workspace = new Workspace({
      ...CONFIGS,
      'src/a.ts':
        "export function toggle(event) { return event.target.checked; }\ntoggle(new Event('change'));",
      'src/b.ts': component('{{ n == 1 }}', 'n = 1; free: string;'),
    });
    await fix(workspace, { cache: true });
    const steps = [];
    await fix(workspace, { cache: true, fixUnsafe: true }, (step) => steps.push(step));
    expect(workspace.read('src/b.ts')).toMatch(/n === 1[^]*free\?/);
    expect(steps.filter((step) => /pass|tracing/.test(step))).toEqual([
      'tsconfig.json: pass 1, checking 1 fix',
    ]);
  });
});
