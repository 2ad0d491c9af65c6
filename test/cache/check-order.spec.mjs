import { mergePartitionResults } from '../../dist/src/engine/parallel/workers.js';
import { toCheckResult } from '../../dist/src/engine/result.js';
import { CompilerSession } from '../../dist/src/engine/session.js';
import { loadToolchain } from '../../dist/src/ngtsc/toolchain.js';
import { place, places, Project } from '../support/compile.mjs';
import { component, tsconfig } from '../support/fixtures.mjs';
import { itSince } from '../support/workspace.mjs';
import { ITERATIONS } from './differential/same-names.mjs';

const CONFIG = { 'tsconfig.json': tsconfig({ strict: true, lib: ['es2022'] }) };
const COPY = 'export const copy = (all?: string[]) => [...all];';

const createSession = ({ root, request }, shard) =>
  new CompilerSession(loadToolchain(root), { ...request, shard });
const pickErrors = ({ findings, coverage: { unreported } }) => ({ findings, unreported });

/** Expects two workers, and two shards, to give what one whole run gives. */
function expectPartitionsToAgree(project, whole) {
  const halves = [0, 1].map((index) => ({ index, count: 2 }));
  const merged = mergePartitionResults(
    halves.map((half) => createSession(project).runPartition({ kind: 'check' }, () => {}, half)),
  );
  expect(pickErrors(toCheckResult(merged))).toEqual(pickErrors(whole));
  const shards = halves.map((half) => pickErrors(createSession(project, half).run()));
  expect(shards.flatMap(({ findings }) => findings)).toEqual(whole.findings);
  expect(shards.flatMap(({ unreported }) => unreported)).toEqual(whole.coverage.unreported);
}

describe('an error that TypeScript reports once for each union', () => {
  it('is known at every other place as it would be reported there, for every way to iterate', () => {
    // Each way has a union of its own, so a file reports all of them unless another comes first.
    const source = ITERATIONS.map(
      ([kind, body], index) => `export ${kind} use${index}(x: number[] | ${index}) { ${body} }`,
    ).join('\n');
    const project = new Project({ ...CONFIG, 'src/a.ts': source, 'src/b.ts': source });
    const both = project.check();
    expect(both.findings.map(({ file }) => file)).toEqual(ITERATIONS.map(() => 'src/a.ts'));
    expectPartitionsToAgree(project, both);

    const fixed = project.write({ 'src/a.ts': 'export {};' }).check();
    const pickKnown = (item) => [place(item), item.endColumn, item.message, item.identity];
    expect(both.coverage.unreported.map(pickKnown)).toEqual(fixed.findings.map(pickKnown));
    expect(fixed.coverage.unreported).toEqual([]);
  });

  it('stays where a cold run has it, and brings only its other places into a check', () => {
    const project = new Project({
      ...CONFIG,
      'src/a.ts': 'export {};',
      'src/b.ts': COPY,
      'src/c.ts': COPY,
      'src/d.ts': COPY.replace('string', 'number'),
    });
    const other = 'src/d.ts:1:45 TS2488';
    expect(places(project.check())).toEqual(['src/b.ts:1:45 TS2488', other]);
    expect(places(project.append('src/c.ts', '\n').check())).toEqual([
      'src/b.ts:1:45 TS2488',
      other,
    ]);
    expect(project.checked).toEqual(['src/b.ts', 'src/c.ts']);
    expect(places(project.write({ 'src/a.ts': "import './c';" }).check())).toEqual([
      'src/c.ts:1:45 TS2488',
      other,
    ]);
    expect(places(project.write({ 'src/a.ts': COPY }).check())).toEqual([
      'src/a.ts:1:45 TS2488',
      other,
    ]);
  });

  it('is reached first by an earlier file that needs an inferred type', () => {
    const project = new Project({
      ...CONFIG,
      'src/a.ts': `import './b';
export function first(all?: string[]) { void 0; return [...all]; }
export function second(all?: string[]) { void 0; return [...all]; }`,
      'src/b.ts': "import { second } from './a';\nexport function use(): void { second(); }",
    });
    const whole = project.check();
    expect(places(whole)).toEqual(['src/a.ts:3:61 TS2488']);
    expectPartitionsToAgree(project, whole);
    expect(places(project.append('src/a.ts', '\n').check())).toEqual(places(whole));
    expect(places(project.replace('src/b.ts', 'second();', '').check())).toEqual([
      'src/a.ts:2:60 TS2488',
    ]);
  });

  it('is silenced by an earlier file that needs the type of an assigned variable', () => {
    const project = new Project({
      ...CONFIG,
      'src/a.ts': `import './b';
export function take(all?: string[]) { let item; [item] = all; return item; }`,
      'src/b.ts': "import { take } from './a';\nexport function use(): void { take(); }",
    });
    expect(places(project.check())).toEqual([]);
    expect(places(project.append('src/a.ts', '\n').check())).toEqual([]);
  });

  it('counts as hidden under a comment, wherever the first place is', () => {
    const project = new Project({
      ...CONFIG,
      'src/a.ts': COPY,
      'src/b.ts': `// @ts-nocheck\n${COPY}`,
      'src/c.ts': `// @ts-expect-error\n\n// Why.\n${COPY}\n${COPY.replace('copy', 'other')}`,
    });
    const whole = project.check();
    expect(places(whole)).toEqual([
      'src/a.ts:1:45 TS2488',
      'src/b.ts:1:4 tsSuppression',
      'src/c.ts:1:1 TS2578',
    ]);
    expect(whole.coverage.hidden.map(place)).toEqual([
      'src/b.ts:2:45 TS2488',
      'src/c.ts:4:45 TS2488',
    ]);
    expect(whole.coverage.unreported.map(place)).toEqual(['src/c.ts:5:46 TS2488']);
    expectPartitionsToAgree(project, whole);
  });

  itSince(17, 'is known in templates too', () => {
    const markup = '@for (item of all; track item) {<b></b>}';
    const member = 'all: string[] | number = 1;';
    const project = new Project({
      'src/a.ts': component(markup, member),
      'src/b.ts': component('b.html', member),
      'src/b.html': markup,
    });
    const both = project.check();
    expect(both.findings.map(({ file }) => file)).toEqual(['src/a.ts']);
    expectPartitionsToAgree(project, both);
    const [{ identity, ...promoted }] = project.replace('src/a.ts', markup, '').check().findings;
    expect(both.coverage.unreported.map(place)).toEqual([place(promoted)]);
    expect(both.coverage.unreported[0].identity).toEqual(identity);
  });
});
