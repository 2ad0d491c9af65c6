import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import * as fc from 'fast-check';
import { findChangedLines } from '../../dist/src/progress/changed-lines.js';
import { readOwners } from '../../dist/src/progress/owners.js';
import { Workspace } from '../support/workspace.mjs';

const FILE = 'strict-baseline.txt';
const entry = (file, code, name) => `${file}\t${code}\tApp > ${name}\t«${name}»\t0000.0000`;
const [A, B, C] = [
  entry('src/a/a.ts', 'TS2564', 'a'),
  entry('src/a/a.ts', 'TS2532', 'b'),
  entry('src/b/b.ts', 'TS2532', 'c'),
];
const ENFORCED = 'strictNullChecks strictPropertyInitialization';

function baseline(entries, { enforced = ENFORCED, compilers = 'Angular 21' } = {}) {
  return `# ng-strict baseline, format 3\n# Enforced: ${enforced}\n# Compilers: ${compilers}\n\n${entries.toSorted().join('\n\n')}\n`;
}

/** A repository with one commit for each set of files, a day apart from 2026-01-01. */
function repository(...commits) {
  const workspace = new Workspace();
  workspace.git('init', '-q');
  workspace.write({ '.git/info/exclude': 'node_modules\n' });
  commits.forEach((files, index) => {
    workspace.write(files).git('add', '--all');
    execFileSync(
      'git',
      ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-qm', 'Files'],
      {
        cwd: workspace.root,
        env: { ...process.env, GIT_COMMITTER_DATE: `2026-01-0${index + 1}T12:00:00Z` },
      },
    );
  });
  return workspace;
}

async function progress(workspace, flags = '') {
  const report = JSON.parse(
    (await workspace.ok(`ng-strict progress --format json ${flags}`.trim())).stdout,
  );
  return {
    ...report,
    totals: report.history.map(({ errors }) => errors),
    changes: Object.entries(report.reasons).flatMap(([reason, debt]) =>
      Object.entries(debt).flatMap(([kind, count]) => (count ? `${reason} ${count} ${kind}` : [])),
    ),
  };
}

const rows = (groups) =>
  groups.map(({ name, errors, change }) => `${name} ${errors} ${change.errors}`);

