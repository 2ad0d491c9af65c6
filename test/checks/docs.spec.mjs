import { readFileSync } from 'node:fs';
import { BUILT_IN_CHECKS } from '../../dist/src/checks/registry.js';
import { runCases } from '../../dist/src/testing/index.js';
import { view, withImports } from '../support/case-imports.mjs';
import { Workspace } from '../support/workspace.mjs';

const ROUTES = `provideRouter([{ path: 'users', redirectTo: '' }]);\n`;
const TEMPLATE_IMPORTS = ['CdkTableModule', 'ReactiveFormsModule', 'RouterLink'];

describe('the docs page', () => {
  for (const check of BUILT_IN_CHECKS) {
    it(`of ${check.name} shows code that it reports and code that it accepts`, () => {
      const page = readFileSync(
        `docs/checks/${check.name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}.md`,
        'utf8',
      );
      const blocks = [...page.matchAll(/```(\w+)\n([^]*?)```/g)];
      const members = blocks.length > 2 ? blocks[0][2] : '';
      const cases = blocks
        .slice(-2)
        .map(([, language, code]) =>
          language === 'ts'
            ? { source: withImports(ROUTES + code) }
            : view(code, { members, source: ROUTES, imports: TEMPLATE_IMPORTS }),
        );
      const [reported, accepted] = runCases(check, cases, { workspaceRoot: new Workspace().root });
      expect(page).toContain(`Group: \`${check.docs.group}\``);
      expect([
        ...reported.compilerErrors,
        ...accepted.compilerErrors,
        ...accepted.findings,
      ]).toEqual([]);
      expect(reported.findings.length).toBeGreaterThan(0);
    });
  }
});
