import { execFileSync } from 'node:child_process';

/**
 * Gives a folder a git history in which a baseline of `findings` entries changes in each of
 * `revisions` commits. Each commit fixes some entries and accepts others.
 */
export function writeHistory(folder, { revisions, findings }) {
  const git = (args, input) => execFileSync('git', args, { cwd: folder, input, stdio: 'pipe' });
  const codes = ['TS2564', 'TS18048', 'TS7006', 'TS4111', 'nonNullAssertion'];
  const createEntry = (id) =>
    `src/app/feature-${id % 40}/list-${id % 400}/list.component.ts\t${codes[id % 5]}\tListComponent > load${id}\t«this.item${id}».name\t2038.a16b\tconst name = this.item${id}.name;\t5d1c07`;
  const entries = Array.from({ length: findings }, (_, id) => createEntry(id)).sort();
  git(['init', '-q', '--initial-branch=main']);
  let commits = [];
  for (let revision = 0; revision < revisions; revision++) {
    for (let change = 0; change < 3 && revision > 0; change++) {
      entries.splice(
        (revision * 7919 + change * 1009) % findings,
        1,
        createEntry(findings + 3 * revision + change),
      );
    }
    const text = `# ng-strict baseline, format 3\n\n${entries.sort().join('\n\n')}\n`;
    const from = commits.length === 0 && revision > 0 ? 'from refs/heads/main^0\n' : '';
    commits.push(
      `commit refs/heads/main\ncommitter test <test@example.invalid> ${1.7e9 + revision * 40_000} +0000\ndata 0\n${from}M 644 inline strict-baseline.txt\ndata ${Buffer.byteLength(text)}\n${text}\n`,
    );
    if (commits.length === 100 || revision === revisions - 1) {
      git(['fast-import', '--quiet'], commits.join(''));
      commits = [];
    }
  }
  git(['checkout', '-q', 'main']);
}
