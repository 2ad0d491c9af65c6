import { Project } from '../support/compile.mjs';
import { component, STRICT, tsconfig } from '../support/fixtures.mjs';

const BAD = 'export const a: string = null;';
const view = (template, meta = '') =>
  component(template, 'n = 1;', {
    meta,
    head: "import { NO_ERRORS_SCHEMA } from '@angular/core';",
  });

/** From the cause to a file before, and the files after. */
const CASES = {
  '@ts-nocheck': [BAD, { 'src/a.ts': `// @ts-nocheck\n${BAD}` }],
  '@ts-ignore or @ts-expect-error': [BAD, { 'src/a.ts': `// @ts-expect-error old\n${BAD}` }],
  'jit: true': [view('{{ gone }}'), { 'src/a.ts': view('{{ gone }}', 'jit: true') }],
  NO_ERRORS_SCHEMA: [
    view('<x-y />'),
    { 'src/a.ts': view('<x-y />', 'schemas: [NO_ERRORS_SCHEMA]') },
  ],
  'ng-strict-ignore': [
    view('{{ n == 1 }}'),
    { 'src/a.ts': view('<!-- ng-strict-ignore -->{{ n == 1 }}') },
  ],
  'strictNullChecks being off': [
    BAD,
    {
      'tsconfig.json': tsconfig(
        { strict: true, strictNullChecks: false },
        { strictTemplates: true },
      ),
    },
  ],
  'looseEquality being off': [
    view('{{ n == 1 }}'),
    { 'tsconfig.json': { ...STRICT, ngStrictOptions: { checks: { looseEquality: 'suppress' } } } },
  ],
};

describe('an old finding', () => {
  for (const [cause, [before, after]] of Object.entries(CASES)) {
    it(`is hidden by ${cause}, so a prune keeps it and an update drops it`, () => {
      const project = new Project({ 'src/a.ts': before }).record();
      const recorded = project.read('baseline.txt');
      const { hidden, staleCount } = project.write(after).judge({ pruneBaseline: true });
      expect([hidden.map((item) => item.cause), staleCount]).toEqual([[cause], 0]);
      expect(project.read('baseline.txt')).toBe(recorded);
      expect(project.judge({ updateBaseline: true }).notes.join()).toContain(
        'dropped 1 hidden finding',
      );
    });
  }

  it('that is really fixed counts as fixed, though a comment hides another', () => {
    const project = new Project({ 'src/a.ts': BAD }).record();
    const { hidden, staleCount } = project
      .write({ 'src/a.ts': "// @ts-nocheck\nexport const a: string = '';" })
      .judge();
    expect([hidden, staleCount]).toEqual([[], 1]);
  });
});
