// A git workspace's commits, checked out one after another beside it.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { isAtLeast, readInstalledVersions } from '../../dist/src/config/versions.js';
import { linkModules } from '../../scripts/link-modules.mjs';

const READ_BY_THE_COMPILER = 'ts tsx mts cts js jsx mjs cjs json html svg css scss sass less'
  .split(' ')
  .map((type) => `*.${type}`);
const COLOURS = { old: 31, new: 32, oldMoved: 35, newMoved: 36, frag: 33 };

const runGit = (cwd, ...args) =>
  execFileSync('git', args, { cwd, encoding: 'utf8', maxBuffer: 1 << 30, stdio: 'pipe' });

/** Copies what the app generates and does not commit, such as a client or a built library. */
function copyUntrackedFiles(from, to) {
  const options = ['-z', '--others', '--exclude=node_modules', '--exclude=.*/'];
  const files = runGit(from, 'ls-files', ...options, '--', ...READ_BY_THE_COMPILER);
  for (const file of files.split('\0').filter(Boolean)) {
    cpSync(path.join(from, file), path.join(to, file));
  }
}

/** Links each package. Angular 15's ngcc rewrites libraries in place, so it gets copies. */
function providePackages(from, to) {
  const modules = path.join(from, 'node_modules');
  if (!existsSync(modules)) {
    return;
  }
  const hasNgcc =
    existsSync(path.join(modules, '@angular/compiler-cli')) &&
    !isAtLeast(readInstalledVersions(from).angular, '16.0');
  if (hasNgcc) {
    cpSync(modules, path.join(to, 'node_modules'), { recursive: true, verbatimSymlinks: true });
  } else {
    linkModules(to, modules);
  }
}

export class History {
  /** @param workspace A folder of a git repository, with its packages installed. It is only read. */
  constructor(workspace) {
    const ask = (...args) => runGit(workspace, 'rev-parse', ...args).trim();
    const clone = realpathSync(mkdtempSync(path.join(tmpdir(), 'ng-strict-replay-')));
    process.on('exit', () => rmSync(clone, { recursive: true, force: true }));
    const [repository, prefix] = [ask('--show-toplevel'), ask('--show-prefix')];
    this.head = ask('HEAD');
    this.root = clone;
    this.git('clone', '-q', '--shared', '--no-checkout', ask('--absolute-git-dir'), '.');
    // The whole repository, because a workspace can import from beside its own folder.
    this.git('sparse-checkout', 'set', '--no-cone', ...READ_BY_THE_COMPILER);
    this.checkOut(this.head);
    this.root = path.resolve(clone, prefix);
    copyUntrackedFiles(workspace, this.root);
    // A monorepo can install packages in any folder above the workspace.
    const names = prefix.split('/');
    for (const folder of names.map((_, depth) => names.slice(0, depth).join('/'))) {
      providePackages(path.join(repository, folder), path.join(clone, folder));
    }
  }

  git(...args) {
    return runGit(this.root, ...args);
  }

  /** The last commits of a range that touch the app's sources, oldest first, after the one before. */
  commits(range, amount) {
    const sources = ['*.ts', '*.html', ':!*.spec.ts', ':!*.cy.ts', ':!e2e', ':!cypress'];
    const list = (...args) => this.git('rev-list', '--first-parent', ...args).match(/\w+/g) ?? [];
    const commits = list('-n', `${amount}`, range, '--', ...sources).reverse();
    const parents = commits.slice(0, 1).flatMap((oldest) => list('-n', '1', '--skip=1', oldest));
    return [...parents, ...commits];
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
