// A git workspace's commits, checked out one after another beside it.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { stripVTControlCharacters } from 'node:util';

const READ_BY_THE_COMPILER = ['ts', 'js', 'json', 'html', 'svg', 'css', 'scss', 'sass', 'less'];
const COLOURS = { old: 31, new: 32, oldMoved: 35, newMoved: 36, frag: 33 };

export class History {
  /** @param workspace A folder of a git repository, with its packages installed. It is only read. */
  constructor(workspace) {
    const ask = (...args) =>
      execFileSync('git', ['-C', workspace, 'rev-parse', ...args], { encoding: 'utf8' }).trim();
    const clone = realpathSync(mkdtempSync(path.join(tmpdir(), 'ng-strict-replay-')));
    process.on('exit', () => rmSync(clone, { recursive: true, force: true }));
    this.root = clone;
    this.git('clone', '-q', '--shared', '--no-checkout', ask('--absolute-git-dir'), '.');
    const prefix = ask('--show-prefix');
    this.git(
      'sparse-checkout',
      'set',
      '--no-cone',
      ...READ_BY_THE_COMPILER.map((type) => `/${prefix}**/*.${type}`),
    );
    this.checkOut(ask('HEAD'));
    this.root = path.resolve(clone, prefix);
    symlinkSync(
      path.resolve(workspace, 'node_modules'),
      path.join(this.root, 'node_modules'),
      'junction',
    );
  }

  git(...args) {
    return execFileSync('git', args, {
      cwd: this.root,
      encoding: 'utf8',
      maxBuffer: 1 << 30,
      stdio: 'pipe',
    });
  }

  /** The last commits of a range that touch the app's sources, oldest first, after the one before. */
  commits(range, amount) {
    const sources = ['*.ts', '*.html', ':!*.spec.ts', ':!*.cy.ts', ':!e2e', ':!cypress'];
    const list = this.git('rev-list', '--first-parent', '-n', `${amount}`, range, '--', ...sources)
      .trim()
      .split('\n');
    return [this.git('rev-parse', `${list.at(-1)}^`).trim(), ...list.reverse()];
  }

  checkOut(commit) {
    this.git('checkout', '-qf', '--detach', commit);
  }

  /**
   * Gives a function from a line of the later commit to the lines of the earlier one that it may be,
   * as `file:line`. By git's own diff, with renames and moved lines. A written line has none.
   */
  originsBetween(earlier, later) {
    const colours = Object.entries(COLOURS).flatMap(([slot, code]) => [
      '-c',
      `color.diff.${slot}=${code - 30}`,
    ]);
    const diff = this.git(
      ...colours,
      '-c',
      'core.quotePath=false',
      'diff',
      '--relative',
      '--no-prefix',
      '-M',
      '-w',
      '-U0',
      '--color',
      '--color-moved=blocks',
      '--color-moved-ws=ignore-all-space',
      '--ws-error-highlight=none',
      earlier,
      later,
      '--',
      '*.ts',
      '*.html',
    );
    const [files, removed] = [new Map(), new Map()];
    let [from, file, oldLine, newLine] = [];
    for (const coloured of diff.split('\n')) {
      const colour = Number(/^.\[(\d*)m/.exec(coloured)?.[1]);
      const line = stripVTControlCharacters(coloured);
      const text = line.slice(1).replace(/\s/g, '');
      const hunk = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/.exec(line);
      if (colour === COLOURS.old || colour === COLOURS.oldMoved) {
        removed.set(text, [...(removed.get(text) ?? []), `${from}:${oldLine++}`]);
      } else if (colour === COLOURS.new || colour === COLOURS.newMoved) {
        file.added.set(newLine++, colour === COLOURS.newMoved ? text : undefined);
      } else if (/^(--- |rename from )/.test(line)) {
        from = line.replace(/^(--- |rename from )|\t$/g, '');
      } else if (/^(\+\+\+ |rename to )/.test(line)) {
        file = { from, added: new Map(), shifts: [] };
        files.set(line.replace(/^(\+\+\+ |rename to )|\t$/g, ''), file);
      } else if (hunk) {
        const [oldStart, oldSize, newStart, newSize] = hunk
          .slice(1)
          .map((value) => Number(value ?? 1));
        [oldLine, newLine] = [oldStart, newStart];
        file.shifts.push({ after: newStart + Math.max(newSize - 1, 0), by: oldSize - newSize });
      }
    }
    return (name, line) => {
      const { from: old = name, added, shifts = [] } = files.get(name) ?? {};
      return added?.has(line)
        ? (removed.get(added.get(line)) ?? [])
        : [`${old}:${shifts.reduce((sum, { after, by }) => sum + (after < line ? by : 0), line)}`];
    };
  }
}