describe('ng-strict progress', () => {
  it('tells paid debt from asserted debt, and from what a flag, an upgrade or a person added', async () => {
    const [untyped, upgraded, accepted] = ['TS7006', 'TS2339', 'TS2532'].map((code) =>
      entry('src/b/c.ts', code, code),
    );
    const withFlag = { enforced: `${ENFORCED} noImplicitAny` };
    const withCheck = {
      enforced: `${withFlag.enforced} nonNullAssertion`,
      compilers: 'Angular 22',
    };
    const assertion = entry('src/a/a.ts', 'nonNullAssertion', 'b');
    const workspace = repository(
      { [FILE]: baseline([A, B, C]), CODEOWNERS: '* @all\n/src/a/ @a @b\n' },
      { [FILE]: baseline([B, C]) },
      { [FILE]: baseline([B, C, untyped], withFlag) },
      { [FILE]: baseline([B, C, untyped, upgraded], { ...withFlag, compilers: 'Angular 22' }) },
      { [FILE]: baseline([assertion, C, untyped, upgraded], withCheck) },
    ).write({ [FILE]: baseline([assertion, C, untyped, upgraded, accepted], withCheck) });
    const report = await progress(workspace);
    expect(report.totals).toEqual([3, 2, 3, 4, 3, 4]);
    expect(report.total).toEqual({ errors: 4, assertions: 1 });
    expect(report.changes).toEqual([
      'paid -1 errors',
      'asserted -1 errors',
      'newFlag 1 errors',
      'newFlag 1 assertions',
      'upgrade 1 errors',
      'accepted 1 errors',
    ]);
    expect(rows(report.byOwner)).toEqual(['@all 4 3', '@a 0 -2', '@b 0 -2']);
    expect(rows(report.byFolder)).toEqual(['src/b 4 3', 'src/a 0 -2']);
    expect(rows(report.byFlag)).toContain('strictPropertyInitialization 0 -1');

    const sinceRef = await progress(workspace, '--since HEAD~2');
    expect(sinceRef.change).toEqual({ errors: 1, assertions: 1 });
    expect((await progress(workspace, '--since 2026-01-04')).reasons).toEqual(sinceRef.reasons);
    expect((await workspace.ok('ng-strict progress')).stdout).toContain(
      'accepts 4 errors and 1 assertion. Compared with 2026-01-01, that is 1 more error and 1 more assertion.',
    );
  });

  it('counts an assertion that takes the place of an error as such', async () => {
    const assertion = entry('src/a/a.ts', 'nonNullAssertion', 'b');
    const workspace = repository({ [FILE]: baseline([B, C]) }, { [FILE]: baseline([assertion]) });
    expect((await progress(workspace)).changes).toEqual([
      'paid -1 errors',
      'asserted -1 errors',
      'asserted 1 assertions',
    ]);
  });

  it('does not call it paid when a flag is turned off', async () => {
    const workspace = repository(
      { [FILE]: baseline([A, B]) },
      { [FILE]: baseline([B], { enforced: 'strictNullChecks' }) },
    );
    expect((await progress(workspace)).changes).toEqual(['turnedOff -1 errors']);
  });

  it('follows a baseline that moves together with its sources', async () => {
    const moved = [A, B].map((line) => line.replace('src/', 'apps/shop/'));
    const workspace = repository(
      { [FILE]: baseline([A, B, C]) },
      { [FILE]: null, 'apps/shop/[debt] list.txt': baseline(moved) },
    );
    const { stdout } = await workspace.ok([
      'ng-strict',
      'progress',
      '--format=json',
      '--baseline',
      'apps/shop/[debt] list.txt',
    ]);
    const { history, reasons } = JSON.parse(stdout);
    expect([history.length, reasons.paid.errors, reasons.recorded.errors]).toEqual([2, -1, 0]);
  });

  it('sums up several projects, and counts a shared finding once', async () => {
    const workspace = repository(
      { [FILE]: baseline([A, B]) },
      { 'admin/strict-baseline.txt': baseline([B, C]) },
      { [FILE]: baseline([A]) },
    );
    const report = await progress(workspace);
    expect([report.totals, report.changes]).toEqual([[2, 3, 3], ['recorded 1 errors']]);
  });

  it("reads each release's format, in any encoding, and passes over a conflict", async () => {
    const [first, second] = ['c046c47', '15db4c8'].map((release) =>
      readFileSync(`test/release/${release}/workspace/${FILE}`, 'utf8'),
    );
    const count = (text) => text.split('\n').filter((line) => line.includes('\t')).length;
    const text = baseline([A, B]);
    for (const old of [first, second]) {
      const report = await progress(repository({ [FILE]: old }));
      expect(report.total.errors + report.total.assertions).toBe(count(old));
    }
    const report = await progress(
      repository(
        { [FILE]: `# ng-strict baseline, format 1\r${A}\r${B}\r` },
        { [FILE]: `\uFEFF${text.replaceAll('\n', '\r\n')}` },
        { [FILE]: `${text}<<<<<<< HEAD\n${C}\n=======\n${C}\n>>>>>>> other\n` },
        { [FILE]: Buffer.from(`\uFEFF${baseline([A, `${B}\tb.x;\t123456`])}`, 'utf16le') },
      ),
    );
    expect([report.totals, report.changes]).toEqual([[2, 2, 2], []]);
    expect(report.notes).toEqual([jasmine.stringContaining('Left out 1 commit')]);
  });

  it('counts a merged branch as one step, and says that a clone is shallow', async () => {
    const workspace = repository({ [FILE]: baseline([A, B, C]) });
    workspace.git('checkout', '-qb', 'side');
    workspace
      .write({ [FILE]: baseline([A, B]) })
      .commitAll()
      .write({ [FILE]: baseline([A]) })
      .commitAll();
    workspace.git('checkout', '-q', '-');
    workspace.git('merge', '--no-ff', '-m', 'Merge', 'side');
    expect((await progress(workspace)).totals).toEqual([3, 1]);

    const clone = new Workspace();
    clone.git('init', '-q');
    clone.git('pull', '-q', '--depth=1', pathToFileURL(workspace.root).href);
    const report = await progress(clone, '--since 2020-01-01');
    expect([report.totals, report.changes]).toEqual([[1], []]);
    expect(report.notes).toEqual([jasmine.stringContaining('git fetch --unshallow')]);
  });

  it('refuses bad input with one clear message', async () => {
    const workspace = repository({ [FILE]: baseline([A]), 'notes.txt': 'Notes\n' });
    for (const [flags, message] of [
      ['--since soon', '"soon" is neither a date nor a commit'],
      ['--since 2026-02-30', 'is neither a date nor a commit'],
      ['--baseline notes.txt', 'notes.txt:1: this is not a baseline'],
      ['--format pdf', '"pdf" is not a format'],
      [`--output-file ${FILE}`, 'the report would overwrite'],
    ]) {
      const { status, stderr } = await workspace.run(`ng-strict progress ${flags}`);
      expect([status, stderr]).toEqual([2, jasmine.stringContaining(message)]);
    }
    const { stderr } = await new Workspace({ [FILE]: baseline([A]) }).run(
      `ng-strict progress --baseline ${FILE}`,
    );
    expect(stderr).toContain('Run it in a git repository');
  });
});

describe('CODEOWNERS', () => {
  it('is read as GitHub and GitLab read it', () => {
    const { root } = new Workspace({
      '.github/CODEOWNERS':
        '\uFEFF*.html @markup # views\r\ndocs/* @docs\r\nui/ @ui\r\n/src/@core @core\r\n/my\\ app/ a@b.invalid\r\nui/old\r\n[Tests][2] @qa\r\n*.spec.ts\r\n',
    });
    const files = [
      'a/b.html',
      'docs/a.ts',
      'docs/b/a.ts',
      'x/ui/a.html',
      'src/@core/a.spec.ts',
      'my app/a.ts',
      'ui/old/a.ts',
    ];
    expect(files.map(readOwners(root))).toEqual([
      ['@markup'],
      ['@docs'],
      [],
      ['@ui'],
      ['@core', '@qa'],
      ['a@b.invalid'],
      [],
    ]);
  });
});

describe('the changed lines of two texts', () => {
  it('are those that counting every line finds', () => {
    const line = fc.constantFrom(
      '',
      'a',
      'b«',
      'a'.repeat(127),
      'c'.repeat(300),
      `${'c'.repeat(300)}d`,
    );
    const lines = fc.array(line, { maxLength: 30 });
    fc.assert(
      fc.property(lines, lines, lines, (common, old, added) => {
        const [before, after] = [
          [...common, ...old, ...common],
          [...common, ...added, ...common],
        ];
        const countIn = (all, text) => all.filter((item) => item === text).length;
        const expected = [...new Set([...before, ...after])]
          .map((text) => [text, countIn(after, text) - countIn(before, text)])
          .filter(([text, count]) => text && count);
        expect(
          findChangedLines(Buffer.from(before.join('\n')), Buffer.from(after.join('\n'))),
        ).toEqual(new Map(expected));
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});
