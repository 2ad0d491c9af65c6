import { formatMarkdown } from '../../dist/src/reporters/markdown.js';
import { STRICT } from '../support/fixtures.mjs';
import { exampleWithNgStrict } from '../support/schematics.mjs';
import { Workspace } from '../support/workspace.mjs';

const CHECK = 'ng-strict check -p . --baseline b.txt';

describe('a summary', () => {
  let workspace;
  beforeAll(async () => {
    workspace = new Workspace({
      'tsconfig.json': STRICT,
      'src/a.ts': `export function fixed(a) {}
export function silenced(text?: string) { return text.length; }
export function kept(b) {}
`,
    });
    await workspace.ok(`${CHECK} --update-baseline`);
    workspace
      .replace('src/a.ts', '(a)', '(a: string)')
      .replace('src/a.ts', 'text.length', 'text!.length')
      .append('src/a.ts', 'export const added: "" = "`<b>@all</b>`";\n');
  });

  it('in Markdown says what is new, fixed and silenced', async () => {
    const { status, stdout } = await workspace.run(`${CHECK} --format markdown`);
    expect(status).toBe(1);
    expect(stdout).toContain('## Strict check failed\n\n1 new error, 1 finding in the baseline.');
    expect(stdout).toContain('### Silenced, not fixed\n\n- `src/a.ts` `TS18048` in `silenced`');
    expect(stdout).toContain('### Fixed\n\n- `src/a.ts` `TS7006` in `fixed');
    expect(stdout).toContain('`` Type \'"`<b>@all</b>`"\' is not assignable to type \'""\'. ``');
  });

  it('in the compact format has one line for each new finding, and the verdict', async () => {
    const { status, stdout, stderr } = await workspace.run(`${CHECK} --format compact`);
    expect([status, ...stdout.trimEnd().split('\n')]).toEqual([
      1,
      jasmine.stringMatching(/^src\/a.ts:4:14: error TS2322: Type .* Help: Correct the value/),
      'Strict check failed: 1 new error, 1 finding in the baseline.',
    ]);
    expect(stderr).toContain('--prune-baseline');
  });

  it('in the compact format ends with a verdict after bad input too', async () => {
    const cli = await workspace.run('ng-strict check -p gone.json --format=compact');
    const builder = await (
      await exampleWithNgStrict()
    ).run('ng run shop:check --format compact --baseline gone.txt');
    expect([cli.status, builder.status]).toEqual([2, 1]);
    expect(cli.output).toMatch(/^Strict check failed: gone.json: there is no such tsconfig.*\n$/);
    expect(builder.output).toMatch(
      /^Strict check failed: gone.txt: the baseline does not exist.*\n$/,
    );
  });

  it("in Markdown fits in a GitHub comment, and keeps the user's text in code spans", () => {
    const text = `\n# <img src=x> [a](b) @team \`\`\` ${'界'.repeat(2000)}`;
    const many = (item) => Array(10_000).fill(item);
    const entry = { file: text, code: text, scope: text, cause: text };
    const markdown = formatMarkdown(
      {
        findings: many({ ...entry, line: 1, column: 1, severity: 'error', message: text.trim() }),
        stale: [...many(entry), { file: 'a`', code: 'b', scope: '', isSilenced: true }],
        hidden: many(entry),
        ...Object.fromEntries(['incomplete', 'failures', 'notes'].map((key) => [key, many(text)])),
      },
      (file) => file,
    );
    expect(Buffer.byteLength(markdown)).toBeLessThan(65_536);
    expect(markdown).toContain('<img');
    expect(markdown.replace(/(`+)(?!`).*?(?<!`)\1(?!`)/g, '')).not.toMatch(/[<@`[]/);
    expect(markdown).toMatch(/… and 9,99\d more/);
  });
});
