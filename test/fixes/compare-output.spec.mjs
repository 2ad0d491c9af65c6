import { OutputComparer } from '../../dist/src/fixes/verify/compare-output.js';

describe('the search for the fixes that change the output', () => {
  it('keeps the other fixes when a few new imports change a file that no fix edits', async () => {
    const candidates = Array.from({ length: 800 }, (_, index) => {
      const file = `${index}.ts`;
      const text = index % 200 === 5 ? "\nimport { A } from './index';" : '?';
      return { finding: { file, code: 'TS2564' }, edits: [{ file, text }], isSafe: true };
    });
    const trial = {
      withFixes: (fixes) => ({
        format: () => ({
          texts: new Map(fixes.map(({ edits: [{ file, text }] }) => [file, text])),
        }),
      }),
    };
    const emit = async (texts) => ({
      ...Object.fromEntries(
        candidates.map(({ finding: { file } }) => [file, { code: '', inputs: [file] }]),
      ),
      'module.ts': {
        code: [...texts.values()].some((text) => text !== '?'),
        inputs: ['module.ts'],
      },
    });
    const rejected = await new OutputComparer().findFixesThatBreakClaims(
      [{ part: 'code', candidates }],
      trial,
      emit,
    );
    expect(rejected.map(({ finding }) => finding.file)).toEqual([
      '5.ts',
      '205.ts',
      '405.ts',
      '605.ts',
    ]);
  });

  it('finds two causes among the many fixes of one component, and keeps the rest', async () => {
    const candidates = Array.from({ length: 200 }, (_, index) => {
      const file = index % 4 === 0 ? 'a.html' : 'a.ts';
      return {
        finding: { file, code: 'TS2532' },
        edits: [{ file, text: `${index}` }],
        isSafe: true,
      };
    });
    const trial = {
      withFixes: (fixes) => ({
        format: () => ({
          texts: new Map([['a.html', fixes.map(({ edits }) => edits[0].text).join()]]),
        }),
      }),
    };
    const emit = async (texts) => ({
      'a.ts': { code: /\b(72|164)\b/.test(texts.get('a.html')), inputs: ['a.ts', 'a.html'] },
    });
    const rejected = await new OutputComparer().findFixesThatBreakClaims(
      [{ part: 'code', candidates }],
      trial,
      emit,
    );
    expect(rejected).toEqual([candidates[72], candidates[164]]);
  });

  it('keeps the fixes of a changed file if the cause is a fix to another file', async () => {
    const fix = (file, text) => ({
      finding: { file, code: 'TS2532' },
      edits: [{ file, text }],
      isSafe: true,
    });
    const candidates = [
      fix('a.ts', '!'),
      fix('a.ts', '?'),
      fix('b.ts', "import { A } from './a';"),
    ];
    const trial = {
      withFixes: (fixes) => ({
        format: () => ({
          texts: new Map(fixes.map(({ edits: [{ file, text }] }) => [file, text])),
        }),
      }),
    };
    const emit = async (texts) => ({
      'a.ts': { code: texts.has('b.ts'), inputs: ['a.ts'] },
      'b.ts': { code: '', inputs: ['b.ts'] },
    });
    const rejected = await new OutputComparer().findFixesThatBreakClaims(
      [{ part: 'code', candidates }],
      trial,
      emit,
    );
    expect(rejected).toEqual([candidates[2]]);
  });
});
