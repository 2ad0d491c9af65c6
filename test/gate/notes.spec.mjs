import { judgeAndRevise } from '../../dist/src/gate/apply-baseline.js';
import { normalizeGateOptions } from '../../dist/src/gate/options.js';
import { addSpecVerdict } from '../../dist/src/gate/specs.js';
import { Project } from '../support/compile.mjs';
import { tsconfig } from '../support/fixtures.mjs';

describe('the notes of a check', () => {
  const RELAXED = 'Enforced when the baseline was recorded, and not now: noImplicitOverride.';
  const config = (flags) => tsconfig({ strict: true, lib: ['es2022'], ...flags });
  let project;
  beforeEach(() => {
    project = new Project({
      'tsconfig.json': config({ noImplicitOverride: true }),
      'src/a.ts': 'export let name: string = null;\n',
    });
    project.record().write({ 'tsconfig.json': config() });
  });

  it('are kept by --fix', async () => {
    const { output } = await project.ok('ng-strict check -p . --baseline baseline.txt --fix');
    expect(output).toContain('Fixed 1 of 1');
    expect(output).toContain(RELAXED);
  });

  it('are kept by an update that stopped early', () => {
    const { notes } = project.append('src/a.ts', 'let (').judge({ updateBaseline: true });
    expect(notes).toContain(RELAXED);
    expect(notes).toContain('baseline.txt was left as it is.');
  });

  it("include those of the specs' programs, once each", () => {
    const options = normalizeGateOptions(project.request, { specTsConfigs: ['a.json', 'b.json'] });
    const result = (...notes) => ({ findings: [], fileCount: 1, incomplete: [], notes });
    const verdict = judgeAndRevise(result('all'), options);
    expect(addSpecVerdict(verdict, [result('all', 'a'), result('a', 'b')], options).notes).toEqual([
      'all',
      'a',
      'b',
    ]);
  });
});
